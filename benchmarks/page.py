"""The page, from opening its file in Chromium."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.timing import Timer
from installer.build import default_cache
from installer.page.build import build_page
from tests.support.page import Visitor, chromium


@contextmanager
def opening() -> Iterator[tuple[Timer, Timer]]:
    """Timers for the form, and for the calculator. Each round has a browser with no caches."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "xlfatigue.html"
        file.write_bytes(build_page(default_cache() / "page"))

        def until(selector: str) -> float:
            with chromium(shutil.which("chromium")) as browser:
                visitor = Visitor(browser, file)
                visitor.page.wait_for_selector(selector)
                return time.perf_counter() - visitor.opened_at

        yield lambda: until("[aria-selected=true]"), lambda: until("[data-state=ready]")

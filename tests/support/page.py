"""The page's jobs called as its worker calls them, and the built page driven in Chromium."""

import time
from contextlib import contextmanager

from lxml import html

from tests.support.stand_in import as_in_the_page
from xlfatigue.web.dispatch import respond

PATIENCE_MS = 600_000


class Answered:
    """A job's reply. `fields` are the form's, with a file as its name and its bytes."""

    def __init__(self, job, fields):
        pairs = fields.items() if isinstance(fields, dict) else fields
        given = [
            (key, value if isinstance(value, str) else {"name": value[0], "content": value[1]})
            for key, value in pairs
        ]
        with as_in_the_page():
            reply = respond(job, given)
        self.regions, self.workbook, self.download = reply.values()
        self.root = html.fragment_fromstring("".join(self.regions.values()), create_parent=True)

    def texts(self, kind):
        return [each.text_content() for each in self.root.find_class(kind)]

    @property
    def answer(self):
        assert self.texts("answer"), self.texts("refusal")
        return self.texts("answer")[0]

    @property
    def form(self):
        """The fields that it adds to the form, as a browser would send them untouched."""
        form = html.fromstring(f"<form>{''.join(self.regions.values())}</form>")
        return [(each.name, each.value or "") for each in form.inputs]


@contextmanager
def chromium(program):
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=quiet)
        yield browser
        browser.close()


class Visitor:
    """Someone at the page. Any request that leaves it is aborted, and noted in `faults`."""

    def __init__(self, browser, file):
        self.faults = []
        context = browser.new_context(viewport={"width": 1360, "height": 900})
        context.route(lambda url: url != file.as_uri(), self._abort)
        self.page = page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", self.faults.append)
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        self.opened_at = time.perf_counter()
        page.goto(file.as_uri(), wait_until="commit")
        self.panel = page.locator("[role=tabpanel]:visible")

    def _abort(self, route):
        self.faults.append(f"a request for {route.request.url}")
        route.abort()

    @property
    def state(self):
        return self.page.get_attribute("#status", "data-state")

    def open_tab(self, words):
        self.page.get_by_role("tab", name=words).click()

    def field(self, label):
        return self.panel.get_by_label(label).locator("visible=true").first

    def press(self, words):
        self.panel.get_by_role("button", name=words).first.click()
        self.wait()

    def wait(self):
        settled = "#status:is([data-state=ready], [data-state=failed])"
        self.page.wait_for_selector(settled, state="attached")
        assert self.state == "ready", self.page.inner_text("#doing")

    def texts(self, selector):
        return self.panel.locator(selector).all_text_contents()

    @property
    def answer(self):
        assert self.texts(".answer"), self.texts(".refusal")
        return self.texts(".answer")[0]

    def download(self, words):
        with self.page.expect_download() as saving:
            self.press(words)
        return saving.value.suggested_filename, saving.value.path().read_bytes()

"""The site and the report, in a real browser that reaches no host but loopback."""

import os
import shutil
import subprocess
import sys
import threading
from functools import partial
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urldefrag

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from kaczbench.solvers import registry
from tests.helpers.paths import ROOT

SITE = ROOT / "build/site"
PHONE = {"width": 375, "height": 700}
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@pytest.fixture(scope="module")
def site():
    """As `make docs` builds it: a warning is an error, and so is an example of the gallery that fails."""
    SITE.mkdir(parents=True, exist_ok=True)
    options = ["--quiet", "--fail-on-warning", "--conf-dir", "docs", "--doctree-dir", "build/doctrees"]
    with FileLock(SITE.with_suffix(".lock")):
        subprocess.run([sys.executable, "-m", "sphinx", *options, ".", SITE], cwd=ROOT, check=True)
    return SITE


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("there is no Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=BROWSER, args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        )


@pytest.fixture
def visit(browser):
    """Open a page of a folder, at a phone's width. A request that fails or leaves that folder fails the test."""
    page, faults, servers = browser.new_page(viewport=PHONE), [], []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(("http://127.0.0.1:", "data:")) or faults.append(request))
    page.on("response", lambda response: response.status < 400 or "favicon" in response.url or faults.append(response))

    def open_page(folder, path):
        servers.append(ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{servers[-1].server_port}/{path}")
        return page

    yield open_page
    page.close()
    for server in servers:
        server.shutdown()
        server.server_close()
    assert faults == []


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.links, self.loads = {""}, set(), set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.anchors.add(found.get("id"))
        (self.links if tag == "a" else self.loads).update(filter(None, (found.get("href"), found.get("src"))))


def test_every_link_of_the_site_leads_somewhere_and_nothing_is_loaded_from_afar(site):
    pages = {path: Page(path) for path in site.rglob("*.html") if "_static" not in path.parts}
    broken = []
    for path, page in pages.items():
        for link in page.loads | {link for link in page.links if not link.startswith("https://")}:
            file, anchor = urldefrag(link)
            target = (path.parent / unquote(file.partition("?")[0])).resolve() if file else path
            if not target.is_file() or (target in pages and unquote(anchor) not in pages[target].anchors):
                broken.append((path.name, link))
    assert len(pages) > 40
    assert broken == []


def test_each_example_of_the_gallery_has_its_picture(site):
    examples = [path.stem for path in (ROOT / "examples/gallery").glob("*.py")]
    assert len(examples) >= 8
    assert [name for name in examples if not (site / f"_images/sphx_glr_{name}_001.png").exists()] == []


def test_from_the_first_page_to_a_guide_on_a_phone(site, visit):
    page = visit(site, "index.html")
    page.locator("article").get_by_role("link", name="Solve a system").click()
    assert page.locator("h1").inner_text().startswith("Solve a system")
    assert fits(page)


def test_the_search(site, visit):
    page = visit(site, "search.html?q=discrepancy")
    page.locator(".search li a", has_text="Settings and commands").first.click()
    assert page.locator("h1").inner_text().startswith("Settings and commands")


def test_every_method_s_maths_is_rendered(site, visit):
    page = visit(site, "docs/reference/methods.html")
    page.evaluate("MathJax.startup.promise.then(() => true)")
    sections = {name: page.locator(f"section#{name.replace('_', '-')}") for name in registry.names()}
    assert [name for name, section in sections.items() if not section.locator("mjx-container").count()] == []
    assert sections["rmr"].locator("mjx-mfrac").count() == 1
    assert page.locator("mjx-merror, [mathcolor=red]").count() == 0  # a fault of syntax, or an unknown command
    assert "$" not in page.locator("article").inner_text()
    assert fits(page)


def test_the_report_on_a_phone(cli, visit):
    for name in ("rmr/table9", "rmr/fig2"):
        shutil.copytree(ROOT / "results/reference" / name, f"results/{name}")
    cli("report")
    page = visit(os.getcwd(), "results/report.html")
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert fits(page)
    page.get_by_role("link", name="rmr/table9").click()
    heading, bar = page.locator("h3:target").bounding_box(), page.locator("nav").bounding_box()
    assert bar["y"] + bar["height"] <= heading["y"] < PHONE["height"]

import re
import shutil

import pytest
import yaml
from playwright.sync_api import sync_playwright

from netsensor.report.review.document import Document, Section, Table
from netsensor.report.review.html import to_html
from netsensor.starter_files import write_starter
from tests.report.networks import HOSTILE, hostile_workspace, regional_isp, thousand_nodes

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]
WIDTHS = (("screen", 1280), ("screen", 375), ("print", 688))  # the last is A4 within its margins
BOXES = "nodes => nodes.map(node => node.getBoundingClientRect().toJSON())"
# Labels that overlap each other or a card, or that stick out of their own card or of the drawing.
FAULTS = """sheets => sheets.flatMap(sheet => {
  const box = element => element.getBoundingClientRect(), slack = 0.5;
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
  const within = (a, b) => a.left >= b.left - slack && a.right <= b.right + slack
    && a.top >= b.top - slack && a.bottom <= b.bottom + slack;
  const all = [...sheet.querySelectorAll("text, .card")]
    .map(each => [each, box(each), each.closest(".node")]);
  return all.filter(([each, place, node], position) =>
    !within(place, box(node ? node.querySelector(".card") : sheet))
    || all.slice(0, position).some(([other, taken, owner]) =>
      meet(place, taken) && !(owner === node && other.matches(".card")))
  ).map(([each, , node]) => (node || each).textContent);
})"""

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture
def browser_page():
    """Fails on any request, console message, script error or dialog."""
    events = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE).new_page(
            viewport={"width": 1280, "height": 720}
        )
        page.on("request", lambda request: request.url.startswith("file:") or events.append(request.url))
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happened: events.append(happened))
        yield page
    assert events == []


@pytest.fixture
def opened(here, cli, browser_page):
    def open_report(*goal):
        assert cli("plan", *goal, "--output", "report.html").code == 0
        browser_page.goto((here / "report.html").as_uri())
        return browser_page

    return open_report


def check_map(page, landmarks):
    """At desktop width, at phone width and in print."""
    page.locator("details").evaluate_all("all => all.forEach(each => each.open = true)")
    assert set(landmarks) <= set(" ".join(page.locator("#map text").all_text_contents()).split())
    for media, width in WIDTHS:
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 720})
        assert page.locator("svg").evaluate_all(FAULTS) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        if media == "screen":
            assert min(box["height"] for box in page.locator("#map text").evaluate_all(BOXES)) >= 8
        if width != 375:
            assert page.locator("#map").bounding_box()["width"] <= width
        assert max(box["right"] for box in page.locator("td").evaluate_all(BOXES)) <= width


def test_the_first_screen_answers_and_the_map_of_the_example_is_readable(here, opened):
    write_starter(here)
    page = opened("--quality", "0.8")
    assert [box["bottom"] < 720 for box in page.locator(".answers section").evaluate_all(BOXES)] == [True] * 3
    assert all(
        page.locator(f"#map .{kind}").count() for kind in ("source", "target", "keep", "open", "arrow")
    )
    check_map(page, ["alder", "transit-a", "dc-dale", "bng-pike", "ips-03"])


def test_an_isp_is_drawn_whole_with_its_leaves_folded(here, opened):
    regional_isp(here)
    page = opened("--quality", "0.8")
    assert page.locator("#map .node.plain").count() == 36
    assert page.locator("#map .frame").count() == 6
    assert "130 leaves" in page.locator("figcaption").first.inner_text()
    check_map(page, [f"transit-{letter}" for letter in "abcd"])


def test_a_large_network_without_sites_is_readable(here, opened):
    thousand_nodes(here)
    check_map(opened("--quality", "0.8", "--time-limit", "1"), [f"dc-{i}" for i in range(12)])


@pytest.mark.parametrize("case", ["pops30", "pops300"])
def test_a_carrier_shows_every_source_target_and_new_box(shared, opened, case):
    links, policy = (shared / "cases/carrier" / case / name for name in ("links.csv", "policy.yaml"))
    page = opened("--topology", links, "--policy", policy, "--quality", "0.5", "--time-limit", "1")
    rules = yaml.safe_load(policy.read_text())
    boxes = re.findall(r"ips-\d+", " ".join(page.locator("td").all_text_contents()))
    assert boxes
    check_map(page, [*rules["sources"], *rules["targets"], *boxes])


def test_on_a_phone_each_figure_bears_its_title_and_the_map_can_be_fitted(here, opened):
    write_starter(here)
    page = opened("--quality", "0.8")
    page.set_viewport_size({"width": 375, "height": 720})
    cell = page.locator("td[data-title=After]").first
    assert cell.evaluate("cell => getComputedStyle(cell, '::before').content") == '"After"'
    assert page.locator("#map").bounding_box()["width"] > 700
    page.get_by_label("Fit the map to the screen").check()
    assert page.locator("#map").bounding_box()["width"] < 375


def test_a_table_of_many_columns_fits_a_phone_and_a_page(browser_page):
    row = ["ae12-3400.a-very-long-router-name.frankfurt.example.net", *["1,234.5 Gbit/s"] * 8]
    table = Table([f"Column {number}" for number in range(9)], [row], "l" + "r" * 8)
    browser_page.set_content(to_html(Document("Wide", "", [], [], [Section("Boxes", [table])])))
    for media, width in WIDTHS:
        browser_page.emulate_media(media=media)
        browser_page.set_viewport_size({"width": width, "height": 720})
        assert max(box["right"] for box in browser_page.locator("td").evaluate_all(BOXES)) <= width


def test_folded_parts_open_in_print(here, opened):
    write_starter(here)
    page = opened("--quality", "0.8")
    folded = page.locator("details table").first
    assert not folded.evaluate("table => table.checkVisibility()")
    page.emulate_media(media="print")
    assert folded.evaluate("table => table.checkVisibility()")


def test_names_stay_text(here, opened):
    hostile_workspace(here)
    page = opened("--quality", "1")
    assert page.locator("script, a, img").count() == 0
    assert {f"{name}!" for name in HOSTILE} <= set(page.locator("td").all_text_contents())
    assert set(HOSTILE) <= set(page.locator("#map .node title").all_text_contents())
    check_map(page, [])

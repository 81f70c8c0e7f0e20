import shutil
from itertools import combinations

import pytest
from playwright.sync_api import sync_playwright

from netsensor.starter_files import write_starter
from tests.report.networks import HOSTILE, hostile_workspace, thousand_nodes

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]
BOXES = "nodes => nodes.map(node => node.getBoundingClientRect().toJSON())"

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture
def opened(here, cli):
    """Opens a plan's report, and fails on any request, console message, script error or dialog."""
    events = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE).new_page(
            viewport={"width": 1280, "height": 720}
        )
        page.on("request", lambda request: request.url.startswith("file:") or events.append(request.url))
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happened: events.append(happened))

        def open_report(*goal):
            assert cli("plan", *goal, "--output", "report.html").code == 0
            page.goto((here / "report.html").as_uri())
            return page

        yield open_report
    assert events == []


def overlap(a, b):
    return (
        a["left"] < b["right"]
        and b["left"] < a["right"]
        and a["top"] < b["bottom"]
        and b["top"] < a["bottom"]
    )


@pytest.mark.parametrize(
    ("network", "caption"), [(write_starter, "All 46 nodes"), (thousand_nodes, "of 1,000 nodes")]
)
def test_the_first_screen_answers_and_the_map_is_readable(here, opened, network, caption):
    network(here)
    page = opened("--quality", "0.8", "--time-limit", "5")
    assert [box["bottom"] < 720 for box in page.locator(".answers section").evaluate_all(BOXES)] == [True] * 3
    assert caption in page.locator("figcaption").inner_text()
    nodes = page.locator("#map .node rect").evaluate_all(BOXES)
    assert 10 < len(nodes) <= 60
    assert not any(overlap(a, b) for a, b in combinations(nodes, 2))
    assert min(box["height"] for box in page.locator("#map text").evaluate_all(BOXES)) >= 10
    assert all(
        page.locator(f"#map .{kind}").count() for kind in ("source", "target", "add", "arrive", "leave")
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280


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

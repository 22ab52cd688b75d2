"""Takes the manual's pictures in Chromium: `python -m docs.pictures [NAME ...]`, with the cities in COROUTE_MAPS."""

import io
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, expect, sync_playwright

from benchmarks.dashboard_page import COMPILING_MS, Planner, Server, launch_chromium
from coroute import Plan, Scenario, samples, solve

IMAGES = Path(__file__).parent / "images"
_ORDERS = Path(__file__).parents[1] / "sample_data" / "manhattan-orders.csv"
_ITERATIONS = 10_000
_DRAWING_MS = 4000  # maps and charts go on drawing after the page has settled


def dashboard(planner: Planner) -> Page:
    _open_solved(planner, "manhattan-grocer")
    return planner.page


def importing(planner: Planner) -> Locator:
    empty = Scenario.model_validate({"name": "Monday", "map": {"city": "manhattan"}})
    _open(planner, empty)
    planner.button("Import").click()
    dialog = planner.page.get_by_role("dialog")
    dialog.locator("input[type=file]").set_input_files(_ORDERS)
    expect(dialog).to_contain_text("As it will be imported")
    return dialog


def hand_overs(planner: Planner) -> Page:
    _open_solved(planner, "zagreb-cargo-bikes")
    _select_stop(planner, "At the door", 8)
    expect(planner.sidebar.locator(".st-key-journey")).to_be_visible()
    return planner.page


def playback(planner: Planner) -> Page:
    _open_solved(planner, "manhattan-every-mode")
    planner.page.emulate_media(reduced_motion="reduce")  # so that it starts paused
    planner.view("Playback")
    player = planner.page.frame_locator("iframe[src*=playback]")
    expect(player.locator(".clock")).to_contain_text(":")
    player.get_by_role("slider").evaluate("bar => { bar.value = Math.round(bar.max * 0.5); bar.oninput(); }")
    return planner.page


def by_hand(planner: Planner) -> Page:
    _open_solved(planner, "manhattan-every-mode")
    _select_stop(planner, "Meets the van", 3)
    planner.sidebar.get_by_text("Change by hand").click()
    planner.choose("How", "At the door")
    planner.settle()
    planner.button("Move").click()
    expect(planner.sidebar).to_contain_text("Your change")
    return planner.page


def what_if(planner: Planner) -> Page:
    _open(planner, samples.load_sample("manhattan-every-mode"))
    planner.view("What if")
    planner.button("Rank the ways of serving").click()
    expect(planner.page.locator(".st-key-finding")).to_contain_text("is worth most", timeout=COMPILING_MS)
    expect(planner.button("Stop the study")).to_be_hidden(timeout=COMPILING_MS)
    return planner.page


PICTURES = {
    each.__name__.replace("_", "-"): each for each in (dashboard, importing, hand_overs, playback, by_hand, what_if)
}


@cache
def _solved(sample: str) -> tuple[Scenario, Plan]:
    scenario = samples.load_sample(sample)
    return scenario, solve(scenario, iterations=_ITERATIONS, threads=1)


def _open_solved(planner: Planner, sample: str) -> None:
    _open(planner, *_solved(sample))


def _open(planner: Planner, scenario: Scenario, plan: Plan | None = None) -> None:
    workspace = planner.server.workspace
    for entry in workspace.entries():  # or a second copy's name gets a number
        workspace.delete(entry.id)
    planner.open(workspace.create(scenario, plan).id)
    expect(planner.map.get_by_text("© OpenStreetMap contributors")).to_be_visible()


def _select_stop(planner: Planner, words: str, index: int) -> None:
    rows = planner.page.get_by_role("table", name="Stop list").get_by_role("row").filter(has_text=words)
    rows.nth(index).get_by_role("cell").first.click()
    expect(planner.sidebar.locator(".st-key-inspector")).to_be_visible()


def take(planner: Planner, name: str) -> None:
    subject = PICTURES[name](planner)
    planner.page.mouse.move(0, 0)
    planner.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    planner.settle()
    planner.page.wait_for_timeout(_DRAWING_MS)
    picture = Image.open(io.BytesIO(subject.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3).save(IMAGES / f"{name}.png", optimize=True)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PICTURES):
        sys.exit(f"There is no picture {', '.join(sorted(unknown))}. Choose from {', '.join(PICTURES)}.")
    if not os.environ.get("COROUTE_MAPS"):
        sys.exit("Set COROUTE_MAPS to a folder with the streets of manhattan and zagreb: see docs/maps.md.")
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(Path(home), {"COROUTE_MAPS": str(Path(os.environ["COROUTE_MAPS"]).resolve())})
        try:
            browser = launch_chromium(playwright, shutil.which("chromium"))
            for name in names or PICTURES:
                planner = Planner(browser, server)
                take(planner, name)
                planner.context.close()
        finally:
            server.stop()


if __name__ == "__main__":
    main(sys.argv[1:])

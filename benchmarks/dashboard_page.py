"""Drives the real `coroute` command in Chromium, for the browser tests and to time the page with a large day."""

import os
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Browser, Locator, Page, Playwright, Route, expect, sync_playwright
from playwright.sync_api import TimeoutError as PageTimeoutError

from benchmarks.cases import Settings, Verdict
from benchmarks.probes.large_days import COOPERATION, LARGE, zagreb_day
from coroute import cities, samples
from coroute.formats.tables.trials import Trial, made_up_customers
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.solving import solve
from coroute.store import Document, Workspace

PATIENCE_MS = 60_000
COMPILING_MS = 600_000
# WebGL runs in software. Everything else is several times quicker without pretending that there is a GPU.
_WITHOUT_GPU = ["--disable-gpu-compositing", "--disable-accelerated-2d-canvas"]
_ABOUT_A_SECOND = 1.25
_USABLE_S = 2.5
_USABLE = f"usable: {_USABLE_S:g} s at most"
_REPEATS = 3
_CUSTOMERS = 1000


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def launch_chromium(playwright: Playwright, path: str | None) -> Browser:
    return playwright.chromium.launch(
        executable_path=path, args=["--use-angle=swiftshader", "--enable-unsafe-swiftshader", *_WITHOUT_GPU]
    )


class Server:
    """`coroute --no-browser` on a free port, offline, with a home of its own that is also its working folder."""

    def __init__(self, home: Path, environment: Mapping[str, str] | None = None) -> None:
        self.home, self.port = home, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.workspace = Workspace(home / "workspace.sqlite")
        self._environment = {name: value for name, value in os.environ.items() if name != "COROUTE_MAPS"}
        self._environment |= {"COROUTE_HOME": str(home), "COROUTE_OFFLINE": "1", **(environment or {})}
        self.start()

    def start(self) -> None:
        command = [sys.executable, "-m", "coroute", "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(
            command, cwd=self.home, env=self._environment, stdout=subprocess.PIPE, text=True
        )
        if not any(self.url in line for line in self.process.stdout or ()):
            raise RuntimeError(f"coroute ended with status {self.process.wait()} before it served the page")

    def stop(self) -> None:
        self.process.terminate()
        self.process.communicate(timeout=30)


class Planner:
    """One browser tab. Requests to any other host are refused, and noted in `outside`."""

    def __init__(self, browser: Browser, server: Server, size: tuple[int, int] = (1440, 900)) -> None:
        self.server = server
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        self.context.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        self.outside: list[str] = []
        self.script_errors: list[str] = []
        self.context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), self._refuse)
        self.page: Page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(f"{error.message} {error.stack}"))
        self.map = self.page.frame_locator("iframe[title*=st_folium]").first
        self.canvas = self.map.locator("#map_div[data-scene]")
        self.sidebar = self.page.get_by_test_id("stSidebar")

    def _refuse(self, route: Route) -> None:
        self.outside.append(route.request.url)
        route.abort()

    def open(self, scenario_id: str | None = None) -> None:
        self.page.goto(self.server.url + (f"/?scenario={scenario_id}" if scenario_id else ""))
        expect(self.canvas).to_be_visible(timeout=COMPILING_MS)
        self.settle()

    def settle(self) -> None:
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    @property
    def document(self) -> Document:
        """What the workspace holds for the scenario in the page's URL."""
        return self.server.workspace.open(parse_qs(urlsplit(self.page.evaluate("location.href")).query)["scenario"][0])

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=re.compile(rf"^(\w+ icon )?{re.escape(name)}$")).filter(
            visible=True
        )

    def choose(self, label: str, option: str) -> None:
        choice = self.page.get_by_role("option", name=option, exact=True)
        self._click_until(self.page.get_by_role("combobox", name=label).click, choice)
        choice.click()

    def _click_until(self, click: Callable[[], None], result: Locator) -> None:
        """A click is lost on a widget that is still loading, and a scroll closes the menu that it opened."""
        for _ in range(_REPEATS):
            click()
            with suppress(PageTimeoutError):
                result.wait_for(state="attached", timeout=5000)
                return

    def fill(self, label: str, text: str, within: Locator | None = None) -> None:
        field = (within or self.page).get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")

    def tab(self, name: str) -> None:
        self.page.get_by_role("tab", name=name).click()

    def view(self, name: str) -> None:
        self.page.locator(".st-key-stage-view").get_by_text(name, exact=True).click()

    def start_solve(self, search_time: str = "1 s") -> None:
        self.choose("Search time", f"Search {search_time}")
        self.button("Solve").click()

    def solve(self, search_time: str = "1 s") -> None:
        before = self.document.plan_id
        self.start_solve(search_time)
        self.wait_until(lambda document: document.plan_id != before, COMPILING_MS)
        self.wait_for_plan()

    def wait_for_plan(self) -> None:
        expect(self.kpi("Total cost")).to_be_visible(timeout=COMPILING_MS)
        expect(self.button("Solve")).to_be_enabled()
        self.settle()

    def kpi(self, label: str) -> Locator:
        return self.page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")

    def in_map(self, script: str, argument: Any = None) -> Any:
        return self.canvas.evaluate(f"(_, argument) => {script}", argument)

    def pixel_of(self, x: float, y: float) -> tuple[float, float]:
        """Where on the page a position lies."""
        self.canvas.scroll_into_view_if_needed()
        box, point = self.canvas.bounding_box(), self.in_map("map.latLngToContainerPoint(argument)", [y, x])
        if box is None:
            raise RuntimeError("The map is not shown")
        return box["x"] + point["x"], box["y"] + point["y"]

    def click_map(self, x: float, y: float) -> None:
        self.page.mouse.click(*self.pixel_of(x, y))

    def drag_on_map(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        self.page.mouse.move(*self.pixel_of(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel_of(*end), steps=4)
        self.page.mouse.up()

    def tool(self, name: str) -> None:
        self.map.get_by_role("button", name=name, exact=True).click()

    def type_in_table(self, row: int, column: int, text: str) -> None:
        """Type into a cell of the open table, which is a canvas. Column 0 is the id."""
        grid = self.page.locator("[data-testid=stDataFrame] .dvn-scroller").first
        chosen = self.page.locator("[data-testid=stDataFrame] td[aria-selected=true]")
        self._click_until(lambda: grid.click(position={"x": 92, "y": 50 + 32 * row}), chosen)
        for _ in range(column):
            self._move_in_table("ArrowRight")
        self.page.keyboard.press("Enter")
        editor = self.page.locator("#portal").locator("input, textarea")
        editor.fill(text)
        editor.press("Enter")
        expect(editor).to_be_hidden()

    def _move_in_table(self, key: str) -> None:
        chosen = self.page.locator("[data-testid=stDataFrame] td[aria-selected=true]")
        before = chosen.get_attribute("id") or ""
        self.page.keyboard.press(key)
        expect(chosen).not_to_have_attribute("id", before)

    def wait_until(self, condition: Callable[[Document], object], patience_ms: float = PATIENCE_MS) -> Document:
        """Wait for the workspace to hold something, and for the page to show it."""
        deadline = time.monotonic() + patience_ms / 1000
        while not condition(document := self.document):
            if time.monotonic() > deadline:
                raise TimeoutError("The workspace never held what was expected")
            self.page.wait_for_timeout(50)
        self.settle()
        return document


def verdicts(settings: Settings) -> list[Verdict]:
    """The median time from a gesture until the page shows its result, with 1,000 and 5,000 customers in Zagreb."""
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        return [Verdict("`dashboard`", "not run: Chromium is not installed")]
    days: dict[str, tuple[Callable[[], Scenario], Callable[..., Any]]] = {
        "1,000 customers in Zagreb": (_wholesale_day, _judge_usual),
        "5,000 customers in Zagreb, with drones": (partial(zagreb_day, LARGE, *COOPERATION), _judge_large),
    }
    found = []
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        browser = launch_chromium(playwright, chromium)
        for name, (make, judge) in days.items():
            if re.search(settings.match, name):
                scenario = make()
                plan = solve(scenario, seconds=5 * settings.scale, seed=settings.seed, threads=settings.threads)
                server = Server(Path(home), {"COROUTE_MAPS": str(settings.cities.resolve())})
                planner = Planner(browser, server)
                try:
                    verdicts = judge(planner, scenario, plan)
                    found += [replace(each, measure=f"dashboard, {name}: {each.measure}") for each in verdicts]
                finally:
                    planner.context.close()
                    server.stop()
    return found


def _judge_usual(planner: Planner, scenario: Scenario, plan: Plan) -> list[Verdict]:
    planner.open(planner.server.workspace.create(scenario, plan).id)
    views, edits = _medians(_time_views, planner), _medians(_time_edits, planner)
    planner.start_solve("5 min")
    expect(planner.page.get_by_text("Best so far")).to_be_visible(timeout=COMPILING_MS)
    busy = _medians(_time_views, planner) | _medians(_time_edits, planner)
    return [
        _verdict("a change of view", views, _ABOUT_A_SECOND, "about a second at most"),
        _verdict("an edit", edits, _ABOUT_A_SECOND, "about a second at most"),
        _verdict("during a solve", busy, _USABLE_S, _USABLE),
    ]


def _judge_large(planner: Planner, scenario: Scenario, plan: Plan) -> list[Verdict]:
    workspace, page = planner.server.workspace, planner.page
    planner.open(workspace.create(scenario.model_copy(update={"customers": []})).id)  # the server reads the city
    document, began = workspace.create(scenario, plan), time.perf_counter()
    planner.open(document.id)
    waits = {"opening the plan": time.perf_counter() - began}
    views, edits = _medians(_time_views, planner), _medians(_time_edits, planner)
    began = time.perf_counter()
    planner.solve("5 s")
    waits["a search of 5 s until its plan is shown"] = time.perf_counter() - began
    began = time.perf_counter()
    planner.view("Playback")
    page.frame_locator("iframe[src*=playback]").locator("[data-drawn]").wait_for(timeout=COMPILING_MS)
    waits["starting the playback without a graphics card"] = time.perf_counter() - began
    return [
        _verdict("a change of view", views, _USABLE_S, _USABLE),
        _verdict("an edit", edits, _USABLE_S, _USABLE),
        Verdict("longer waits", _listed(waits)),
    ]


def _wholesale_day() -> Scenario:
    day = samples.load_sample("zagreb-wholesale")
    cities.download(day.map)  # offline, this says so if the streets are missing
    trial = Trial(_CUSTOMERS, among_present=True, most_load=100, service_min=3, max_walk_m=200)
    fleet = [vehicle.model_copy(update={"count": 3 * vehicle.count}) for vehicle in day.vehicles]
    return day.model_copy(update={"customers": made_up_customers(day, trial), "vehicles": fleet})


def _verdict(what: str, seconds: Mapping[str, float], limit: float, target: str) -> Verdict:
    return Verdict(what, _listed(seconds), target, max(seconds.values()) <= limit)


def _listed(seconds: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {value:.1f} s" for name, value in seconds.items())


def _seconds_until(shown: Locator, after_clicking: Locator) -> float:
    """Polls at a steady rate, where Playwright's own waits back off to half a second."""
    page = after_clicking.page
    after_clicking.hover()
    page.wait_for_timeout(600)
    began = time.perf_counter()
    page.mouse.down()
    page.mouse.up()
    while not shown.count():
        if time.perf_counter() - began > PATIENCE_MS / 1000:
            raise TimeoutError(f"The page never showed {shown}")
        page.wait_for_timeout(30)
    return time.perf_counter() - began


def _medians(steps: Callable[[Planner], Iterator[tuple[str, float]]], planner: Planner) -> dict[str, float]:
    rounds = [dict(steps(planner)) for _ in range(_REPEATS)]
    return {name: statistics.median(each[name] for each in rounds) for name in rounds[0]}


def _time_views(planner: Planner) -> Iterator[tuple[str, float]]:
    page = planner.page
    contents = {
        "Timeline": "[aria-label='Timeline of the day'] .marks",
        "Analysis": "[aria-label='Load on board over the day'] .marks",
        "Customers": "[data-testid=glide-cell-2-0]",
        "Stops": "table[aria-label='Stop list']",
    }
    for name, selector in contents.items():
        yield name.lower(), _seconds_until(page.locator(selector), page.locator("[role=tab]", has_text=name))
    route = planner.sidebar.locator("table[aria-label=Routes] tbody tr").first
    yield "choosing a route", _seconds_until(page.locator(".st-key-inspector"), route)
    route.click()
    expect(page.locator(".st-key-inspector")).to_be_hidden()


def _time_edits(planner: Planner) -> Iterator[tuple[str, float]]:
    def map_with(customers: int) -> Locator:
        return planner.map.locator(f"#map_div[data-customers='{customers}']")

    count = int(planner.canvas.get_attribute("data-customers") or 0)
    planner.tool("Add customer")
    yield "adding a customer", _seconds_until(map_with(count + 1), planner.canvas)
    planner.tool("Select")
    yield "undo", _seconds_until(map_with(count), planner.page.locator(".st-key-undo button:visible"))

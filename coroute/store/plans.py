"""The saved plans that a scenario's plan can be compared with."""

from dataclasses import dataclass

from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store import contents
from coroute.store.database import transaction
from coroute.store.records import NotFoundError
from coroute.store.workspace import Workspace


@dataclass(frozen=True)
class SavedPlan:
    id: int
    name: str
    total_cost: float


def other_plans(workspace: Workspace, scenario_id: str, plan_id: int | None) -> list[SavedPlan]:
    """The earlier plans in a scenario's history, and then the other scenarios' plans. The latest come first."""
    with transaction(workspace.path, write=False) as database:
        earlier = database.execute(
            "SELECT plans.id, total_cost FROM steps JOIN plans ON plans.id = steps.plan "
            "JOIN scenarios ON scenarios.id = steps.scenario "
            "WHERE scenarios.id = ? AND steps.step <= scenarios.step AND plans.id IS NOT ? "
            "GROUP BY plans.id ORDER BY max(steps.step) DESC",
            (scenario_id, plan_id),
        ).fetchall()
        others = database.execute(
            "SELECT plans.id, name, total_cost FROM scenarios "
            "JOIN steps ON steps.scenario = scenarios.id AND steps.step = scenarios.step "
            "JOIN plans ON plans.id = steps.plan WHERE NOT deleted AND scenarios.id != ? ORDER BY changed DESC",
            (scenario_id,),
        ).fetchall()
    found = {row[0]: SavedPlan(row[0], _ago(back), row[1]) for back, row in enumerate(earlier, 1)}
    return list((found | {row[0]: SavedPlan(*row) for row in others}).values())


def open_plan(workspace: Workspace, saved: SavedPlan) -> tuple[Scenario, Plan]:
    """The plan, with the scenario that it was made for."""
    with transaction(workspace.path, write=False) as database:
        row = database.execute("SELECT solved_for, content FROM plans WHERE id = ?", (saved.id,)).fetchone()
        if row is None:
            raise NotFoundError(f'The plan "{saved.name}" is no longer in the workspace. Choose another.')
        return contents.get_scenario(database, row[0], saved.name), contents.get_plan(database, row[1])


def _ago(back: int) -> str:
    return "The plan before" if back == 1 else f"{back} plans ago"

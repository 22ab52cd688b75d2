"""Other solvers, to measure against. Each has a module with a function `solve(problem, limits, seed)`.

A peer runs in a process of its own, which imports nothing of Coroute: OR-Tools brings a HiGHS that clashes with ours.
"""

import importlib.metadata
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.peers.problem import Answer, Problem


@dataclass(frozen=True)
class Peer:
    name: str
    package: str  # on PyPI
    module: str
    expresses: Callable[[Problem], bool]

    @property
    def version(self) -> str | None:
        """None if it is not installed."""
        try:
            return importlib.metadata.version(self.package)
        except importlib.metadata.PackageNotFoundError:
            return None

    def solve(self, problem: Problem, limits: Sequence[float], seed: int) -> list[Answer]:
        """An answer for each of the time limits, which are in seconds and rise."""
        command = [sys.executable, "-m", __name__, self.module]
        question = pickle.dumps((problem, limits, seed))
        child = subprocess.run(command, input=question, capture_output=True, cwd=Path(__file__).parents[2])
        if child.returncode:
            cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            return [Answer(None, 0, f"status {child.returncode}, {cause}") for _ in limits]
        return pickle.loads(child.stdout)


PEERS = {
    "pyvrp": Peer("PyVRP", "pyvrp", "pyvrp", lambda _: True),
    "ortools": Peer("OR-Tools", "ortools", "or_tools", lambda problem: not problem.has_reloads),
    # VROOM ranks optional jobs and cannot price them. It can limit a route's driving, but not its whole duration.
    "vroom": Peer(
        "VROOM",
        "pyvroom",
        "vroom",
        lambda problem: not (problem.has_reloads or problem.has_prizes or problem.has_durations),
    ),
}

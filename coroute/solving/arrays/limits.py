"""Limits as the engine holds them: infinite if absent, and wide enough that rounding never spoils an exact fit."""

import math

LEEWAY = 2e-5
"""Added to limits of time and distance, because the tables have single precision."""

LOAD_LEEWAY = 1 + 1e-12
"""Multiplies capacities."""


def limit(value: float | None, leeway: float = LEEWAY) -> float:
    return math.inf if value is None else value + leeway

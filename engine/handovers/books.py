"""The part of a plan that is not in its routes: which hub each leg uses, and the windows that ties have set."""

import math

from engine.handovers.ties import open_window
from engine.kernel import inlined, kernel
from engine.memory import copy_records
from engine.problem import COLLECT, DROP, Problem, call_count
from engine.routes.sorties import crossing_of
from engine.state import DUE, JOIN, PART, State


@kernel
def keep_books(problem: Problem, state: State) -> None:
    copy_records(problem.customers, call_count(problem), state.saved_legs, 0, len(state.saved_legs))
    for customer in range(len(state.route_of)):
        state.saved_route_of[customer] = state.route_of[customer]
    for crossing in range(len(state.baggage)):
        for column in range(state.baggage.shape[1]):
            state.saved_baggage[crossing, column] = state.baggage[crossing, column]


@kernel
def restore_books(problem: Problem, state: State) -> None:
    copy_records(state.saved_legs, 0, problem.customers, call_count(problem), len(state.saved_legs))
    for customer in range(len(state.route_of)):
        state.route_of[customer] = state.saved_route_of[customer]
    for crossing in range(len(state.baggage)):
        for column in range(state.baggage.shape[1]):
            state.baggage[crossing, column] = state.saved_baggage[crossing, column]
    for route in state.routes:
        route.stale = False


@inlined
def book_hub(problem: Problem, customer: int, place: int) -> None:
    """Put a drop or a collection at a hub."""
    details, hub = problem.customers[customer], problem.hubs[problem.hub_at[place]]
    details.door, details.nearest, details.service = place, place, 0.0 if hub.holds else hub.handling
    open_window(problem, customer)


@kernel
def book_crossing(problem: Problem, state: State, parting: int, place: int, recover: float) -> None:
    """Have a helper recovered at a place, for now with nothing behind it and nothing in its hands."""
    for customer in range(parting, parting + 2):
        problem.customers[customer].door, problem.customers[customer].service = place, recover
        open_window(problem, customer)
    baggage = state.baggage[crossing_of(problem, parting)]
    for column in range(len(baggage)):
        baggage[column] = math.inf if column == DUE else 0.0


@kernel
def read_books(problem: Problem, state: State) -> None:
    """Work them out from routes that Python wrote."""
    for route in state.routes:
        route.stale = False
        for at in range(1, route.length - 1):
            step = state.steps[route.row, at]
            if step.kind == JOIN:
                book_crossing(problem, state, step.customer - 1, step.place, problem.helpers[step.helper].recover)
            elif step.kind != PART and step.customer >= call_count(problem):
                open_window(problem, step.customer)
                if problem.customers[step.customer].role in (DROP, COLLECT):
                    book_hub(problem, step.customer, step.place)

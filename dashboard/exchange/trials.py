"""Made-up customers on the scenario's map."""

import streamlit as st

from coroute.drawing import Units, counted
from coroute.errors import InputError
from coroute.formats.tables import Trial, made_up_customers
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from dashboard.exchange.preview import show_spread
from dashboard.exchange.taking import OnImport, ask_replace, fit_fleet, take_button
from dashboard.text import plain


def trial_form(scenario: Scenario, on_import: OnImport) -> None:
    if scenario.map.kind == "matrix":
        st.info("A matrix has no area to spread customers over. Import a table with the matrix's ids.")
        return
    form, picture = st.columns(2, gap="medium")
    with form:
        trial = _ask(scenario)
        replacing = ask_replace(scenario, "trial_replace")
    try:
        customers = made_up_customers(scenario, trial, keep_present=not replacing)
    except InputError as error:
        picture.error(plain(str(error)))
        return
    with picture:
        show_spread(scenario, customers)
    with form:
        label = f"Use {counted(len(customers), 'made-up customer')}"
        changed = fit_fleet(scenario, customers, replace=replacing, key="trial_room")
        take_button(label, changed, customers, on_import, key="trial_take")


def _ask(scenario: Scenario) -> Trial:
    units = Units.of(scenario)
    left, right = st.columns(2)
    count = left.number_input("Customers", 1, 5000, 60, step=10)
    clusters = right.number_input(
        "Clusters", 0, 50, 0, help="Neighbourhoods that they gather in. 0 spreads them evenly."
    )
    centres = {f"Around {depot.name or depot.id}": depot.spot for depot in scenario.depots}
    choices = [*(["Where the customers are now"] if len(scenario.customers) > 2 else []), *centres]
    area = left.selectbox(
        "Area", [*choices, "The whole map"] if scenario.map.kind == "streets" else choices or ["Around 0, 0"]
    )
    radius = right.number_input(
        f"Radius ({units.distance_unit})",
        0.1,
        1000.0,
        2.0,
        step=0.5,
        format="%.1f",
        disabled=not area.startswith("Around"),
    )
    most_load = left.number_input("Loads from 1 up to", 1, 100_000, 3)
    service_min = right.number_input("Service (min)", 0.0, 600.0, 3.0, step=1.0, format="%.1f")
    walk_m = left.number_input("Each walks up to (m)", 0, 10_000, 200, step=50, help="To meet the van. 0 is door only.")
    seed = right.number_input("Draw", 1, 9999, 1, help="Another number gives other places.")
    return Trial(
        count,
        clusters=clusters,
        centre=centres.get(area, Spot()) if area.startswith("Around") else None,
        radius_km=radius / units.from_km(1),
        among_present=area.startswith("Where"),
        most_load=most_load,
        service_min=service_min,
        max_walk_m=walk_m,
        seed=seed,
    )

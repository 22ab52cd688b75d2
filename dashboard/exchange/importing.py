"""The import dialog."""

from collections.abc import Callable

import streamlit as st

from coroute.model.scenario import Scenario
from dashboard.exchange.trials import trial_form
from dashboard.exchange.uploads import upload_form


@st.dialog("Import customers", width="large")
def import_dialog(scenario: Scenario, on_import: Callable[[Scenario, str], None]) -> None:
    """Calls `on_import` with the new scenario and a label for undo, and then closes."""
    upload, trial = st.tabs(["From a spreadsheet", "Make some up for a trial"], on_change="rerun", key="import_source")
    with upload:
        upload_form(scenario, on_import)
    if trial.open:
        with trial:
            trial_form(scenario, on_import)

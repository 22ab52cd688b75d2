"""Importing a spreadsheet: upload, correct the columns, see the problems, take the good rows."""

import hashlib
from dataclasses import replace

import streamlit as st

from coroute.cities import Found
from coroute.drawing import counted
from coroute.errors import InputError
from coroute.formats import tables
from coroute.formats.tables import Reading, Table, Target
from coroute.model.scenario import Scenario
from dashboard.exchange import preview
from dashboard.exchange.taking import OnImport, ask_replace, fit_fleet, take_button
from dashboard.text import plain

_PICKERS_PER_ROW = 6
_ASKED = "import_addresses_asked"


def upload_form(scenario: Scenario, on_import: OnImport) -> None:
    upload = st.file_uploader(
        "Your orders as CSV, TSV or Excel, one in each row",
        type=["csv", "tsv", "txt", "xlsx", "xlsm"],
        key="import_file",
        max_upload_size=20,
    )
    if upload is None:
        _templates(scenario)
        return
    decision = st.container(gap="xsmall")  # filled last, but shown first, so that its button needs no scrolling
    with decision:
        _look_up_if_asked(scenario)
    try:
        target = tables.target_of(scenario).knowing(_found(scenario))
        table, key = _read(upload.getvalue(), upload.name, target)
        meanings = _pick_meanings(table, target, key)
        row = decision.container(horizontal=True, vertical_alignment="center", gap="medium")
        with row:
            replacing = ask_replace(scenario, "import_replace")
        if not replacing:
            target = replace(target, taken_ids=frozenset(order.id for order in scenario.orders))
        reading = tables.read_orders(table, meanings, target)
    except InputError as error:
        decision.error(plain(str(error)))
        return
    orders = list(reading.orders.values())
    with decision:
        changed = fit_fleet(scenario, orders, replace=replacing, key="import_room")
        preview.show_problems(reading)
        if reading.unplaced:
            _offer_look_up(scenario, reading)
    preview.show_rows(table, reading)
    label = f"Import {counted(len(orders), 'good row') if reading.problems else tables.count_orders(orders)}"
    with row:
        st.space("stretch")
        take_button(label, changed, orders, on_import, key="import_take")


def _templates(scenario: Scenario) -> None:
    needs = {"streets": "a latitude and a longitude, or an address", "plane": "x and y in km", "matrix": "a matrix id"}
    st.caption(
        f"Each row needs {needs[scenario.map.kind]}. Names, loads, service times, windows, walking limits and notes "
        "are optional, as are rules such as skills and returns. A row with a pickup as well is a shipment. "
        "Keep your own column names: you can check how they are read before anything changes."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox(
            "Template for",
            tables.TEMPLATES,
            list(tables.TEMPLATES).index("shipments" if scenario.shipments else "customers"),
            format_func=tables.TEMPLATES.__getitem__,
            key="import_template",
            width=260,
        )
        for label, ending, build in (("Excel", "xlsx", tables.template_xlsx), ("CSV", "csv", tables.template_csv)):
            st.download_button(
                f"{label} template",
                build(scenario, kind),
                file_name=f"coroute-{kind}.{ending}",
                icon=":material/download:",
                on_click="ignore",
            )


@st.cache_resource(max_entries=4, show_spinner="Reading the file…")
def _table(
    data: bytes,
    name: str,
    sheet: str | None,
    encoding: str | None,
    header_row: int | None,
    near: tuple[float, float] | None,
) -> Table:
    return tables.read_table(data, name, sheet=sheet, encoding=encoding, header_row=header_row, near=near)


def _read(data: bytes, name: str, target: Target) -> tuple[Table, str]:
    """The table, and a key that changes whenever its columns may have."""
    key = f"import_{hashlib.sha256(data).hexdigest()[:12]}"
    guessed = _table(data, name, None, None, None, target.centre)
    sheet = encoding = None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**What each column means**", width="stretch")
        with st.popover("File options", icon=":material/tune:"):
            if guessed.sheets:
                sheet = st.selectbox(
                    "Sheet", guessed.sheets, guessed.sheets.index(guessed.sheet or ""), key=f"{key}_sheet"
                )
            else:
                choices = {"": "Guess", **tables.ENCODINGS}
                encoding = (
                    st.selectbox("Encoding", choices, format_func=choices.__getitem__, key=f"{key}_encoding") or None
                )
            header_row = st.number_input(
                "Row of column names",
                0,
                value=None,
                placeholder="Guess",
                help="0 if there is none.",
                key=f"{key}_header",
            )
    same = sheet == guessed.sheet and encoding is None and header_row is None
    table = guessed if same else _table(data, name, sheet, encoding, header_row, target.centre)
    return table, f"{key}_{sheet}_{encoding}_{table.header_row}"


def _pick_meanings(table: Table, target: Target, key: str) -> list[str | None]:
    labels = {"": "Not used"} | {meaning: tables.MEANINGS[meaning].label for meaning in tables.meanings_for(target)}
    meanings = tables.guess_columns(table, target)
    shown = [n for n in range(len(meanings)) if table.headers[n] or any(row.cell(n).text for row in table.rows)]
    for first in range(0, len(shown), _PICKERS_PER_ROW):
        for place, column in zip(st.columns(_PICKERS_PER_ROW), shown[first:], strict=False):
            examples = [text for row in table.rows[:20] if (text := row.cell(column).text)][:3]
            picked = place.selectbox(
                plain(table.title(column)),
                labels,
                list(labels).index(meanings[column] or ""),
                format_func=labels.__getitem__,
                help=plain("For example: " + " | ".join(examples)) if examples else None,
                key=f"{key}_{column}",
            )
            meanings[column] = picked or None
    return meanings


def _found(scenario: Scenario) -> dict[str, Found | None]:
    """What this session has looked up on this map."""
    return st.session_state.setdefault(f"import_found_{scenario.map.model_dump_json(exclude={'matrix'})}", {})


def _offer_look_up(scenario: Scenario, reading: Reading) -> None:
    addresses = [address for address in reading.unplaced if address not in _found(scenario)][: tables.MOST_LOOK_UPS]
    if not addresses:
        st.caption("The online look-up did not find these addresses either.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            f"Look up {len(addresses)} address{'es' * (len(addresses) > 1)} online",
            icon=":material/search:",
            on_click=st.session_state.update,
            args=({_ASKED: addresses},),
            key="import_look_up",
        )
        st.caption("This sends the addresses, without names, to OpenStreetMap's Nominatim, one a second.")


def _look_up_if_asked(scenario: Scenario) -> None:
    if addresses := st.session_state.pop(_ASKED, None):
        progress = st.progress(0.0, "Looking up addresses…")
        try:
            for done, (address, place) in enumerate(tables.look_up_online(scenario.map, addresses), start=1):
                _found(scenario)[address] = place
                progress.progress(done / len(addresses), f"Looked up {done} of {len(addresses)}")
            progress.empty()
        except InputError as error:
            progress.error(plain(str(error)))

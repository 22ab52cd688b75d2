"""The open plan beside another saved one."""

import streamlit as st

from coroute.errors import InputError
from coroute.store.findings import drop_finding, findings_of, keep_finding
from coroute.store.plans import open_plan, other_plans
from coroute.studies.comparison import KEY, Side, compare
from dashboard.session import Desk, Reading, read_plan
from dashboard.studies.findings import show_sentence, show_tables
from dashboard.studies.maps import show_plan
from dashboard.text import plain


def show_comparison(desk: Desk, reading: Reading | None) -> None:
    document = desk.document
    saved = {each.id: each for each in other_plans(desk.workspace, document.id, document.plan_id)}
    if reading is None:
        st.caption("Press **Solve** first. You can then set the plan beside any other that is saved.")
        return
    if not saved:
        st.caption("There is no other plan yet. Change something and solve again, or solve another scenario.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Compare with",
            saved,
            format_func=lambda plan_id: f"{saved[plan_id].name}, cost {saved[plan_id].total_cost:,.2f}",
            key=f"compare-with-{document.id}",
            width=480,
        )
        kept = findings_of(desk.workspace, document.id).get(KEY)
        in_report = st.toggle("Show in the report", True, key=f"compare-in-report-{document.id}")
    name = saved[chosen].name
    try:
        other = read_plan(*open_plan(desk.workspace, saved[chosen]))
    except InputError as error:
        st.error(plain(f"That plan cannot be shown. {error}"), icon=":material/error:")
        return
    finding = compare(
        Side("This plan", reading.scenario, reading.report.plan), Side(name, other.scenario, other.report.plan)
    )
    if kept and not in_report:
        drop_finding(desk.workspace, document.id, KEY)
    elif in_report and kept != finding:
        keep_finding(desk.workspace, document.id, reading.scenario, finding)
    show_sentence(finding)
    grid = st.grid(2, min_column_width=320)
    for index, (title, each) in enumerate((("This plan", reading), (name, other))):
        with grid.container(gap="xxsmall"):
            show_plan(desk, title, each, f"compared-{index}")
    show_tables(desk, finding)

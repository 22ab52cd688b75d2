"""Any study's finding on the page: its sentence, its chart, and its tables with their downloads."""

from functools import partial
from html import escape

import streamlit as st

from coroute.exports import MEDIA_TYPES, table_csv, tables_xlsx
from coroute.studies.findings import Finding, Table
from dashboard.exchange.downloads import file_stem
from dashboard.session import Desk
from dashboard.studies.charts import show_chart
from dashboard.text import plain


def show_finding(desk: Desk, finding: Finding) -> None:
    show_sentence(finding)
    if finding.chart:
        show_chart(finding.chart, f"chart-{finding.key}")
    show_tables(desk, finding)


def show_sentence(finding: Finding) -> None:
    with st.container(key="finding"):
        st.markdown(plain(finding.sentence))


def show_tables(desk: Desk, finding: Finding) -> None:
    for table in (table for table in finding.tables if table.rows):
        stem = file_stem(f"{desk.scenario.name[:30]} {table.title}")
        with st.container(gap="xxsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"#### {plain(table.title)}", width="stretch")
                files = {"CSV": (".csv", partial(table_csv, table))}
                files["Excel"] = (".xlsx", partial(tables_xlsx, [table]))
                for label, (ending, build) in files.items():
                    st.download_button(
                        label,
                        build,
                        stem + ending,
                        MEDIA_TYPES[ending],
                        key=f"download-{finding.key}-{table.title}{ending}",
                        icon=":material/download:",
                        type="tertiary",
                        on_click="ignore",
                    )
            _show_table(table)
    for note in finding.notes:
        st.caption(plain(note))


def _show_table(table: Table) -> None:
    def line(tag: str, cells: list[str]) -> str:
        pairs = zip(table.columns, cells, strict=True)
        return f"<tr>{''.join(f'<{tag} class={column.kind}>{escape(cell)}</{tag}>' for column, cell in pairs)}</tr>"

    head = line("th", [column.title for column in table.columns])
    body = "".join(line("td", row) for row in table.spelled())
    st.html(f'<div class="study-table"><table aria-label="{escape(table.title)}">{head}{body}</table></div>')

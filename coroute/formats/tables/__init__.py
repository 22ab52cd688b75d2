"""The one reader of lists of customers and shipments in CSV, TSV and XLSX.

`read_table` finds the header, `guess_columns` proposes meanings that the planner may correct, `read_orders` turns
every row into an order, a problem or a note, and `with_orders` puts the good ones in a scenario.
"""

from coroute.formats.tables.columns.guessing import guess_columns
from coroute.formats.tables.columns.meanings import MEANINGS
from coroute.formats.tables.files.decoding import ENCODINGS
from coroute.formats.tables.findings import Problem, Reading, count_orders
from coroute.formats.tables.layout import meanings_for
from coroute.formats.tables.orders.addresses import MOST_LOOK_UPS, look_up_online
from coroute.formats.tables.orders.rows import read_orders
from coroute.formats.tables.scenarios import unlimited_loads, with_orders, with_room
from coroute.formats.tables.table import Table, read_table
from coroute.formats.tables.target import Target, target_of
from coroute.formats.tables.template import TEMPLATES, template_csv, template_xlsx
from coroute.formats.tables.trials import Trial, made_up_customers

__all__ = [
    "ENCODINGS",
    "MEANINGS",
    "MOST_LOOK_UPS",
    "TEMPLATES",
    "Problem",
    "Reading",
    "Table",
    "Target",
    "Trial",
    "count_orders",
    "guess_columns",
    "look_up_online",
    "made_up_customers",
    "meanings_for",
    "read_orders",
    "read_table",
    "target_of",
    "template_csv",
    "template_xlsx",
    "unlimited_loads",
    "with_orders",
    "with_room",
]

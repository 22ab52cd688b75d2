"""The one reader of customer lists in CSV, TSV and XLSX.

`read_table` finds the header, `guess_columns` proposes meanings that the planner may correct, `read_customers` turns
every row into a customer, a problem or a note, and `with_customers` puts the good ones in a scenario.
"""

from coroute.formats.tables.addresses import MOST_LOOK_UPS, look_up_online
from coroute.formats.tables.columns import MEANINGS
from coroute.formats.tables.files.decoding import ENCODINGS
from coroute.formats.tables.findings import Problem, Reading
from coroute.formats.tables.layout import guess_columns, meanings_for
from coroute.formats.tables.rows import read_customers
from coroute.formats.tables.scenarios import with_customers, with_room
from coroute.formats.tables.table import Table, read_table
from coroute.formats.tables.target import Target, target_of
from coroute.formats.tables.template import template_csv, template_xlsx
from coroute.formats.tables.trials import Trial, made_up_customers

__all__ = [
    "ENCODINGS",
    "MEANINGS",
    "MOST_LOOK_UPS",
    "Problem",
    "Reading",
    "Table",
    "Target",
    "Trial",
    "guess_columns",
    "look_up_online",
    "made_up_customers",
    "meanings_for",
    "read_customers",
    "read_table",
    "target_of",
    "template_csv",
    "template_xlsx",
    "with_customers",
    "with_room",
]

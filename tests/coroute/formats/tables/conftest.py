import pytest

from coroute.formats import tables
from coroute.model.places import Map

MANHATTAN = tables.Target(
    Map(city="manhattan"), "Manhattan", (-74.019, 40.701, -73.907, 40.878), frozenset({"van", "quad"})
)


@pytest.fixture
def manhattan():
    return MANHATTAN


@pytest.fixture
def read():
    def read(content, target=MANHATTAN, **options):
        data = content.encode() if isinstance(content, str) else content
        table = tables.read_table(data, "orders.csv", **options)
        return tables.read_orders(table, tables.guess_columns(table, target), target)

    return read


@pytest.fixture
def read_cell(read):
    """Reads one customer who has a position and the given column."""
    return lambda header, cell: read(f"lat\tlon\t{header}\n40.75\t-73.98\t{cell}\n")

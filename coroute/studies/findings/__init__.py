"""What a study has found, in one shape that the dashboard, the table exports and the report all take."""

from coroute.studies.findings.charts import Chart, Mark
from coroute.studies.findings.finding import Cell, Column, Finding, Table, columns_of

__all__ = ["Cell", "Chart", "Column", "Finding", "Mark", "Table", "columns_of"]

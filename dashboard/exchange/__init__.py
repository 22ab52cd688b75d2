"""Bringing customers in, and handing plans out."""

from dashboard.exchange.downloads import exports_panel, file_stem
from dashboard.exchange.importing import import_dialog
from dashboard.exchange.scenarios import read_upload

__all__ = ["exports_panel", "file_stem", "import_dialog", "read_upload"]

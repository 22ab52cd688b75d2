"""Bringing customers in, and handing plans out."""

from dashboard.exchange.downloads import exports_panel
from dashboard.exchange.importing import import_dialog

__all__ = ["exports_panel", "import_dialog"]

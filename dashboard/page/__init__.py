"""The page's frame: top bar, figures, map and tabs."""

from dashboard.page.layout import show_page

__all__ = ["show_page"]

"""A plan in figures, lists and charts."""

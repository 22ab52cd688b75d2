"""Measures Coroute against published values and its own targets. Run `python -m benchmarks --help`."""

"""Runs a random test on many seeds from the command line, far more than the suite has time for."""

import tempfile
from pathlib import Path


def try_seeds(try_seed, first, last):
    """Prints each seed that fails, and returns the exit status."""
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, last + 1):
            try:
                try_seed(seed, Path(folder))
            except Exception as error:  # noqa: BLE001
                failures += 1
                print(f"seed {seed}: {error!r}", flush=True)
    print(f"{failures} of {last + 1 - first} seeds failed")
    return int(failures > 0)

"""The machine, the versions and the settings that a summary's figures were found with."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from benchmarks.cases import Settings
from benchmarks.peers import PEERS


def conditions(settings: Settings) -> str:
    threads = f"{settings.jobs} cases at once on one thread each" if settings.jobs > 1 else None
    parts = [
        f"{platform.system()} on {_processor()} with {os.cpu_count()} cores",
        f"Python {platform.python_version()}",
        f"Coroute {version('coroute')} with numba {version('numba')}",
        *(f"{PEERS[name].name} {PEERS[name].version or 'not installed'}" for name in settings.peers),
        threads or f"threads: {settings.threads or 'all'}",
        f"seed {settings.seed}",
    ]
    parts += [f"time limits × {settings.scale:g}"] * (settings.scale != 1)
    parts += [f"only cases that match `{settings.match}`"] * bool(settings.match)
    return ", ".join(parts) + "."


def _processor() -> str:
    listing = Path("/proc/cpuinfo")  # on Linux, `platform` knows only the architecture
    model = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    return model[1] if model else platform.processor() or platform.machine()

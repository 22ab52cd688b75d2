"""Where Coroute keeps its workspace and its street networks."""

import os
from pathlib import Path

import platformdirs


def home_folder() -> Path:
    """`COROUTE_HOME`, or the platform's user data folder. It may not exist yet."""
    chosen = os.environ.get("COROUTE_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("coroute", appauthor=False)

"""The 3-D playback, a page that the dashboard and the HTML report share. It animates in the browser, offline."""

from importlib.util import find_spec
from pathlib import Path

from coroute.drawing.player.scene import Playback, playback

__all__ = ["SCRIPT", "STYLE", "Playback", "deck_script", "playback"]

_HERE = Path(__file__).parent
SCRIPT = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in ("layers.js", "player.js"))
STYLE = (_HERE / "player.css").read_text(encoding="utf-8")


def deck_script() -> Path:
    """The deck.gl bundle that pydeck ships. Found without importing pydeck, which is slow."""
    package = find_spec("pydeck")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("pydeck")
    return Path(package.origin).parent / "nbextension" / "static" / "index.js"

"""Look up one address, within Nominatim's usage policy: a named app, a request a second, and cached answers."""

import contextlib
import json
import threading
import time
from pathlib import Path
from typing import Any

from disk.writing import write_whole
from maps.cache import fingerprint
from maps.download import USER_AGENT
from maps.errors import MapError
from maps.geometry import Box
from maps.streets.names import Found

PUBLIC_URL = "https://nominatim.openstreetmap.org"
PAUSE_S = 1.0
_TIMEOUT_S = 15.0

_one_at_a_time = threading.Lock()


class Nominatim:
    def __init__(self, url: str, cache_folder: Path) -> None:
        self._url = url.rstrip("/") + "/search"
        self._folder = cache_folder

    def remembered(self, text: str, within: Box | None) -> list[Found] | None:
        """The answer to an earlier search, which needs no server."""
        try:
            return _found(json.loads(self._file(text, within).read_bytes()))
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def search(self, text: str, within: Box | None) -> list[Found]:
        import requests

        query = {"q": text, "format": "jsonv2", "limit": "5"}
        if within is not None:
            query |= {"viewbox": ",".join(map(str, within)), "bounded": "1"}
        advice = "Try again later, or click the place on the map."
        try:
            with _one_at_a_time:
                self._wait_for_turn()
                response = requests.get(self._url, params=query, headers={"User-Agent": USER_AGENT}, timeout=_TIMEOUT_S)
            if not response.ok:
                cause = "is busy" if response.status_code == 429 else "refused the search"
                raise MapError(f"The address server {cause} (HTTP {response.status_code}). {advice}")
            found = _found(json.loads(response.content))
        except MapError:
            raise
        except requests.RequestException as error:
            raise MapError(f"The address server at {self._url} did not answer. {advice}") from error
        except (ValueError, LookupError, TypeError) as error:
            raise MapError(f"The address server's answer cannot be read. {advice}") from error
        with contextlib.suppress(OSError):
            write_whole(self._file(text, within), response.content)
        return found

    def _file(self, text: str, within: Box | None) -> Path:
        return self._folder / f"{fingerprint(self._url, text.casefold(), within)}.json"

    def _wait_for_turn(self) -> None:
        """A file's date marks the last request, so that other processes keep the pause too."""
        mark = self._folder / "last-request"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            since_s = time.time() - mark.stat().st_mtime if mark.exists() else PAUSE_S
            time.sleep(min(max(PAUSE_S - since_s, 0), PAUSE_S))
            mark.touch()
        except OSError:
            time.sleep(PAUSE_S)


def _found(answer: Any) -> list[Found]:
    if not isinstance(answer, list):
        raise TypeError("not a list of places")
    return [Found(str(place["display_name"]), float(place["lon"]), float(place["lat"]), "address") for place in answer]

"""Large JSON for the browser, fetched by a URL that names its content, so that no rerun sends it again."""

import hashlib
import json
import threading
from collections import OrderedDict
from dataclasses import dataclass
from typing import Any, Self

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

_PREFIX = "/coroute/shelf"
_MOST_BYTES = 96 * 2**20

_parcels: OrderedDict[str, bytes] = OrderedDict()
_lock = threading.Lock()


@dataclass(frozen=True)
class Parcel:
    """JSON, encoded once."""

    body: bytes
    digest: str

    @classmethod
    def of(cls, value: Any) -> Self:
        body = json.dumps(value, separators=(",", ":"), allow_nan=False).encode()
        return cls(body, hashlib.sha256(body).hexdigest()[:24])


def publish(parcel: Parcel) -> str:
    """The parcel's URL. Call this on every run that shows it: those unused for longest are dropped."""
    with _lock:
        _parcels[parcel.digest] = parcel.body
        _parcels.move_to_end(parcel.digest)
        while len(_parcels) > 500 or (len(_parcels) > 16 and sum(map(len, _parcels.values())) > _MOST_BYTES):
            _parcels.popitem(last=False)
    return f"{_PREFIX}/{parcel.digest}"


async def _hand_over(request: Request) -> Response:
    body = _parcels.get(request.path_params["digest"])
    if body is None:
        return Response(status_code=404)
    return Response(body, media_type="application/json", headers={"Cache-Control": "private, max-age=86400, immutable"})


ROUTE = Route(_PREFIX + "/{digest}", _hand_over)

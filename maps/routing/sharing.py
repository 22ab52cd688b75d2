"""Lets a caller answer for the routers' tables, so that many solves can share them."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from maps.routing.router import Places

Layers = Sequence[NDArray[np.float32]] | NDArray[np.float32]
"""Tables between the same places, such as kilometres and minutes. One that was not asked for has no rows."""
Compute = Callable[["Places", "Places"], Layers]
Source = Callable[[Hashable, "Places", "Places", Compute], Layers]
"""Gives the tables from origins to destinations. Under equal keys, two places always have the same entries."""

_source: ContextVar[Source | None] = ContextVar("source of tables", default=None)


@contextmanager
def tables_from(source: Source) -> Iterator[None]:
    """Within this, every router asks `source` for the tables of this thread. Other threads are not affected."""
    token = _source.set(source)
    try:
        yield
    finally:
        _source.reset(token)


def look_up(key: Hashable, origins: "Places", destinations: "Places", compute: Compute) -> Layers:
    source = _source.get()
    return compute(origins, destinations) if source is None else source(key, origins, destinations, compute)

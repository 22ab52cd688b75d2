"""Where a city's streets and scenery come from."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Protocol

from maps.cache import fingerprint
from maps.streets.graphml import Graph, read_graphml

Layer = Literal["outline", "water", "parks"]
LAYERS: tuple[Layer, ...] = ("outline", "water", "parks")


class Source(Protocol):
    """A city before it is compiled."""

    def __hash__(self) -> int: ...

    @property
    def key(self) -> str:
        """Tells it from other cities; fit for a folder's name."""

    @property
    def has_footways(self) -> bool: ...

    def version(self) -> str:
        """Changes whenever the city does."""

    def drive_graph(self) -> Graph: ...

    def walk_graph(self) -> Graph: ...

    def scenery(self, layer: Layer) -> list[Any]:
        """Shapely polygons, for drawing."""


def graph_file(folder: Path, name: str) -> Path | None:
    """The folder's `drive` or `walk` graph, zipped or not."""
    return next((path for end in ("", ".gz") if (path := folder / f"{name}.graphml{end}").is_file()), None)


@dataclass(frozen=True)
class FileSource:
    """A GraphML file. One that is called `drive.graphml[.gz]` brings the other files of its folder along."""

    drive: Path

    @property
    def key(self) -> str:
        return fingerprint(str(self.drive))

    @property
    def has_footways(self) -> bool:
        return self.walk is not None

    @property
    def walk(self) -> Path | None:
        return graph_file(self.drive.parent, "walk") if self._has_folder else None

    @property
    def _has_folder(self) -> bool:
        return self.drive.name in ("drive.graphml", "drive.graphml.gz")

    def layer_file(self, layer: Layer) -> Path | None:
        path = self.drive.with_name(f"{layer}.geojson")
        return path if self._has_folder and path.is_file() else None

    def version(self) -> str:
        states = [path.stat() for path in (self.drive, self.walk) if path is not None]
        return fingerprint([(state.st_size, state.st_mtime_ns) for state in states])

    def drive_graph(self) -> Graph:
        return read_graphml(self.drive)

    def walk_graph(self) -> Graph:
        return read_graphml(self.walk or self.drive)

    def scenery(self, layer: Layer) -> list[Any]:
        """Scenery is decoration: a file that cannot be read is left out, and the streets are drawn without it."""
        import shapely

        path = self.layer_file(layer)
        if path is None:
            return []
        try:
            document = json.loads(path.read_bytes())
            features = document.get("features", [document])
            shapes = [shapely.geometry.shape(found) for one in features if (found := one.get("geometry", one))]
        except (OSError, ValueError, LookupError, TypeError, AttributeError, shapely.errors.ShapelyError):
            return []
        return [part for part in shapely.get_parts(shapes) if part.geom_type == "Polygon"] if shapes else []

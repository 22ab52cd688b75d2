"""The part of a map that a picture shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import cos, radians
from typing import Self

_LEAST_DEGREES = 0.003


@dataclass(frozen=True)
class Frame:
    west: float
    south: float
    east: float
    north: float
    on_streets: bool

    @property
    def squeeze(self) -> float:
        """How long a step east is, beside the same step north."""
        return cos(radians((self.south + self.north) / 2)) if self.on_streets else 1.0

    @property
    def width(self) -> float:
        """In the units of `height`."""
        return (self.east - self.west) * self.squeeze

    @property
    def height(self) -> float:
        return self.north - self.south

    def holds(self, x: float, y: float) -> bool:
        return self.west <= x <= self.east and self.south <= y <= self.north

    def sized(self, width: float, height: float) -> Self:
        """A frame with the same centre."""
        x, y, across = (self.west + self.east) / 2, (self.south + self.north) / 2, width / self.squeeze
        return replace(self, west=x - across / 2, east=x + across / 2, south=y - height / 2, north=y + height / 2)

    def grown(self, factor: float, aspect: float = 1.0) -> Self:
        """A frame `aspect` times as wide as high, which holds this one `factor` times over."""
        height = max(self.height, self.width / aspect) * factor
        return self.sized(height * aspect, height)


def frame_around(points: Sequence[tuple[float, float]], on_streets: bool) -> Frame:
    """The smallest frame around the points, but never one without an area."""
    xs, ys = zip(*(points or [(0.0, 0.0)]), strict=True)
    frame = Frame(min(xs), min(ys), max(xs), max(ys), on_streets)
    least = _LEAST_DEGREES if on_streets else max(frame.width, frame.height) / 10 or 1.0
    return frame.sized(max(frame.width, least), max(frame.height, least))

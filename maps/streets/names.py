"""Street and corner names: of a position, and the other way round."""

import difflib
import re
import unicodedata
from collections import defaultdict
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from maps.geometry import great_circle_m
from maps.streets.network import Network
from maps.streets.snapping import Snap

_SHORT_FORMS = {
    "st": "street", "str": "street", "ave": "avenue", "av": "avenue", "rd": "road", "blvd": "boulevard",
    "dr": "drive", "ln": "lane", "pl": "place", "sq": "square", "pkwy": "parkway", "ct": "court", "ul": "ulica",
    "n": "north", "s": "south", "e": "east", "w": "west",
    "first": "1", "second": "2", "third": "3", "fourth": "4", "fifth": "5", "sixth": "6", "seventh": "7",
    "eighth": "8", "ninth": "9", "tenth": "10", "eleventh": "11", "twelfth": "12",
}  # fmt: skip
_NEAR_M = 300
_BETWEEN_STREETS = re.compile(r"\s*(?:[&/@+×,]|\s(?:and|at|x|i)\s)\s*", re.IGNORECASE)
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th)")
_WITHOUT_STROKE = str.maketrans("đłø", "dlo")


class Found(NamedTuple):
    """A place found by name. A whole street is given as a junction near its middle."""

    name: str
    lon: float
    lat: float
    kind: Literal["street", "corner", "address"]


def _words(text: str) -> list[str]:
    """Lower case, without accents, with short forms written out and "42nd" as "42"."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_WITHOUT_STROKE))
    words = re.findall(r"\w+", "".join(letter for letter in letters if not unicodedata.combining(letter)))
    return [ordinal[1] if (ordinal := _ORDINAL.fullmatch(word)) else _SHORT_FORMS.get(word, word) for word in words]


def _fits(asked: str, word: str) -> bool:
    if asked.isdigit():
        return asked == word
    return word.startswith(asked) if asked.isascii() else asked in word  # Chinese has no spaces between words


class StreetNames:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._names: list[str] = network.names.tolist()
        order = np.argsort(network.ends.ravel(), kind="stable")
        self._segments_by_junction = order // 2
        self._start = np.searchsorted(network.ends.ravel()[order], np.arange(len(network.node_id) + 1))

    def label(self, snap: Snap) -> str:
        """At a corner, its two main streets. Elsewhere the street, and the nearest one that crosses it."""
        network = self._network
        segments = [snap.segment] if snap.junction < 0 else self._segments_at(snap.junction)
        names = self._names_of(segments)
        if len(names) > 1:
            return " & ".join(names[:2])
        ends = network.ends[segments].ravel()
        away_m = great_circle_m(network.node_point[ends], np.array([snap.lon, snap.lat]))
        for metres, junction in sorted(zip(away_m.tolist(), ends.tolist(), strict=True)):
            crossing = [name for name in self._names_of(self._segments_at(junction)) if name not in names]
            if crossing and metres <= _NEAR_M:
                return " ".join([*names, "near" if names else "Near", crossing[0]])
        return "".join(names)

    def _segments_at(self, junction: int) -> list[int]:
        return self._segments_by_junction[self._start[junction] : self._start[junction + 1]].tolist()

    def _names_of(self, segments: list[int]) -> list[str]:
        """The main street's first."""
        network = self._network
        ranked = sorted((not network.has_kerb[one], network.road[one], network.name[one]) for one in segments)
        return list(dict.fromkeys(self._names[name] for *_, name in ranked if self._names[name]))

    def search(self, text: str, most: int) -> list[Found]:
        """Streets, or with two names such as "5th Ave & W 42nd St" their corners; the best match first."""
        parts = [words for part in _BETWEEN_STREETS.split(text) if (words := _words(part))]
        if not parts or most <= 0:
            return []
        if len(parts) > 1 and (corners := self._corners(self._matching(parts[0]), self._matching(parts[1]), most)):
            return corners
        no_house_number = [word for word in parts[0] if not word[0].isdigit()]
        attempts = [_words(text), parts[0], parts[0][1:] if parts[0][0][0].isdigit() else [], no_house_number]
        names = next((found for words in attempts if (found := self._matching(words))), None)
        return [self._middle(name) for name in (names or self._similar(parts[0], most))[:most]]

    @cached_property
    def _name_words(self) -> list[list[str]]:
        return [_words(name) for name in self._names]

    def _matching(self, asked: list[str]) -> list[int]:
        ranked = [
            (sum(one not in words for one in asked), len(words), name)
            for name, words in enumerate(self._name_words)
            if asked and all(any(_fits(one, word) for word in words) for one in asked)
        ]
        return [name for *_, name in sorted(ranked)]

    def _similar(self, asked: list[str], most: int) -> list[int]:
        spelled = {" ".join(words): name for name, words in enumerate(self._name_words) if words}
        return [spelled[close] for close in difflib.get_close_matches(" ".join(asked), spelled, most, cutoff=0.8)]

    @cached_property
    def _junctions_of(self) -> dict[int, set[int]]:
        junctions: dict[int, set[int]] = defaultdict(set)
        for name, ends in zip(self._network.name.tolist(), self._network.ends.tolist(), strict=True):
            junctions[name].update(ends)
        return junctions

    def _corners(self, firsts: list[int], seconds: list[int], most: int) -> list[Found]:
        corners: dict[int, Found] = {}
        for first in firsts[:200]:
            for second in seconds[:200]:
                if first != second and (shared := self._junctions_of[first] & self._junctions_of[second]):
                    name = f"{self._names[first]} & {self._names[second]}"
                    lon, lat = self._network.node_point[min(shared)].tolist()
                    corners.setdefault(min(shared), Found(name, lon, lat, "corner"))
        return list(corners.values())[:most]

    def _middle(self, name: int) -> Found:
        points = self._network.node_point[sorted(self._junctions_of[name])]
        nearest = np.abs(points - np.median(points, axis=0)).sum(axis=1).argmin()
        lon, lat = points[nearest].tolist()
        return Found(self._names[name], lon, lat, "street")

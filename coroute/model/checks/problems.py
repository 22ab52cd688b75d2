"""What is wrong with a field, in words that can stand beside it in an editor."""

from bisect import bisect
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

Location = tuple[str | int, ...]

_COMPARED = 200
_LONGEST_COMPARED = 100


@dataclass(frozen=True)
class Problem:
    """A fault at one field."""

    location: Location  # such as ("vehicles", 0, "carries", "quad"); empty for the whole document
    message: str  # whole sentences: what is wrong, and what to do


def refuse(problems: Iterable[Problem]) -> None:
    """In a validator, raise each problem at its own field. Does nothing if there are none."""
    errors = [
        InitErrorDetails(
            type=PydanticCustomError("problem", "{why}", {"why": each.message}), loc=each.location, input=None
        )
        for each in problems
    ]
    if errors:
        raise ValidationError.from_exception_data("Coroute", errors)


def unknown(location: Location, kind: str, name: str | None, known: Collection[str]) -> Iterator[Problem]:
    """The problem with a reference that leads nowhere, if this is one."""
    if name is not None and name not in known:
        yield Problem(location, f'There is no {kind} "{name}". {suggest(name, known)}')


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else the first few."""
    by_lower = {choice.lower(): choice for choice in choices}
    word = word.lower()
    # Likeness is slow to measure, so among thousands only those that stand nearby in the alphabet are tried.
    ordered = sorted(choice for choice in by_lower if len(choice) <= _LONGEST_COMPARED)
    middle = bisect(ordered, word)
    nearest = get_close_matches(word, ordered[max(0, middle - _COMPARED) : middle + _COMPARED], n=1) or [
        choice for choice in by_lower if min(len(word), len(choice)) > 2 and (word in choice or choice in word)
    ]
    if nearest:
        return f'Did you mean "{by_lower[nearest[0]]}"?'
    if not by_lower:
        return "Add it first."
    listed = ", ".join(f'"{choice}"' for choice in list(by_lower.values())[:24])
    return f"Choose from {listed}{', …' if len(by_lower) > 24 else '.'}"

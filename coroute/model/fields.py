"""Building blocks of the formats: the base model, number and time types, and field descriptions."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, WithJsonSchema

from coroute import limits
from coroute.model.topics import Topic

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")


class Model(BaseModel):
    """An immutable part of a scenario or a plan. Change one with `model_copy(update=...)`."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


def about(title: str, help_text: str, unit: str = "", *, topic: Topic | None = None, **constraints: Any) -> Any:
    """Describe a field for the editors, the JSON Schema and the format doc."""
    tags: dict[str, Any] = {name: tag for name, tag in (("unit", unit), ("topic", topic)) if tag}
    return Field(title=title, description=help_text, json_schema_extra=tags or None, **constraints)


def parse_clock(value: Any) -> Any:
    """Minutes after midnight from "HH:MM" or "HH:MM:SS". Numbers pass through."""
    if not isinstance(value, str):
        return value
    match = _CLOCK.fullmatch(value.strip())
    if match is None:
        raise ValueError(f'"{value}" is not a time of day. Write it like "09:30", or as minutes after midnight')
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return hours * 60 + minutes + seconds / 60


def format_clock(minutes: float) -> str:
    """A time of day as "HH:MM", to the nearest minute. Hours run on past 24."""
    hours, rest = divmod(max(0, round(minutes)), 60)
    return f"{hours:02d}:{rest:02d}"


def _write_clock(minutes: float) -> str | float:
    return format_clock(minutes) if minutes == int(minutes) and minutes < 48 * 60 else minutes


def _in_order(period: tuple[float, float]) -> tuple[float, float]:
    if period[1] < period[0]:
        raise ValueError(
            f"it ends at {format_clock(period[1])}, before it starts at {format_clock(period[0])}. "
            'Swap the two, or write a time after midnight like "25:30"'
        )
    return period


def overlap_in(periods: Sequence[tuple[float, float]]) -> str | None:
    """Why the periods do not follow one another, or `None` if they do."""
    for (_, closes), (opens, _) in pairwise(periods):
        if opens < closes:
            return (
                f"One window opens at {format_clock(opens)}, before the one before it closes at "
                f"{format_clock(closes)}. List them in order, without overlap."
            )
    return None


Id = Annotated[str, Field(min_length=1)]
Number = Annotated[float, Field(strict=True)]
Amount = Annotated[float, Field(strict=True, ge=0, le=limits.AMOUNT.most)]
Figure = Annotated[float, Field(strict=True, ge=0)]  # a result: sums and products of amounts outgrow their limit
Positive = Annotated[float, Field(strict=True, ge=1e-6, le=limits.AMOUNT.most)]
Count = Annotated[int, Field(ge=0)]
Clock = Annotated[
    Amount,
    BeforeValidator(parse_clock),
    PlainSerializer(_write_clock, when_used="json"),
    WithJsonSchema({"anyOf": [{"type": "string", "pattern": f"^{_CLOCK.pattern}$"}, {"type": "number", "minimum": 0}]}),
]
Period = Annotated[tuple[Clock, Clock], AfterValidator(_in_order)]

"""Times of day and windows as people type them. Each function raises ValueError with a sentence for the planner."""

import re
from collections.abc import Iterable
from typing import Literal

from coroute.formats.tables.values.quantities import plain

DAY_MIN = 24 * 60

BareStyle = Literal["minutes", "hhmm", "hours", "unclear"]
"""What a table means by a time that is only a whole number."""

DATE = re.compile(r"\b\d{4}[-/.]\d\d?[-/.]\d\d?(?:t|\b)|\b\d\d?/\d\d?/\d{2,4}\b|\b\d\d?[-.]\d\d?[-.]\d{4}\b\.?")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?)?\s*(?:([ap])\.?\s?m?\.?|h|hrs|uhr)?")
_WHOLE = re.compile(r"(\d{1,20})(?:[.,]0)?")
_BETWEEN = re.compile(r"\s*(?:-|~|\.\.|\bto\b|\buntil\b|\band\b|\bbis\b|\bdo\b|[,;/]\s|;)\s*")
_BETWEEN_WINDOWS = re.compile(r"\s*(?:[,;/|&]|\band\b|\bor\b)\s*")
_WORDS = {"noon": 12 * 60, "midday": 12 * 60, "midnight": 0}
_ANY_TIME = {"any", "anytime", "any time", "all day"}


def bare_style(texts: Iterable[str]) -> BareStyle:
    """Decide from all of a table's times whether 900 is 09:00 or 900 minutes after midnight."""
    parts = (part for text in texts for part in _BETWEEN.split(DATE.sub("", plain(text))))
    digits = [match[1] for part in parts if (match := _WHOLE.fullmatch(part))]
    values = [int(each) for each in digits]
    if all(value <= 24 for value in values) and all(len(each) <= 2 for each in digits):
        return "hours"
    if any(len(each) == 4 and each[0] == "0" for each in digits):
        return "hhmm"
    if any(value % 100 not in {0, 15, 30, 45} for value in values if value > 24):
        return "hhmm" if max(values) > DAY_MIN and all(value % 100 < 60 for value in values) else "minutes"
    return "hhmm" if max(values) > DAY_MIN else "unclear"


def read_time(text: str, style: BareStyle) -> float | None:
    """Minutes after midnight, or None for any time. A date beside the time is passed over."""
    time = DATE.sub("", plain(text)).strip(" ,")
    if time in _ANY_TIME:
        return None
    if time in _WORDS:
        return _WORDS[time]
    if whole := _WHOLE.fullmatch(time):
        return _bare_time(text, int(whole[1]), style)
    if re.fullmatch(r"0?[.,]\d+|\d{5}[.,]\d+", time):  # a spreadsheet's fraction of a day
        return round(float(time.replace(",", ".")) % 1 * DAY_MIN)
    if match := _CLOCK.fullmatch(time):
        hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
        if match[4] and hours <= 12:
            hours = hours % 12 + (12 if match[4] == "p" else 0)
        if hours < 48 and not (match[4] == "a" and hours > 12):
            return hours * 60 + minutes + seconds / 60
    if re.search(r"\d(z|[-+]\d\d:?\d\d)$", time) and DATE.search(plain(text)):
        raise ValueError(f'"{text}" has a time zone. Write the local time, like 09:30.')
    raise ValueError(f'"{text}" is not a time of day. Write it like 09:30 or 9:30 AM.')


def _bare_time(text: str, value: int, style: BareStyle) -> float:
    if value <= 24 and style != "minutes":
        return value * 60
    if style == "minutes" and value <= 2 * DAY_MIN:
        return value
    if style == "hhmm" and value % 100 < 60 and value < 4800:
        return value // 100 * 60 + value % 100
    as_clock = f"{value // 100:02d}:{value % 100:02d}"
    doubt = f"could be {as_clock} or minutes after midnight" if style == "unclear" else "is not a time of day"
    raise ValueError(f'"{text}" {doubt}. Write it like 09:30.')


def read_window(text: str, style: BareStyle) -> tuple[float | None, float | None]:
    """The start and the end from one cell, either of which may be open."""
    window = DATE.sub("", plain(text)).strip("[]() ,")
    if window in _ANY_TIME:
        return None, None
    if match := re.fullmatch(r"(?:before|by|until|till|<)\s*(.+)", window):
        return None, read_time(match[1], style)
    parts = _BETWEEN.split(re.sub(r"^(from|between|od|von)\s+", "", window))
    if len(parts) == 1 and (match := re.fullmatch(r"(?:after|from|>)\s*(.+)", window)):
        return read_time(match[1], style), None
    if len(parts) != 2:
        raise ValueError(f'"{text}" is not one window with a start and an end. Write it like 09:00-12:00.')
    start, end = (read_time(part, style) if part else None for part in parts)
    shares_pm = re.search(r"\d\s*p", parts[1]) and not re.search("[ap]", parts[0])  # as in "1-3 pm"
    if shares_pm and start is not None and end is not None and start + DAY_MIN / 2 <= end:
        start += DAY_MIN / 2
    return start, end


def read_windows(text: str, style: BareStyle) -> list[tuple[float | None, float | None]]:
    """One window, or several like "9-11, 14-16"."""
    parts = _BETWEEN_WINDOWS.split(DATE.sub("", plain(text)))
    if len(parts) > 1 and all(re.search(r"-|\b(to|until|before|after)\b", part) for part in parts):
        return [read_window(part, style) for part in parts]
    return [read_window(text, style)]


def read_duration(text: str) -> float | None:
    """Minutes from "0:05", "00:05:30" or "1h 30m". None if it is not written in one of these ways."""
    if match := re.fullmatch(r"(\d{1,20})\s*h(?:rs?|ours?)?\s*(\d{1,20})\s*(?:m|mins?)?", plain(text)):
        return int(match[1]) * 60 + int(match[2])
    match = re.fullmatch(r"(\d{1,20}):([0-5]\d)(?::([0-5]\d))?", plain(text))
    if match is None:
        return None
    if match[3] is None and int(match[1]):
        raise ValueError(f'"{text}" could be hours or minutes. Write the number of minutes.')
    return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60

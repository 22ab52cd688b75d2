"""Random damage to JSON data and to a file's bytes."""

import copy
import re

NUMBERS = [
    0,
    -1,
    1,
    2,
    7,
    60,
    255,
    256,
    65_536,
    100_000,
    2**31,
    2**63,
    10**30,
    0.5,
    1e-6,
    1e-30,
    5e-324,
    1e6,
    1e9,
    1e12,
    1e308,
]
EXTREMES = [0, 5e-324, 1e-30, 1e-6, 1e4, 1e6, 1e9, 1e12]
OTHERS = [None, True, "", " ", "x", "1", "999:59", "\x00", "\ud83d", [], {}, [[]], [0, 0], float("nan"), float("inf")]
WORDS = [
    b"",
    b"0",
    b"-1",
    b"1.5",
    b"1e308",
    b"1e999",
    b"1e-320",
    b"nan",
    b"inf",
    b"9" * 30,
    b"9" * 5000,
    b"x",
    "²".encode(),
]


def _slots(value):
    """Each place in the data, as its holder and its key there."""
    for key, part in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(part, dict | list):
            yield from _slots(part[:2] if key in ("km", "minutes") and isinstance(part, list) else part)


def mutated_data(data, dice):
    """Most changes keep a value's type, so that many results are valid, and go on to the search."""
    data = copy.deepcopy(data)
    for _ in range(dice.choice([1, 1, 2, 3])):
        if not (slots := list(_slots(data))):
            break
        name = dice.choice([*sorted({key for _, key in slots if isinstance(key, str)}), 0, 1])
        holder, key = dice.choice([slot for slot in slots if slot[1] == name] or slots)
        value, chance = holder[key], dice.random()
        if chance < 0.1:
            del holder[key]
        elif chance < 0.2:
            holder[key] = copy.deepcopy(dice.choice(OTHERS))
        elif isinstance(value, bool):
            holder[key] = not value
        elif isinstance(value, int | float):
            holder[key] = dice.choice(NUMBERS)
        elif isinstance(value, list) and value and chance < 0.7:
            holder[key] = copy.deepcopy(dice.choice([value[1:], value[:-1], value[::-1], value + value[-1:], []]))
        else:
            alike = [other[at] for other, at in slots if at == key or type(other[at]) is type(value) is str]
            holder[key] = copy.deepcopy(dice.choice(alike))
    return data


def with_extremes(data, dice):
    """Some amounts at the edge of what is valid: one of a kind, or all of them."""
    data = copy.deepcopy(data)
    slots = [(holder, key) for holder, key in _slots(data) if type(holder[key]) is float]
    for _, name in dice.sample(slots, min(len(slots), dice.choice([1, 2, 4]))):
        alike, value = [slot for slot in slots if slot[1] == name], dice.choice(EXTREMES)
        for holder, key in alike if dice.random() < 0.5 else [dice.choice(alike)]:
            holder[key] = dice.choice([value, value, min(1e12, holder[key] * value)])
    return data


def mutated_bytes(content, dice):
    for _ in range(dice.choice([1, 1, 2, 3])):
        pattern = dice.choice([rb"-?\d[\d.]*", rb"-?\d[\d.]*", rb"\w+", rb".*\n", rb"(?s).", rb"<[^<]*"])
        pieces = list(re.finditer(pattern, content))
        if not pieces:
            break
        piece, other = dice.choice(pieces), dice.choice(pieces)
        new = dice.choice([dice.choice(WORDS), dice.choice(WORDS), other[0], piece[0] * 2, b"", dice.randbytes(1)])
        content = content[: piece.start()] + new + content[piece.end() :] * (dice.random() > 0.05)
    return content

"""What programs rely on: the public API and the command line, as plain data.

At each release, `python -m tests.coroute.released.surface > tests/coroute/released/surface.json` pins it anew.
"""

import dataclasses
import importlib
import inspect
import json
import typing
from enum import EnumType

from pydantic import BaseModel
from typer.main import get_command

import coroute
from coroute.cli import app

REQUIRED = "required"
_TAUGHT = {
    "coroute.replanning": ["Events", "Prices", "Version"],
    "coroute.replanning.running": ["follow", "replan"],
    "coroute.stress": ["Conditions", "RandomDays", "plan_robustly", "stress_test"],
}
"""What the manual's examples import besides."""


def surface():
    """By owner and member, the facts that hold of it."""
    found = {}
    for module, names in {"coroute": coroute.__all__, **_TAUGHT}.items():
        found[module] = {name: [] for name in names}
        for name in names:
            thing = getattr(importlib.import_module(module), name)
            if inspect.isclass(thing):
                _add_class(found, thing)
            else:
                found[f"{name}()"] = _parameters(thing)
    _add_command(found, "$ coroute", get_command(app))
    return found


def broken_promises(pinned, present):
    """Whatever is gone or has changed, and whatever a caller must now give. Other additions break nothing."""
    for owner, members in pinned.items():
        now = present.get(owner, {})
        for name, facts in members.items():
            if name not in now:
                yield f"{owner}: {name} is gone"
            else:
                yield from (f"{owner}: {name} lost '{fact}'" for fact in facts if fact not in [*now[name], REQUIRED])
        for name, facts in now.items():
            if REQUIRED in facts and REQUIRED not in members.get(name, []):
                yield f"{owner}: {name} is now required"


def _parameters(function):
    return {
        name: [
            REQUIRED if each.default is each.empty else _default(each.default),
            *[f"position {position}"] * (each.kind != each.KEYWORD_ONLY),
            *["by name"] * (each.kind != each.POSITIONAL_ONLY),
        ]
        for position, (name, each) in enumerate(inspect.signature(function).parameters.items())
    }


def _default(value):
    return "default function" if inspect.isfunction(value) else f"default {value!r}"


def _add_class(found, kind):
    if kind.__name__ in found:
        return
    own = [base for base in kind.__mro__ if base.__module__.startswith("coroute.")]
    attributes = (name for base in own for name in vars(base) if not name.startswith(("_", "model_")))
    members = found[kind.__name__] = {name: [] for name in attributes}
    if issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            is_plain = isinstance(field.default, str | int | float | None)
            default = [REQUIRED] if field.is_required() else [f"default {field.default!r}"] * is_plain
            members[name] = default + _choices(found, field.annotation)
    elif dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
        members |= {name: _choices(found, hint) for name, hint in typing.get_type_hints(kind).items()}
    elif issubclass(kind, Exception):
        members["raised as"] = [base.__name__ for base in kind.__mro__]


def _choices(found, hint):
    """The words that a field may hold. The classes that it may hold are added to `found`."""
    if typing.get_origin(hint) is typing.Literal:
        return [f"choice {value}" for value in typing.get_args(hint)]
    if inspect.isclass(hint) and hint.__module__.startswith("coroute."):
        _add_class(found, hint)
    return [choice for part in typing.get_args(hint) for choice in _choices(found, part)]


def _add_command(found, path, command):
    members = found[path] = {}
    hints = typing.get_type_hints(inspect.unwrap(command.callback)) if command.callback else {}
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        facts = [REQUIRED if each.required else f"default {getattr(each.default, 'value', each.default)}"]
        if isinstance(hint := hints[each.name], EnumType):
            facts += [f"choice {choice.value}" for choice in hint]
        facts += ["switch" if getattr(each, "is_flag", False) else "takes a value", *["repeats"] * each.multiple]
        members |= dict.fromkeys([f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts, facts)
    for name, below in getattr(command, "commands", {}).items():
        members[name] = []
        _add_command(found, f"{path} {name}", below)


if __name__ == "__main__":
    lines = (
        f" {json.dumps(owner)}: {{\n"
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(facts)}" for name, facts in members.items())
        + "\n }"
        for owner, members in surface().items()
    )
    print("{\n" + ",\n".join(lines) + "\n}")

"""Writes the field tables of formats.md and the JSON Schemas from the models. Run `python docs/generate.py`."""

import json
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo

from coroute.formats.validation import model_in
from coroute.model.fields import Model
from coroute.model.places import Place
from coroute.model.plan import Plan, Route
from coroute.model.scenario import Scenario

DOCS = Path(__file__).parent
_MARK = "<!-- The rest of this page is written by docs/generate.py. -->"


def generated_files() -> dict[Path, str]:
    """What each generated file should hold."""
    introduction = (DOCS / "formats.md").read_text(encoding="utf-8").partition(_MARK)[0]
    of_plan = _models_in(Plan)
    of_scenario = [model for model in _models_in(Scenario) if model not in _models_in(Route)]
    parts = ["## Scenario fields", *map(_section, [*of_scenario, Place]), "## Plan fields", *map(_section, of_plan)]
    return {
        DOCS / "formats.md": introduction + "\n\n".join([_MARK, *parts]) + "\n",
        DOCS / "schema" / "scenario.schema.json": _schema(Scenario, {"$schema": {"type": "string"}}),
        DOCS / "schema" / "plan.schema.json": _schema(Plan, {}),
    }


def _schema(model: type[Model], more_properties: dict[str, Any]) -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **model.model_json_schema()}
    schema["properties"] |= more_properties
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


def _models_in(model: type[Model]) -> list[type[Model]]:
    parts = [part for field in model.model_fields.values() if (part := model_in(field.annotation))]
    return list(dict.fromkeys([model, *(inner for part in parts for inner in _models_in(part))]))


def _section(model: type[Model]) -> str:
    has_position = issubclass(model, Place) and model is not Place
    required = model.model_json_schema().get("required", ())
    rows = [
        _row(name, field, name in required)
        for name, field in model.model_fields.items()
        if not (has_position and name in Place.model_fields)
    ]
    text = f"{model.__doc__} It also has the fields of a [Place](#place)." if has_position else model.__doc__
    return "\n".join(
        [f"### {model.__name__}", str(text), "", "| field | unit | default | meaning |", "|---|---|---|---|", *rows]
    )


def _row(name: str, field: FieldInfo, required: bool) -> str:
    unit = field.json_schema_extra.get("unit", "") if isinstance(field.json_schema_extra, dict) else ""
    has_default = not field.is_required() and field.default_factory is None and field.default not in (None, "")
    default = "required" if required else f"`{json.dumps(field.default)}`" if has_default else ""
    meaning = f"{field.title}. {field.description}"
    if part := model_in(field.annotation):
        many = (
            "A list of"
            if "list[" in str(field.annotation)
            else "For each, a"
            if "dict[" in str(field.annotation)
            else "See"
        )
        meaning += f" {many} [{part.__name__}](#{part.__name__.lower()})."
    elif "Literal[" in str(field.annotation) and name != "format":
        choices = str(field.annotation).partition("Literal[")[2].partition("]")[0]
        meaning += " One of " + choices.replace("'", "`") + "."
    return f"| `{name}` | {unit} | {default} | {meaning} |"


if __name__ == "__main__":
    for path, content in generated_files().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(content, encoding="utf-8")

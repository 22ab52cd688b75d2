"""The format's documentation must match the models."""

import json
import re
from pathlib import Path

import jsonschema

import coroute.checker
from coroute import check
from coroute.formats import parse_plan, parse_scenario, plan_data, scenario_data
from docs.generate import DOCS, generated_files


def examples():
    return map(json.loads, re.findall(r"```json\n(.*?)```", (DOCS / "formats.md").read_text("utf-8"), re.DOTALL))


def test_the_field_tables_and_schemas_are_current():
    stale = [path.name for path, content in generated_files().items() if path.read_text("utf-8") != content]
    assert not stale, "run `python docs/generate.py`"


def test_the_example_plan_fits_the_example_scenario_and_both_fit_the_schemas():
    scenario_example, plan_example, *_ = examples()
    scenario = parse_scenario(scenario_example)
    report = check(scenario, parse_plan(plan_example))
    assert (report.violations, report.kpis.served, report.kpis.lost_prizes) == ([], 2, 8)
    documents = {
        "scenario": [scenario_example, scenario_data(scenario)],
        "plan": [plan_example, plan_data(report.plan)],
    }
    for name, versions in documents.items():
        validator = jsonschema.Draft202012Validator(json.loads((DOCS / "schema" / f"{name}.schema.json").read_bytes()))
        assert [error.message for version in versions for error in validator.iter_errors(version)] == []
        assert not validator.is_valid(versions[0] | {"format": 2})


def test_the_example_with_shipments_has_the_figures_that_the_page_gives():
    *_, scenario_example, plan_example = examples()
    report = check(parse_scenario(scenario_example), parse_plan(plan_example))
    assert (report.violations, report.plan.by_carrier) == ([], ["farm"])
    assert (report.kpis.total_cost, report.kpis.profit) == (30, 20)


def test_the_model_page_lists_every_rule_of_the_checker():
    source = "".join(path.read_text("utf-8") for path in Path(coroute.checker.__file__).parent.rglob("*.py"))
    enforced = set(re.findall(r'(?:breaks|Violation)\(\s*(?:[\w.]+, )?"(\w+)"', source))
    table = (DOCS / "model.md").read_text("utf-8").partition("## Rules")[2]
    listed = {code for cell in re.findall(r"^\| (`.*?) \|", table, re.MULTILINE) for code in re.findall(r"\w+", cell)}
    assert listed == enforced

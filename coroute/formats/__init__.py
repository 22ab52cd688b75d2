"""Readers and writers of scenario, plan and benchmark files."""

from coroute.formats.documents import plan_data, scenario_data, to_json
from coroute.formats.files import (
    load,
    load_plan,
    read_file,
    read_plan,
    read_scenario,
    require_writable,
    save,
    write_atomically,
)
from coroute.formats.validation import InvalidDataError, parse_plan, parse_scenario, scenario_problems
from coroute.model.checks.problems import Problem

__all__ = [
    "InvalidDataError",
    "Problem",
    "load",
    "load_plan",
    "parse_plan",
    "parse_scenario",
    "plan_data",
    "read_file",
    "read_plan",
    "read_scenario",
    "require_writable",
    "save",
    "scenario_data",
    "scenario_problems",
    "to_json",
    "write_atomically",
]

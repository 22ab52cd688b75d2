"""What the sources ask of a machine. The calls that Windows lacks altogether are found by mypy."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = SETTINGS["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
NEEDED = [Requirement(text) for text in SETTINGS["project"]["dependencies"]]
OPTIONAL = [Requirement(text) for extra in SETTINGS["project"]["optional-dependencies"].values() for text in extra]
# The first is a part of pydantic, and the second is imported by a module that only a cluster loads.
UNDECLARED = {"pydantic_core", "distributed"}


@pytest.fixture(scope="module")
def sources():
    paths = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    return {path.relative_to(ROOT): ast.parse(path.read_bytes()) for path in paths}


def works_otherwise_on_windows(node):
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str) and bool(
            re.search(r"%-[dmHIMSj]\b|^/(tmp|dev/null)\b|^fork(server)?$", node.value)
        )
    if not isinstance(node, ast.Call):
        return False
    name, keywords = ast.unparse(node.func), {keyword.arg for keyword in node.keywords}
    texts = [part.value for part in node.args if isinstance(part, ast.Constant) and isinstance(part.value, str)]
    modes = [text for text in texts if re.fullmatch(r"[rwaxbt+]+", text)]
    # Scenarios and browsers are opened too, but by an argument that is no mode.
    opens = name == "open" or (name.endswith(".open") and (modes or not node.args))
    is_text = name.endswith((".read_text", ".write_text")) or ("text" in keywords and name.startswith("subprocess."))
    is_text = is_text or (opens and "b" not in "".join(modes))
    return bool(is_text and "encoding" not in keywords) or name.startswith("os.exec") or "preexec_fn" in keywords


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("(folder / name).read_text()", True),
        ("open(path)", True),
        ("path.open('w')", True),
        ("subprocess.run(command, text=True)", True),
        ("os.execv(program, arguments)", True),
        ("f'{day:%-d %b}'", True),
        ("get_context('fork')", True),
        ("path.open('rb'), path.read_text(encoding='utf-8'), workspace.open(entry.id)", False),
    ],
)
def test_the_scan_knows_what_works_otherwise_on_windows(code, found):
    assert any(map(works_otherwise_on_windows, ast.walk(ast.parse(code)))) == found


def test_no_source_leans_on_posix_or_on_the_default_encoding(sources):
    nodes = ((path, node) for path, tree in sources.items() for node in ast.walk(tree))
    assert [f"{path}:{node.lineno}" for path, node in nodes if works_otherwise_on_windows(node)] == []


def test_a_plain_install_brings_whatever_a_module_imports_at_its_top(sources):
    statements = [node for tree in sources.values() for node in tree.body]
    names = [alias.name for node in statements if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in statements if isinstance(node, ast.ImportFrom) and not node.level]
    foreign = {name.partition(".")[0] for name in names} - {*sys.stdlib_module_names, *PACKAGES, *UNDECLARED}
    declared, owners = {canonicalize_name(each.name) for each in NEEDED}, packages_distributions()
    assert [name for name in foreign if declared.isdisjoint(map(canonicalize_name, owners.get(name, [name])))] == []


def test_every_dependency_has_a_lower_bound_and_a_pin_within_its_bounds():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = dict(line.split("==") for line in lines if "==" in line)
    for requirement in NEEDED + OPTIONAL:
        if requirement.name != "coroute":
            assert ">=" in str(requirement.specifier), requirement
            assert pins[requirement.name] in requirement.specifier, requirement

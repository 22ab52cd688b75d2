"""Whatever the manual links to or names must exist."""

import ast
import re
import shlex
from functools import cache
from importlib import import_module
from importlib.util import find_spec

import pytest
from typer.main import get_command

from coroute import samples
from coroute.cli import app
from docs.generate import DOCS

ROOT = DOCS.parent
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
FOLDERS = ("benchmarks", "coroute", "dashboard", "docs", "engine", "maps", "sample_data", "tests")
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@cache
def text(page):
    return page.read_text("utf-8")


def prose(page):
    return FENCED.sub("", text(page))


def code(page):
    """Each span of code in the prose, and each line of a block for the shell."""
    blocks = [body for language, body in FENCED.findall(text(page)) if language in ("", "sh")]
    lines = [line.removeprefix("$ ") for body in blocks for line in body.replace("\\\n", " ").splitlines()]
    return [*re.findall(r"`([^`\n]+)`", prose(page)), *lines]


def links(page):
    return [target for target in re.findall(r"\]\(([^)\s]+)\)", prose(page)) if "://" not in target]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def flags(command):
    return {"--help", *(flag for option in command.params for flag in (*option.opts, *option.secondary_opts))}


def commands(command, path=()):
    yield path, command
    for name, part in getattr(command, "commands", {}).items():
        yield from commands(part, (*path, name))


COMMANDS = dict(commands(get_command(app)))


def faults_in_call(line):
    path, words = (), shlex.split(re.sub(r"[][|]", " ", line), comments=True)[1:]
    while words and hasattr(COMMANDS[path], "commands") and re.fullmatch(r"[a-z][a-z-]*", words[0]):
        path = (*path, words.pop(0))
        if path not in COMMANDS:
            return [path[-1]]
    used = [word.partition("=")[0] for word in words if word.startswith("--")]
    return [flag for flag in used if flag not in flags(COMMANDS[path])]


@each_page
def test_links_lead_to_files_and_headings(page):
    broken = []
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


@each_page
def test_named_files_and_modules_exist(page):
    spans = code(page)
    paths = [span for span in spans if re.fullmatch(rf"({'|'.join(FOLDERS)})/[\w./-]+", span)]
    paths += [path for span in spans for path in re.findall(r"\bpython (\S+\.py)", span)]
    modules = [name for span in spans for name in re.findall(r"python -m ([\w.]+)", span)]
    assert [path for path in paths if not (ROOT / path).exists()] == []
    assert [name for name in modules if name.partition(".")[0] in FOLDERS and not find_spec(name)] == []


@each_page
def test_calls_use_real_commands_and_flags(page):
    calls = [found[1] for span in code(page) if (found := re.fullmatch(r"(?:[A-Z_]+=\S+ )*(coroute .*)", span))]
    assert {call: faults for call in calls if (faults := faults_in_call(call))} == {}


@pytest.mark.parametrize(
    ("call", "faults"),
    [("coroute maps fetch x", ["fetch"]), ("coroute check a b --seconds=3", ["--seconds"]), ("coroute [--port P]", [])],
)
def test_a_wrong_call_is_noticed(call, faults):
    assert faults_in_call(call) == faults


def test_the_flags_in_the_manual_are_those_of_the_command_line():
    real = {flag for command in COMMANDS.values() for flag in flags(command) if flag.startswith("--")}
    spans = [span for page in PAGES if page.name != "benchmarks.md" for span in code(page)]
    alone = {found[0] for span in spans if (found := re.match(r"--[a-z][a-z-]*", span))}
    assert alone - real == set()
    assert real - {flag for span in spans for flag in re.findall(r"--[a-z][a-z-]*", span)} == set()


@each_page
def test_python_examples_import_what_exists(page):
    trees = [ast.parse(body) for language, body in FENCED.findall(text(page)) if language == "python"]
    imports = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    names = [(node.module, alias.name) for node in imports for alias in node.names]
    assert [(module, name) for module, name in names if not hasattr(import_module(module), name)] == []


def test_every_page_picture_and_sample_can_be_found():
    assert {f"docs/{page.name}" for page in PAGES[1:]} - set(links(PAGES[0])) == set()
    shown = {link.rpartition("/")[2] for page in PAGES for link in links(page)}
    assert {picture.name for picture in (DOCS / "images").iterdir()} - shown == set()
    listed = re.findall(r"^\| `([\w-]+)\.json`", text(DOCS / "samples.md"), re.MULTILINE)
    assert sorted(listed) == sorted(sample.id for sample in samples.list_samples())

"""Text for the terminal."""

import re

import typer

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def harmless(text: str) -> str:
    """A name in a file could otherwise move the cursor, or rewrite what was printed before it."""
    return _CONTROLS.sub("?", text)


def say(text: str, *, err: bool = False) -> None:
    typer.echo(harmless(text), err=err)

"""The web application: the Streamlit page, and the files and data that its maps fetch."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st

from coroute import jobs
from coroute.cli.access import Access
from coroute.failures import OWN_FAULT, explain
from dashboard import progress, shelf
from dashboard.gate import guards
from dashboard.map import ROUTES as MAP_ROUTES
from dashboard.playback import ROUTES as PLAYBACK_ROUTES
from dashboard.text import plain


@asynccontextmanager
async def _lifespan(_app: st.App) -> AsyncIterator[None]:
    jobs.compile_ahead()
    try:
        yield
    finally:
        jobs.stop_all()


def _apologise(error: Exception) -> bool:
    if (words := explain(error)) is not None:
        st.error(plain(words))
    else:
        logging.getLogger(__name__).error("The page failed", exc_info=error)
        st.error(OWN_FAULT)
    return True


def build_app(access: Access, port: int) -> st.App:
    return st.App(
        Path(__file__).with_name("app.py"),
        routes=[shelf.ROUTE, progress.ROUTE, *MAP_ROUTES, *PLAYBACK_ROUTES],
        middleware=guards(access, port),
        lifespan=_lifespan,
        on_script_error=_apologise,
    )

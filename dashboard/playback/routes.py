"""The player's page and deck.gl, served as files, so that the browser fetches the 5 MB script once."""

from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, Response
from starlette.routing import Route

from coroute.drawing import player

PAGE_URL = "/coroute/playback/page"
_DECK_URL = "/coroute/playback/deck.js"

_LOADER = """
const root = document.getElementById("player");
const query = new URLSearchParams(location.search);
const fetchJson = async (part) => {
  const response = await fetch(query.get(part), { mode: "same-origin" });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
};
Promise.all(["scene", "scenery"].map(fetchJson)).then(
  ([scene, scenery]) => {
    root.replaceChildren();
    startPlayer(root, scene, scenery, { presenting: query.has("presenting"), autoplay: true });
  },
  () => (root.firstChild.textContent = "The playback could not be loaded. Refresh the page."),
);
"""


async def _page(_request: Request) -> Response:
    return HTMLResponse(
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>Playback</title>'
        f"<style>body {{ margin: 0 }} #player {{ height: 100vh; border-radius: 8px }} {player.STYLE}</style>"
        '<div id="player" class="coroute-player"><p class="notice">Loading the playback…</p></div>'
        f'<script src="{_DECK_URL}"></script><script>(() => {{{player.SCRIPT}{_LOADER}}})()</script></html>'
    )


async def _deck(_request: Request) -> Response:
    return FileResponse(player.deck_script(), media_type="text/javascript", headers={"Cache-Control": "max-age=86400"})


ROUTES = [Route(PAGE_URL, _page), Route(_DECK_URL, _deck)]

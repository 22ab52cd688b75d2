"""The Playback view: the shared player in a frame of its own, which reruns leave alone."""

from dashboard.playback.routes import ROUTES
from dashboard.playback.view import show_playback

__all__ = ["ROUTES", "show_playback"]

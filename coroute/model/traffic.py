"""How the streets differ from their usual state."""

from coroute.model.fields import Model


class Traffic(Model):
    """The day's traffic."""

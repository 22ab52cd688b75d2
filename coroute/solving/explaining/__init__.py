"""Why an order is left out, or a helper unused."""

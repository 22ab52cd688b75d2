"""From a graph of streets to arrays, and from an address to a position on them."""

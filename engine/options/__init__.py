"""The ways of serving a customer. Each prices its insertions as offers, and applies the one that wins."""

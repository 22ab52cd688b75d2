"""The options in which a helper, or the driver on foot, serves the customer."""

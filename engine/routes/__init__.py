"""One route: how it is edited, measured, timed and priced."""

"""From a study's question to the cases that answer it."""

"""Checks that span several fields, and the words for what is wrong."""

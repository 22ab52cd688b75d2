"""Readers and writers of scenario, plan and benchmark files."""

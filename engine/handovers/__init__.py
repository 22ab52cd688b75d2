"""Loads and helpers that change vehicle, which makes one route's times depend on another's."""

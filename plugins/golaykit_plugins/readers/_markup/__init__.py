"""Markup, taken off by its own parser before any value is read."""

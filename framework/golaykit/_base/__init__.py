"""Errors, limits and services that every other layer uses."""

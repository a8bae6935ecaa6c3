"""Triggered captures: one trace for each burst that was sent, so that no search is needed."""

"""Proofs and measurements of codes."""

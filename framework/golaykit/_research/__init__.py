"""Formulas, equivalence, counts and distances."""

"""Integers, fields, typed expressions, and the two checked tables: matrix and sequence."""

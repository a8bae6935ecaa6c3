"""Proofs of codes and values, and their PMEPR."""

"""Tools for the authors of plugins: scaffolds and conformance checks."""

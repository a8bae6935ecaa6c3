"""The `Code` interface and the constructions behind it."""

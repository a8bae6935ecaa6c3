"""Python programs, read with `ast`."""

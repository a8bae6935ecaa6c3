"""The commands `encode` and `decode`."""

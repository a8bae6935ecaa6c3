"""Finding a construction for a size, a length and an alphabet."""

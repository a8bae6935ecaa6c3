"""Options: declaring them, and the one checker of their values."""

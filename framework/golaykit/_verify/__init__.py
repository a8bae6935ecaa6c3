"""The verdict on the sequences in somebody's files."""

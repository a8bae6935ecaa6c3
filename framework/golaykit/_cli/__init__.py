"""The command line: its group, what commands share, and one module for each command of the core."""

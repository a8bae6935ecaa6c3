"""The main task: from a config to checked files and their record."""

"""The command line: one module a verb, which only parses and prints."""

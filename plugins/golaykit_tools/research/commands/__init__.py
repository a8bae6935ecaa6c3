"""One module for each command. It parses the arguments and prints the result."""

"""From a file to its matrices or its sets of sequences, through the reader plugins."""

"""Reading what users saved, and writing files whole or not at all."""

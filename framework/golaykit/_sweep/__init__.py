"""`golaykit sweep`: a grid over config keys, and samples of a codebook."""

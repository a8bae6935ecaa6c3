"""The OFDM codebook: indexing, encoding and decoding."""

"""The correlator: the FFT for any sequences, and a network of adders for a code with stages."""

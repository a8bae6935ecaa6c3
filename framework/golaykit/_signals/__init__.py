"""Waveforms, recordings, synchronization and the correlator."""

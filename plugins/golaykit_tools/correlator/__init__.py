"""The correlator: the FFT for any sequences, and a network of adders for a code with stages."""

# For the other tools.
from golaykit_tools.correlator.results import empty_result

__all__ = ["empty_result"]

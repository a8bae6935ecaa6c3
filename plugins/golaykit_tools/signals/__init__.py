"""A code as samples, its ambiguity function, and the signal processing that tools share."""

from typing import TYPE_CHECKING

from golaykit.toolkit import lazy_names

# For the other tools.
_NAMES_OF = {
    ".ambiguity": ("Surface",),
    ".carrier": ("envelope", "mix", "phasors"),
    ".resampling": ("Resampler", "margin", "resample"),
    ".search": ("MatchedFilters", "moving_sum", "peak_offset", "power"),
    ".train": ("PulseTrain", "bursts_of"),
}

if TYPE_CHECKING:
    from golaykit_tools.signals.ambiguity import Surface
    from golaykit_tools.signals.carrier import envelope, mix, phasors
    from golaykit_tools.signals.resampling import Resampler, margin, resample
    from golaykit_tools.signals.search import MatchedFilters, moving_sum, peak_offset, power
    from golaykit_tools.signals.train import PulseTrain, bursts_of
else:
    __getattr__ = lazy_names(__name__, _NAMES_OF)

__all__ = [
    "MatchedFilters",
    "PulseTrain",
    "Resampler",
    "Surface",
    "bursts_of",
    "envelope",
    "margin",
    "mix",
    "moving_sum",
    "peak_offset",
    "phasors",
    "power",
    "resample",
]

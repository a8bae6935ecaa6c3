"""Figures of merit for `golaykit sweep`."""

from golaykit import hookimpl
from golaykit_plugins.scores.doppler import DopplerTolerance
from golaykit_plugins.scores.pmepr import Pmepr
from golaykit_plugins.scores.side_lobes import MeritFactor, PeakSidelobe


@hookimpl
def golaykit_scores() -> dict[str, type]:
    return {
        "pmepr": Pmepr,
        "peak_sidelobe": PeakSidelobe,
        "merit_factor": MeritFactor,
        "doppler_tolerance": DopplerTolerance,
    }

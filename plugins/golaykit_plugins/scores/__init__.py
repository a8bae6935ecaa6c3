"""Figures of merit for `golaykit sweep`."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

_CLASSES = {
    "pmepr": "pmepr.Pmepr",
    "peak_sidelobe": "side_lobes.PeakSidelobe",
    "merit_factor": "side_lobes.MeritFactor",
    "doppler_tolerance": "doppler.DopplerTolerance",
}


@hookimpl
def golaykit_scores() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)

"""Pictures of codes and measurements. Each function takes and returns matplotlib axes.

They need the extra `golaykit[plot]`. Without axes, a function opens a new pyplot figure.
"""

from golaykit_tools.plot import (
    ambiguity,
    beam,
    correlation,
    cross_correlation,
    envelope,
    image,
    response,
    save,
)

__all__ = [
    "ambiguity",
    "beam",
    "correlation",
    "cross_correlation",
    "envelope",
    "image",
    "response",
    "save",
]

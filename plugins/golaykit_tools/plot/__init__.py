"""Pictures of codes and measurements. `golaykit.plot` gives most of these names to programs."""

from golaykit_tools.plot._ambiguity import ambiguity
from golaykit_tools.plot._beam import beam
from golaykit_tools.plot._canvas import save
from golaykit_tools.plot._correlations import correlation, cross_correlation
from golaykit_tools.plot._envelope import envelope
from golaykit_tools.plot._image import image
from golaykit_tools.plot._response import floor_of, frequency_response, otdr, response

__all__ = [
    "ambiguity",
    "beam",
    "correlation",
    "cross_correlation",
    "envelope",
    "floor_of",
    "frequency_response",
    "image",
    "otdr",
    "response",
    "save",
]

"""Pictures of codes and measurements. Each function takes and returns matplotlib axes.

They need the extra `golaykit[plot]`. Without axes, a function opens a new pyplot figure.
"""

from golaykit.plot._ambiguity import ambiguity
from golaykit.plot._canvas import save
from golaykit.plot._correlations import correlation, cross_correlation
from golaykit.plot._envelope import envelope
from golaykit.plot._response import response

__all__ = ["ambiguity", "correlation", "cross_correlation", "envelope", "response", "save"]

"""Permutations of a link's rows and columns."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

_CLASSES = {
    "affine": "affine.Affine",
    "dickson": "dickson.Dickson",
    "gbf": "gbf.Gbf",
    "identity": "plain.Identity",
    "linearized": "linearized.Linearized",
    "monomial": "monomial.Monomial",
    "polynomial": "polynomial.Polynomial",
    "random": "plain.Random",
    "table": "plain.Table",
}
# These keep their names against an outside plugin. Never add to them.
_RESERVED_NAMES = "affine dickson gbf identity linearized monomial polynomial random table"


@hookimpl
def golaykit_permutation_sources() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)

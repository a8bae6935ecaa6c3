"""Constructions: each gives a whole code."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

# `design` asks in this order. The sum comes early because it repeats no member.
_CLASSES = {
    "chain": "chain.Chain",
    "matrix": "matrix.Matrix",
    "golay": "golay.Golay",
    "table": "table.Table",
    "triad": "triad.Triad",
    "mate": "mate.Mate",
    "base-sequences": "base_sequences.BaseSequences",
    "turyn-type": "turyn_type.TurynType",
    "sum": "sum.Sum",
    "union": "union.Union",
    "product": "product.Product",
    "doubling": "doubling.Doubling",
    "scale": "scale.Scale",
    "concatenate": "concatenate.Concatenate",
    "yang": "yang.Yang",
    "delays-and-weights": "delays_and_weights.DelaysAndWeights",
    "ieee-802.11ay": "ieee_802_11ay.Ieee80211ay",
    "golay-array": "golay_array.GolayArray",
    "array": "array.Array",
    "free-phases": "free_phases.FreePhases",
    "sector": "sector.Sector",
    "file": "file.File",
    "z-complementary": "z_complementary.ZComplementary",
    "z-pair": "z_pair.ZPair",
    "zcz": "zcz.Zcz",
}


@hookimpl
def golaykit_constructions() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)

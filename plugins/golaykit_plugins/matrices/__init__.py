"""Butson-Hadamard matrices."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

# `design` asks in this order, so the plainest and quickest matrices come first.
_CLASSES = {
    "dft": "dft.Dft",
    "hadamard": "hadamard.Hadamard",
    "field-hadamard": "field_hadamard.FieldHadamard",
    "kronecker": "kronecker.Kronecker",
    "conference": "conference.Conference",
    "file": "file.File",
    "goethals-seidel": "goethals_seidel.GoethalsSeidel",
    "miyamoto": "miyamoto.Miyamoto",
    "odd-square": "odd_square.OddSquare",
    "paley": "paley.Paley",
    "scarpis": "scarpis.Scarpis",
    "small-butson": "small_butson.SmallButson",
    "switched": "switched.Switched",
    "t-sequences": "t_sequences.TSequences",
    "table": "table.Table",
    "twice-prime": "twice_prime.TwicePrime",
    "two-circulant": "two_circulant.TwoCirculant",
}
# These keep their names against an outside plugin. Never add to them.
_RESERVED_NAMES = "dft field-hadamard file kronecker paley table"


@hookimpl
def golaykit_matrix_sources() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)

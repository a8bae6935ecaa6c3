"""Butson-Hadamard matrices."""

from collections.abc import Mapping

from golaykit import hookimpl
from golaykit_plugins._lazy import LazyClasses

_CLASSES = {
    "conference": "conference.Conference",
    "dft": "dft.Dft",
    "field-hadamard": "field_hadamard.FieldHadamard",
    "file": "file.File",
    "goethals-seidel": "goethals_seidel.GoethalsSeidel",
    "hadamard": "hadamard.Hadamard",
    "kronecker": "kronecker.Kronecker",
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


@hookimpl
def golaykit_matrix_sources() -> Mapping[str, type]:
    return LazyClasses(__name__, _CLASSES)

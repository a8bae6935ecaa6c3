"""Butson-Hadamard matrices."""

from golaykit import hookimpl
from golaykit_plugins.matrices.conference import Conference
from golaykit_plugins.matrices.dft import Dft
from golaykit_plugins.matrices.field_hadamard import FieldHadamard
from golaykit_plugins.matrices.file import File
from golaykit_plugins.matrices.goethals_seidel import GoethalsSeidel
from golaykit_plugins.matrices.hadamard import Hadamard
from golaykit_plugins.matrices.kronecker import Kronecker
from golaykit_plugins.matrices.miyamoto import Miyamoto
from golaykit_plugins.matrices.odd_square import OddSquare
from golaykit_plugins.matrices.paley import Paley
from golaykit_plugins.matrices.scarpis import Scarpis
from golaykit_plugins.matrices.small_butson import SmallButson
from golaykit_plugins.matrices.switched import Switched
from golaykit_plugins.matrices.t_sequences import TSequences
from golaykit_plugins.matrices.table import Table
from golaykit_plugins.matrices.twice_prime import TwicePrime
from golaykit_plugins.matrices.two_circulant import TwoCirculant


@hookimpl
def golaykit_matrix_sources() -> dict[str, type]:
    return {
        "conference": Conference,
        "dft": Dft,
        "field-hadamard": FieldHadamard,
        "file": File,
        "goethals-seidel": GoethalsSeidel,
        "hadamard": Hadamard,
        "kronecker": Kronecker,
        "miyamoto": Miyamoto,
        "odd-square": OddSquare,
        "paley": Paley,
        "scarpis": Scarpis,
        "small-butson": SmallButson,
        "switched": Switched,
        "t-sequences": TSequences,
        "table": Table,
        "twice-prime": TwicePrime,
        "two-circulant": TwoCirculant,
    }

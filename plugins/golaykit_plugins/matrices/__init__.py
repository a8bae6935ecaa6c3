"""Butson-Hadamard matrices."""

from golaykit import hookimpl
from golaykit_plugins.matrices.dft import Dft
from golaykit_plugins.matrices.field_hadamard import FieldHadamard
from golaykit_plugins.matrices.file import File
from golaykit_plugins.matrices.kronecker import Kronecker
from golaykit_plugins.matrices.paley import Paley
from golaykit_plugins.matrices.table import Table


@hookimpl
def golaykit_matrix_sources() -> dict[str, type]:
    return {
        "dft": Dft,
        "field-hadamard": FieldHadamard,
        "file": File,
        "kronecker": Kronecker,
        "paley": Paley,
        "table": Table,
    }

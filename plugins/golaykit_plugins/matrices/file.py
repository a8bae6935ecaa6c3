"""The `file` matrix."""

from pathlib import Path

import attrs

import golaykit
from golaykit import ButsonMatrix, option


@attrs.frozen
class File:
    """A matrix from a text, CSV, NumPy, MATLAB or JSON file: signs, complex values or exponents."""

    path: Path = option("The file, relative to the config.", example="hadamard-12.txt")
    index: int | None = option("Which of several matrices, from 0.", default=None, minimum=0)
    q: int | None = option(
        "The alphabet size; inferred where only one reading is Butson.", default=None, minimum=2
    )

    def matrix(self) -> ButsonMatrix:
        # Named here, not imported above, so that only runs that read a file load the reader.
        return golaykit.read_matrix(self.path, self.index, self.q)

"""The `goethals-seidel` matrix."""

import re
from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Construction, GolaykitError, Request, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices._parts import first_set, real_signs
from golaykit_plugins.seeds.tables import Signs, as_signs, read_table


@attrs.frozen
class GoethalsSeidel:
    """A Hadamard matrix of order 4n or 4n + 4 from four rows of n signs.

    If the periodic autocorrelations of the rows sum to 0, as those of every binary complementary
    set of four do, the Goethals-Seidel array has the order 4n. If they sum to -4, the array gets a
    border, and the order is 4n + 4.
    """

    rows: list[str] | Construction = option(
        "Four strings of + and -, or a construction that gives a binary set of four.",
        example=["+++", "+--", "+--", "+--"],
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        length, rest = divmod(request.size, 4)
        if rest == 0 and accepts(request, 2):
            if length in read_table("periodic_rows"):
                yield {"rows": list(read_table("periodic_rows")[length])}
            if length > 1:
                yield {"rows": Request(4, length, q=2)}

    def matrix(self) -> ButsonMatrix:
        if isinstance(self.rows, list):
            rows = _typed_rows(self.rows)
        else:
            rows = real_signs(*first_set(self.rows, size=4, longest=1024), key="rows")
        if _correlation_sum(rows) == 0:
            return ButsonMatrix(goethals_seidel_array(rows[:, None]) < 0, q=2)
        return ButsonMatrix(_bordered(rows) < 0, q=2)


def goethals_seidel_array(rows: Signs) -> Signs:
    """The array of four rows over the group Z_t x Z_w, given with the shape (4, t, w)."""
    _, t, w = rows.shape
    x, v = np.indices((t, w)).reshape(2, -1)
    a = rows[0][(x - x[:, None]) % t, (v - v[:, None]) % w]
    sums = (x + x[:, None]) % t, (v + v[:, None]) % w
    b, c, d = (row[-sums[0], -sums[1]] for row in rows[1:])
    bt, ct, dt = (row[sums] for row in rows[1:])
    return np.block([[a, b, c, d], [-b, a, dt, -ct], [-c, -dt, a, bt], [-d, ct, -bt, a]])


def _bordered(rows: Signs) -> Signs:
    # Autocorrelations that sum to -4 force the row sums +-2, 0, 0, 0. The border needs +2 first.
    sums = rows.sum(axis=1)
    rows = np.roll(rows, -int(np.abs(sums).argmax()), axis=0) * np.int8(sums.sum() // 2)
    sylvester = np.kron([[1, 1], [1, -1]], [[1, 1], [1, -1]])
    w = 1 - 2 * np.eye(4, dtype=np.int8)
    top = np.repeat(-sylvester @ w // 2, rows.shape[1], axis=1)
    left = np.repeat(w, rows.shape[1], axis=0)
    return np.block([[sylvester, top], [left, goethals_seidel_array(rows[:, None])]])


def _typed_rows(texts: list[str]) -> Signs:
    if len(texts) != 4:
        raise GolaykitError(f"needs four rows, not {len(texts)}", key="rows")
    # Rows copied from a paper come in groups, and with its own minus sign.
    rows = ["".join(text.split()).replace("\N{MINUS SIGN}", "-") for text in texts]
    for place, row in enumerate(rows):
        key = f"rows[{place}]"
        if stray := re.search(r"[^+-]", row):
            cause = f"entry {stray.start()} is {stray[0]!r}; write each entry as + or -"
            raise GolaykitError(cause, key=key)
        if not row:
            raise GolaykitError("is empty; write each entry as + or -", key=key)
        if len(row) != len(rows[0]):
            raise GolaykitError(f"has {len(row)} entries, but rows[0] has {len(rows[0])}", key=key)
    require_order(4 * len(rows[0]), 1, "rows")
    return np.array(as_signs(rows))


def _correlation_sum(rows: Signs) -> int:
    """What the periodic autocorrelations sum to at every shift but 0: either 0 or -4."""
    sums = [int((rows * np.roll(rows, shift, axis=1)).sum()) for shift in range(1, rows.shape[1])]
    expected = -4 if sums.count(-4) > sums.count(0) else 0
    for shift, found in enumerate(sums, 1):
        if found != expected:
            raise GolaykitError(
                f"the periodic autocorrelations sum to {found} at shift {shift}; they must sum "
                "to 0 at every shift, or to -4 at every shift for the bordered array",
                key="rows",
            )
    return expected

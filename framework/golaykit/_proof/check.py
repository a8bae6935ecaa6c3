"""The check that a code passes before it is written: the proof where that fits, else one pass."""

from __future__ import annotations

import hashlib
import math

import attrs
import numpy as np

from golaykit._algebra.roots import conjugate_exponents
from golaykit._base import limits
from golaykit._base.arrays import IntArray
from golaykit._base.errors import CheckFailedError
from golaykit._base.progress import track
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._codes.inspection import batches, proof_set
from golaykit._codes.views import View
from golaykit._proof.one_pass import OnePass
from golaykit._proof.phases import prove_code
from golaykit._proof.verification import Verification


@attrs.frozen
class Checked:
    """A code that passed its check."""

    code: Code
    """Gives the very symbols that were checked."""
    verification: Verification
    sha256: str
    """Of all phases in order, as little-endian integers of the code's dtype."""


class FalseClaimError(CheckFailedError):
    """A code does not have the property that it claims."""

    def __init__(self, verification: Verification) -> None:
        super().__init__(f"nothing was written: {verification}")
        self.verification = verification


def check(code: Code) -> Checked:
    """Check a code as a run does, or raise `CheckFailedError`.

    The result has the `code` whose symbols were checked, the `verification`, and the `sha256` that
    a run record holds.
    """
    whole = proof_set(code)
    symbols = math.prod(whole.shape)
    work = symbols * len(conjugate_exponents(code.q))
    # No other claim has an identity to test in one pass, so such a code is proved or refused.
    large = symbols > limits.RUN_PROOF_SYMBOLS or work > limits.RUN_PROOF_WORK
    if large and code.claim in (None, Claim()):
        checked = _check_in_one_pass(code, whole)
    else:
        verification = prove_code(code)
        digest = hashlib.sha256(_little_endian(code.phases).data).hexdigest()
        checked = Checked(code, verification, digest)
    if not checked.verification.ok:
        raise FalseClaimError(checked.verification)
    return checked


def _check_in_one_pass(code: Code, whole: Code) -> Checked:
    one_pass = OnePass(whole.grid, code.q)
    digest = hashlib.sha256()
    guarded = _Guarded(code)
    with track("Checking", math.prod(whole.shape)) as advance:
        for rows, members, start, batch in batches(whole):
            one_pass.add(rows, members, start, batch)
            advance(batch.size)
            if whole is not code:
                if members.start > 0:
                    continue
                members, batch = range(1), batch[:, :1]
            digest.update(_little_endian(batch).data)
            guarded.remember(rows, members, start, batch)
    return Checked(guarded, one_pass.verdict(code.shape), digest.hexdigest())


def _little_endian(phases: IntArray) -> IntArray:
    return np.ascontiguousarray(phases, phases.dtype.newbyteorder("<"))


class _Guarded(View):
    """A code computed again for writing, whose blocks must equal those that were checked."""

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self._checksums: dict[int, tuple[int, IntArray]] = {}

    def remember(self, rows: range, members: range, start: int, batch: IntArray) -> None:
        if start not in self._checksums:
            self._checksums[start] = batch.shape[-1], np.zeros(self.grid[:2], np.uint64)
        self._checksums[start][1][np.ix_(rows, members)] = _checksums(batch)

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        batch = super()._read(rows, members, start, stop)
        width, expected = self._checksums.get(start, (0, None))
        if expected is None or width != stop - start:
            return batch
        if not np.array_equal(expected[np.ix_(rows, members)], _checksums(batch)):
            raise CheckFailedError("nothing was written: a block changed after its check")
        return batch


def _checksums(batch: IntArray) -> IntArray:
    """For each member, the sum of its bytes taken eight at a time: any one change shows."""
    octets = np.ascontiguousarray(batch).view(np.uint8)
    whole = octets.shape[-1] // 8 * 8
    tail = octets[..., whole:].sum(axis=-1, dtype=np.uint64)
    return octets[..., :whole].view(np.uint64).sum(axis=-1) + tail

"""A code as samples: bursts of shaped pulses, with guards between them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from golaykit import Code, GolaykitError, Waveform, unit_roots
from golaykit.toolkit import Array, FloatArray, brief, limits, track
from golaykit_tools.signals.carrier import mix

MAX_BURSTS = 2**24
_PIECE_SAMPLES = 2**18
_KEPT_SAMPLES = 2**21


class PulseTrain:
    """The samples that send a code, computed block by block. Each row of the code has its own.

    No sample is larger than ``10 ** (-backoff_db / 20)``, and all rows have the same gain.

    Parameters
    ----------
    code : Code
    waveform : Waveform

    Attributes
    ----------
    length : int
        The number of samples in one row, guards included.
    burst_length : int
        The number of samples in one burst, the tails of its pulses included.
    period : int
        The number of samples from one burst to the next.
    members : ndarray of int
        The member that each burst sends.
    is_real : bool
        True for a binary code, and on a carrier.

    Examples
    --------
    >>> import golaykit
    >>> pair = golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
    >>> golaykit.PulseTrain(pair, golaykit.Waveform(guard=1)).samples().tolist()
    [[1.0, 1.0, 0.0, 1.0, -1.0, 0.0]]
    """

    def __init__(self, code: Code, waveform: Waveform) -> None:
        for key, value, kind in (("code", code, Code), ("waveform", waveform, Waveform)):
            if not isinstance(value, kind):
                cause = f"must be a golaykit.{kind.__name__}, not {brief(value)}"
                raise GolaykitError(cause, key=key)
        if waveform.unipolar and code.q != 2:
            raise GolaykitError(f"a unipolar waveform needs a binary code, not q = {code.q}")
        self.code, self.waveform = code, waveform
        self._parts = 2 if waveform.unipolar else 1
        bursts = waveform.repeats * code.grid[1] * self._parts
        limits.refuse_above(MAX_BURSTS, bursts, "the number of bursts")
        self.burst_length = (code.length - 1) * waveform.samples_per_chip + len(_pulse(waveform))
        self.period = self.burst_length + waveform.guard
        self.length = bursts * self.period
        self.members = np.repeat(waveform.schedule(code.grid[1]), self._parts)
        self.is_real = code.q == 2 or waveform.carrier is not None

    def samples(self) -> Array:
        """All samples at once.

        Returns
        -------
        ndarray, shape (rows, length)
            Real or complex, as `is_real` says.

        Examples
        --------
        >>> import golaykit
        >>> pair = golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
        >>> golaykit.PulseTrain(pair, golaykit.Waveform(unipolar=True)).samples().tolist()
        [[1.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0]]
        """
        what, advice = "the number of samples to hold in memory", "stream them with blocks()"
        limit = limits.SYMBOLS_IN_MEMORY // 16
        limits.refuse_above(limit, self.code.grid[0] * self.length, what, advice=advice)
        return np.concatenate(list(self.blocks()), axis=1)

    def blocks(self, rows: Sequence[int] | None = None) -> Iterator[Array]:
        """Stream the samples in order, in bounded memory.

        Parameters
        ----------
        rows : sequence of int, optional
            By default, all rows.

        Yields
        ------
        ndarray, shape (rows, n)
            Do not change it: it may be yielded again.

        Examples
        --------
        >>> import golaykit
        >>> train = golaykit.PulseTrain(golaykit.build({"golay": {"length": 10}}), Waveform())
        >>> sum(block.shape[1] for block in train.blocks([1]))
        20
        """
        rows = range(self.code.grid[0]) if rows is None else rows
        step = max(1, _PIECE_SAMPLES // max(len(rows), 1))
        guard = self.waveform.guard
        zeros = np.zeros((len(rows), min(guard, step)), float if self.is_real else complex)
        fits = len(rows) * self.code.grid[1] * self._parts * self.burst_length <= _KEPT_SAMPLES
        kept: dict[tuple[int, int], list[Array]] = {}
        with track("Writing", len(self.members)) as advance:
            for number, member in enumerate(self.members.tolist()):
                which = (member, number % self._parts)
                pieces = _burst(self.code, self.waveform, rows, *which, step)
                if fits and which not in kept:
                    kept[which] = list(pieces)
                yield from kept.get(which, pieces)
                for done in range(0, guard, step):
                    yield zeros[:, : guard - done]
                advance(1)


def _burst(
    code: Code, waveform: Waveform, rows: Sequence[int], member: int, part: int, step: int
) -> Iterator[Array]:
    """One burst, in pieces of about `step` samples."""
    length, per_chip, pulse = code.length, waveform.samples_per_chip, _pulse(waveform)
    values: Array = np.array([1.0, -1.0]) if code.q == 2 else unit_roots(code.q)
    if waveform.unipolar:
        values = np.eye(2)[part]
    # Line k holds the part of a pulse that falls k chips after its start.
    lines = np.pad(pulse, (0, -len(pulse) % per_chip)).reshape(-1, per_chip)
    tail, chips_at_once = len(lines) - 1, max(1, step // per_chip)
    for start in range(0, length + tail, chips_at_once):
        stop = min(start + chips_at_once, length + tail)
        first, last = max(start - tail, 0), min(stop, length)
        chips = values[code.block(rows, [member], first, last)[:, 0]]
        chips = np.pad(chips, ((0, 0), (first - (start - tail), stop - last)))
        shaped = np.zeros((len(rows), stop - start, per_chip), chips.dtype)
        for age, line in enumerate(lines):
            shaped += chips[:, tail - age : chips.shape[1] - age, None] * line
        samples = shaped.reshape(len(rows), -1)[:, : (length - 1 - start) * per_chip + len(pulse)]
        if waveform.carrier and waveform.sample_rate:
            frequency = waveform.carrier / waveform.sample_rate
            samples = mix(samples, frequency, start * per_chip).real
        yield samples


def bursts_of(train: PulseTrain) -> Array:
    """The burst of each member, (rows, members, n). If unipolar, its first minus its second."""
    rows, members, _ = train.code.grid

    def whole(member: int, part: int) -> Array:
        step = max(1, _PIECE_SAMPLES // rows)
        return np.concatenate(
            list(_burst(train.code, train.waveform, range(rows), member, part, step)), axis=1
        )

    if train.waveform.unipolar:
        return np.stack([whole(v, 0) - whole(v, 1) for v in range(members)], axis=1)
    return np.stack([whole(v, 0) for v in range(members)], axis=1)


def _pulse(waveform: Waveform) -> FloatArray:
    """One chip's pulse, scaled so that no sum of such pulses passes the back-off."""
    per_chip, peak = waveform.samples_per_chip, 10 ** (-waveform.backoff_db / 20)
    if waveform.rolloff is None:
        return np.full(per_chip, peak)
    # The tails last longer the smaller the roll-off is.
    reach = max(8, math.ceil(2 / max(waveform.rolloff, 1 / 32)))
    times = np.arange(-reach * per_chip, reach * per_chip + 1) / per_chip
    pulse = _root_raised_cosine(times, waveform.rolloff)
    worst = max(np.abs(pulse[phase::per_chip]).sum() for phase in range(per_chip))
    return pulse * (peak / worst)


def _root_raised_cosine(times: FloatArray, rolloff: float) -> FloatArray:
    """The pulse at `times`, in chips. Written with sincs, the formula has no 0 / 0."""
    flat = (1 - rolloff) * np.sinc((1 - rolloff) * times)
    edges = sum(
        np.sinc(rolloff * times + quarter) * np.cos(np.pi * (times + quarter))
        for quarter in (0.25, -0.25)
    )
    return flat + rolloff * edges

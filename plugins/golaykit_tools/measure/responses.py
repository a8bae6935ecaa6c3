"""From slots to responses: for the mean of triggered shots, and for each repeat by itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import attrs
import numpy as np

import golaykit
from golaykit.toolkit import Array, share
from golaykit_tools.correlator import empty_result
from golaykit_tools.measure.estimator import MAX_CUT_ITERATIONS, Estimator
from golaykit_tools.measure.transmission import Transmission

_CHUNK_SAMPLES = 2**17


class Sets(NamedTuple):
    """Some whole sets of slots, of some receivers."""

    sets: range
    receivers: range
    slots: Array
    """(sets, slots of a set, receivers, samples), with no DC."""


class Division(NamedTuple):
    """How to divide the pulse out."""

    cutoff: float
    trusted: Array | None = None
    """The samples to fit, (receivers, samples). With it, echoes may run on after the slots end."""


def divided(sent: Transmission, slots: Array, taps: int, how: Division) -> Array:
    """The responses (rows, transmitters, taps) that best explain `slots` (rows, members, n)."""
    count, length, is_complex = slots.shape[-1], sent.burst_length, slots.dtype.kind == "c"
    width = count if how.trusted is None else count + length - 1
    estimator = Estimator(sent, is_complex, width)
    out = np.empty((len(slots), len(sent.bursts), taps), complex if is_complex else float)
    step = max(1, _CHUNK_SAMPLES // (slots.shape[1] * width))

    def work(first: int, last: int) -> None:
        for start in range(first * step, last * step, step):
            rows = slice(start, start + step)
            values, trust = slots[rows].astype(out.dtype), None
            if how.trusted is not None:
                values *= how.trusted[rows, None]
                trust = np.pad(how.trusted[rows, None], ((0, 0), (0, 0), (0, length - 1))) * 1.0
            matched = estimator.matched(values, width - length + 1)
            out[rows] = estimator.solved(matched, how.cutoff, trust, MAX_CUT_ITERATIONS)[..., :taps]

    share(work, -(-len(slots) // step))
    return out


def by_row(sent: Transmission, sets: range, slots: Array) -> Iterator[tuple[int, range, Array]]:
    """Each run of sets that send one row of the code: its number, the sets, and their slots.

    The slots of each set, (sets, slots, ...), are put in the order of the members.
    """
    members = sent.members.reshape(-1, sent.set_size)[sets.start : sets.stop]
    if (np.diff(members) < 0).any():
        slots = slots[np.arange(len(sets))[:, None], members.argsort(axis=1)]
    rows = members[:, 0] // sent.set_size
    for first, last in pairwise([0, *np.flatnonzero(np.diff(rows)) + 1, len(rows)]):
        yield int(rows[first]), sets[first:last], slots[first:last]


def each_response(
    sent: Transmission, blocks: Iterable[Sets], receivers: int, taps: int, how: Division | None
) -> Array:
    """(repeats, receivers, transmitters, taps). Without `how`, the pulse stays in."""
    shape, out = (len(sent.members) // sent.set_size, receivers, len(sent.bursts), taps), None
    for block in blocks:
        out = empty_result(shape, block.slots.dtype) if out is None else out
        for row, sets, slots in by_row(sent, block.sets, block.slots):
            own, group = how, block.receivers
            if how and how.trusted is not None:
                own = how._replace(trusted=np.tile(how.trusted[group], (len(sets), 1)))
            target = out[sets.start : sets.stop, group.start : group.stop]
            _fill(sent, row, slots.swapaxes(1, 2), own, target)
    assert out is not None
    return out


def _fill(sent: Transmission, row: int, slots: Array, how: Division | None, out: Array) -> None:
    """`slots` (sets, receivers, members, n) hold the `row`-th set that each transmitter sends."""
    size, taps = sent.set_size, out.shape[-1]
    bursts = sent.bursts[:, row * size : (row + 1) * size]
    if how:
        one_set = attrs.evolve(sent, bursts=bursts, members=np.arange(size))
        out[...] = divided(one_set, slots.reshape(-1, *slots.shape[2:]), taps, how).reshape(
            out.shape
        )
        return
    # The code itself has stages, which are several times faster than its samples.
    is_code = sent.is_plain and sent.code.grid[0] == len(bursts) and len(sent.code.shape) > 1
    code, gain = (sent.code, abs(bursts.flat[0])) if is_code else (bursts.astype(complex), 1.0)
    found = golaykit.matched_filter(
        slots[..., : taps + sent.burst_length - 1], code, dtype=out.dtype
    )
    np.multiply(found.reshape(out.shape), 1 / float(gain), out=out)

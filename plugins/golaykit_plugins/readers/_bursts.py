"""Finding the sequences in samples: by a shape, by annotations, or by the silence between them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from golaykit import GolaykitError, Recording, Skipped, Table
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_WAVEFORM = (
    "it holds a waveform, and not one sample for each symbol; verify the code's npy or csv file, "
    "or give this file to golaykit measure"
)
_ASK_FOR_SHAPE = "give the number of sequences and their length, as in --shape 2x64"


def recording_parts(
    recording: Recording, shape: tuple[int, ...] | None, waveform: Mapping[str, Any], q: int | None
) -> Parts:
    """The sequences of a recording as one table."""
    is_shaped = waveform.get("pulse", "rect") != "rect" or waveform.get("repeats", 1) != 1
    if is_shaped or waveform.get("carrier") or waveform.get("unipolar"):
        raise GolaykitError(_WAVEFORM)
    if recording.cut_off or not recording.length:
        raise GolaykitError("it does not hold a whole number of samples; is it cut off?")
    size = recording.channels * recording.length
    _shared.refuse_above(_shared.MAX_ENTRIES, size, "the number of samples")
    samples = recording.read() / (recording.resolution or 1)
    if not samples.any():
        raise GolaykitError("all its samples are 0")
    hold = waveform.get("samples_per_chip", 1)
    if shape is not None and isinstance(hold, int) and hold > 1:
        shape = (*shape[:-1], shape[-1] * hold)
    parts: Parts = []
    names: list[str] = []
    if shape is None:
        samples = _live_channels(samples, parts)
    spans = recording.annotations
    fits_shape = shape is None or sum(n for _, n in spans) * len(samples) == math.prod(shape)
    if len(spans) > 1 and fits_shape:
        values = _annotated(samples, spans, parts)
        notes = recording.metadata["annotations"]
        names = [str(note.get("core:label", f"annotation {i}")) for i, note in enumerate(notes)]
    else:
        samples = _annotated(samples, spans, parts)[0] if spans and fits_shape else samples
        values = _by_silence(samples) if shape is None else _by_shape(samples, shape)
    values = _one_sample_a_symbol(values, parts, hold if shape else 0)
    if shape is not None:
        joined = np.concatenate(values, axis=1)
        table = _shared.reshaped(joined, (*shape[:-1], joined.size // math.prod(shape[:-1])))
        return [*parts, Table(table, q=q, layout="fixed", amplitudes=True)]
    return [*parts, _table(values, names, q)]


def _table(bursts: list[np.ndarray], names: list[str], q: int | None) -> Table:
    """Bursts of shape (channels, length) as a sequence, a set, or a set for each channel."""
    if len(bursts[0]) == 1 and len(bursts) == 1:
        return Table(bursts[0][0], q=q, layout="stream", amplitudes=True)
    if len(bursts) == 1:
        names = [f"channel {number}" for number in range(len(bursts[0]))]
        return Table(bursts[0], q=q, layout="rows", row_names=names, amplitudes=True)
    if len(bursts[0]) == 1:
        rows = [burst[0] for burst in bursts]
        return Table(rows, q=q, layout="rows", row_names=names, amplitudes=True)
    if len({burst.shape for burst in bursts}) > 1:
        raise GolaykitError(f"its annotations differ in length; {_ASK_FOR_SHAPE}")
    return Table(np.stack(bursts, axis=1), q=q, layout="fixed", amplitudes=True)


def _live_channels(samples: np.ndarray, parts: Parts) -> np.ndarray:
    is_live = samples.any(axis=1)
    parts += [Skipped(None, f"channel {number}", "silent") for number in np.flatnonzero(~is_live)]
    return samples[is_live]


def _annotated(
    samples: np.ndarray, spans: tuple[tuple[int, int], ...], parts: Parts
) -> list[np.ndarray]:
    if any(not 0 <= start < start + count <= samples.shape[1] for start, count in spans):
        raise GolaykitError("an annotation is empty or passes the end; is it cut off?")
    _shared.refuse_above(_shared.MAX_ENTRIES, sum(n for _, n in spans), "the annotated length")
    outside = np.abs(samples).max(axis=0)
    peak, is_marked = outside.max(), np.zeros(len(outside), bool)
    for start, count in spans:
        is_marked[start : start + count] = True
    if np.count_nonzero(is_marked) < sum(count for _, count in spans):
        reason = "the annotations overlap, so they are not one for each sequence"
        parts.append(Skipped(None, "annotations", reason, doubtful=True, name="annotations"))
    outside[is_marked] = 0
    if outside.any():
        is_signal = bool(outside.max() > peak / 4)
        first = int(np.argmax(outside > (peak / 4 if is_signal else 0)))
        reason = f"sample {first:,} is not 0, and no annotation covers it"
        parts.append(Skipped(None, "samples", reason, doubtful=is_signal, name="samples"))
    return [samples[:, start : start + count] for start, count in spans]


def _runs(samples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where the bursts start and stop."""
    edges = np.flatnonzero(np.diff(samples.any(axis=0), prepend=False, append=False))
    return edges[::2], edges[1::2]


def _by_silence(samples: np.ndarray) -> list[np.ndarray]:
    starts, stops = _runs(samples)
    if not len(starts):
        raise GolaykitError("all its annotated samples are 0")
    gaps, tail = starts[1:] - stops[:-1], samples.shape[1] - stops[-1]
    # A single zero may be a symbol or a dropout, unless one follows every burst.
    are_guards = bool((gaps > 3).all()) or (len(set(gaps)) == 1 and (gaps[0] > 1 or tail == 1))
    take_turns = len(samples) > 1 and np.count_nonzero(samples, axis=0).max() == 1
    if len(set(stops - starts)) == 1 and stops[0] - starts[0] > 1 and are_guards and not take_turns:
        return [samples[:, start:stop] for start, stop in zip(starts, stops, strict=True)]
    if len(samples) == 1:
        raise GolaykitError(
            f"its runs of zeros do not show where a sequence ends; {_ASK_FOR_SHAPE}"
        )
    return [samples[:, starts[0] : stops[-1]]]


def _by_shape(samples: np.ndarray, shape: tuple[int, ...]) -> list[np.ndarray]:
    """Sequences at equal distances with only zeros between them. Zeros inside are symbols."""
    (channels, total), length = samples.shape, shape[-1]
    count, rest = divmod(math.prod(shape[:-1]), channels)
    starts, stops = _runs(samples)
    if count and not rest:
        period = total // count
        choices = [np.arange(count) * period] if total % count == 0 and period >= length else []
        choices += [starts] if len(starts) == count else []
        if count == 1 or (stops[-1] - starts[0] - length) % (count - 1) == 0:
            period = (stops[-1] - starts[0] - length) // max(1, count - 1)
            choices += [starts[0] + np.arange(count) * period]
        for firsts in choices:
            bursts = [samples[:, first : first + length] for first in firsts]
            are_apart = (np.diff(firsts) >= length).all() and firsts[-1] + length <= total
            if are_apart and sum(map(np.count_nonzero, bursts)) == np.count_nonzero(samples):
                return bursts
    wanted = "x".join(map(str, shape))
    raise GolaykitError(
        f"its {samples.size:,} samples are not {wanted} symbols with only zeros between the "
        "sequences; is it cut off, or a waveform?"
    )


def _one_sample_a_symbol(bursts: list[np.ndarray], parts: Parts, stated: int) -> list[np.ndarray]:
    """Undo a rectangular pulse. Any other waveform is refused: it would fail whatever its code."""
    hold = 0
    for burst in bursts:
        changes = np.flatnonzero((burst[:, 1:] != burst[:, :-1]).any(axis=0)) + 1
        hold = math.gcd(hold, burst.shape[1], int(np.gcd.reduce(changes)))
    if stated > 1 and hold % stated:
        raise GolaykitError(f"its samples do not stay the same for {stated} samples a symbol")
    longest = max(burst.shape[1] for burst in bursts)
    hold = stated or (hold if longest >= 4 * hold else 1)
    if hold > 1:
        parts.append(Skipped(None, "repeated samples", f"each symbol lasts {hold} samples"))
        bursts = [burst[:, ::hold] for burst in bursts]
    if longest // hold >= 16 and _is_oversampled(bursts):
        raise GolaykitError(_WAVEFORM)
    if not any(burst.imag.any() or (burst.real < 0).any() for burst in bursts):
        raise GolaykitError(_WAVEFORM)
    return bursts


def _is_oversampled(bursts: list[np.ndarray]) -> bool:
    """Whether near samples are much alike. In a damaged set they still nearly cancel."""
    rows = [row.astype(complex) for burst in bursts for row in burst]
    energy = sum(np.vdot(row, row).real for row in rows)
    near = [abs(sum(np.vdot(row[:-lag], row[lag:]) for row in rows)) for lag in (1, 2)]
    return bool(max(near) > 0.35 * energy)

"""All the shots as one cube: floats at the played rate, from tap 0 on."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, brief, located_at
from golaykit_tools.measure import rates, sources
from golaykit_tools.measure.settings import Settings
from golaykit_tools.measure.shots.axes import Axes
from golaykit_tools.measure.shots.files import Source
from golaykit_tools.measure.shots.layout import Part, Train, lay_out
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import Resampler, margin

# A sample that lies so near its place is not moved: the error is below -35 dB at any frequency.
_NEAR = 0.005
# An oscilloscope often runs far faster than the generator. Beyond this, a unit was misread.
_MOST_STEP, _LEAST_STEP = 4096, 1 / 64
# A trace may begin so many of its own lengths after the trigger. Beyond that, its times are dates.
_LONGEST_DELAY = 64
_SETS_AT_ONCE = 32


class Block(NamedTuple):
    """(sets, shots of a set, receivers, samples)."""

    raw: Array
    """As recorded."""
    aligned: Array


class Traces:
    """Reads any sets of shots of any receivers. Threads may share it."""

    def __init__(
        self,
        found: list[Source],
        axes: Axes,
        sent: Transmission,
        settings: Settings,
        own: float | None,
        rate: float | None,
    ) -> None:
        """`own` is the sample rate of the sources, and `rate` the one that was played."""
        self.step = own / rate if own and rate else 1.0
        """Recorded samples for each played one."""
        self.per_set = sent.set_size * sent.bursts_in_a_slot
        period, start = sent.burst_period * self.step, (settings.start or 0) * self.step
        is_whole = abs(period - round(period)) < _NEAR and sent.has_period
        train = Train(round(period) if is_whole else None, self.per_set, round(start))
        self.parts: list[Part] = []
        for source in found:
            with located_at(file=source.name):
                self.parts.append(lay_out(source, axes, len(found) > 1, train))
        self._by_channel = next(iter(axes)) == "channel"
        self.shots, channels, length = _sizes(self.parts, self._by_channel)
        self.sets = self.shots // self.per_set
        self.notes = [f"{source.name} is cut off" for source in found if source.cut_off]
        self.notes += [
            f"the last {part.left:,} samples of {part.source.name} are no whole set of shots, "
            "and were not used"
            for part in self.parts
            if part.left
        ]
        kinds = [sources.float_type(source.dtype) for source in found]
        self._raw_type = np.result_type(*kinds)
        self._picked = sources.channel_numbers(channels, self._raw_type.kind == "c", settings)
        self._pairs = 2 if settings.stereo_iq else 1
        self.channels = self._picked[:: self._pairs]
        """The number of each receiver's channel."""
        self.dtype: np.dtype[Any] = np.result_type(self._raw_type, *["c8"] * settings.stereo_iq)
        self.resolution = found[0].resolution or sources.integer_scale(found[0].dtype)[2]
        self.origins = self._origins(None if settings.start is None else start, length)
        """The place of tap 0 in the raw traces of each part."""
        self.width = max(math.floor((length - 1 - max(self.origins)) / self.step + _NEAR) + 1, 0)
        self.unrecorded = max(math.ceil(-min(self.origins) / self.step - _NEAR), 0)
        """The first samples, which lie before the traces begin."""
        self._band = None if self.step == 1 else rates.pass_band(self.step)
        if self._band and own and rate:
            self.notes.append(rates.resampled(found[0].name, own, rate, self.is_complex))
        self._edge = 2 * margin(self._band) if self._band else 0
        self.raw_width = length

    @property
    def is_complex(self) -> bool:
        return self.dtype.kind == "c"

    def _origins(self, start: float | None, length: int) -> list[float]:
        if abs(self.step - 1) * length < 10 * _NEAR:
            self.step = 1.0
        if not _LEAST_STEP <= self.step <= _MOST_STEP:
            raise GolaykitError(
                f"its sample rate is {self.step:.3g} times the one that was played; if that comes "
                "from a column of times, name their unit above it, as in: time (us)",
                file=self.parts[0].source.name,
            )
        origins = [p.source.trigger if start is None else start - p.skipped for p in self.parts]
        if min(origins) < -_LONGEST_DELAY * length:
            cause = "its times begin long after 0; give the sample of the trigger with --start"
            raise GolaykitError(cause, file=self.parts[int(np.argmin(origins))].source.name)
        if self.step != 1:
            return origins
        # What all the parts lack of a whole sample is left, so that usually none is resampled.
        shifted = np.array(origins) - origins[0] + round(origins[0])
        return np.where(
            np.abs(shifted - shifted.round()) < _NEAR, shifted.round(), shifted
        ).tolist()

    def file_of(self, shot: int = 0, receiver: int = 0) -> str:
        place = self.channels[receiver] if self._by_channel else shot
        return next(self._spans(range(place, place + 1)))[0].source.name

    def shot_name(self, shot: int) -> str:
        has_files = len(self.parts) > 1 and not self._by_channel
        return f"shot {shot:,}" + f" ({self.file_of(shot)})" * has_files

    def batches(self, receivers: int, samples: int) -> list[range]:
        """Runs of sets, each with about so many samples for so many receivers."""
        step = max(1, samples // (self.per_set * receivers * max(self.raw_width, self.width)))
        return [range(first, min(first + step, self.sets)) for first in range(0, self.sets, step)]

    def groups(self, samples: int, least: int = 1) -> list[range]:
        """`least` or more runs of receivers, of which one set has up to about so many samples."""
        count, each = len(self.channels), self.per_set * max(self.raw_width, self.width)
        # Few receivers and many sets make the fewest calls. A file is best read straight through.
        in_memory = all(isinstance(part.data, np.ndarray) for part in self.parts)
        if in_memory and self.parts[0].names[-1] == "sample":
            each *= min(self.sets, _SETS_AT_ONCE)
        step = max(1, min(samples // each, -(-count // least)))
        return [range(first, min(first + step, count)) for first in range(0, count, step)]

    def read(self, sets: range, receivers: range) -> Block:
        """It must not be changed: it may be the user's own array."""
        numbers = self._picked[receivers.start * self._pairs : receivers.stop * self._pairs]
        channels = range(min(numbers), max(numbers) + 1)
        shots = range(sets.start * self.per_set, sets.stop * self.per_set)
        raws, aligned = [], []
        for part, origin, span in self._spans(channels if self._by_channel else shots):
            with located_at(file=part.source.name):
                block = part.read(shots, span) if self._by_channel else part.read(span, channels)
            raws.append(sources.as_floats(block, self._raw_type))
            aligned.append(self._aligned(raws[-1], origin))

        def joined(blocks: list[Array]) -> Array:
            whole = blocks[0]
            if len(blocks) > 1:
                flat = [block.reshape(-1, *block.shape[2:]) for block in blocks]
                whole = np.concatenate(flat, axis=int(self._by_channel))
            whole = whole.reshape(len(sets), self.per_set, *whole.shape[-2:])
            if numbers != list(channels):
                whole = whole.take(np.subtract(numbers, channels.start), axis=2)
            return whole[:, :, ::2] + 1j * whole[:, :, 1::2] if self._pairs > 1 else whole

        raw = joined(raws)
        is_same = self.step == 1 and not any(self.origins)
        return Block(raw, raw if is_same else joined(aligned))

    def _spans(self, wanted: range) -> Iterator[tuple[Part, float, range]]:
        """The parts that hold some places of the first axis, and those places in each."""
        first = 0
        for part, origin in zip(self.parts, self.origins, strict=True):
            size = part.size("channel") if self._by_channel else part.shots
            if span := range(max(wanted.start - first, 0), min(wanted.stop - first, size)):
                yield part, origin, span
            first += size

    def _aligned(self, raw: Array, origin: float) -> Array:
        before = self._edge + max(math.ceil(-origin), 0)
        if self.step == 1 and not origin % 1:
            padded = np.pad(raw, [(0, 0)] * 3 + [(before, 0)]) if before else raw
            return padded[..., int(origin) + before :][..., : self.width]
        # A step from the DC level to the zeros around the trace would ring.
        level = raw.mean(axis=-1, keepdims=True)
        padded = np.pad(raw - level, [(0, 0)] * 3 + [(before, self._edge)])
        resampler = Resampler(padded.shape[-1], self.step, self.width, raw.dtype, self._band)
        return resampler(padded, origin + before) + level

    def aligned_marks(self, marks: Array) -> Array:
        """Which aligned samples come from the marked raw ones, (receivers, samples)."""
        counts = np.pad(marks.cumsum(axis=-1), ((0, 0), (1, 0)))
        places, reach = self.step * np.arange(self.width), self._edge / 8
        low = np.floor(places + min(self.origins) - reach).astype(int)
        high = np.ceil(places + max(self.origins) + reach).astype(int) + 1
        return counts.take(high, axis=-1, mode="clip") > counts.take(low, axis=-1, mode="clip")


def _sizes(parts: list[Part], by_channel: bool) -> tuple[int, int, int]:
    """The shots, the channels and the samples of all the parts together."""
    sizes = np.array([(part.shots, part.size("channel"), part.size("sample")) for part in parts])
    total = sizes[0].copy()
    total[int(by_channel)] = sizes[:, int(by_channel)].sum()
    for axis, name in enumerate(("shots", "channels", "samples in a trace")):
        odd = int((sizes[:, axis] != sizes[0, axis]).argmax())
        if odd and axis != by_channel:
            raise GolaykitError(
                f"it has {sizes[odd, axis]:,} {name}, but {brief(parts[0].source.name, 200)[1:-1]} "
                f"has {sizes[0, axis]:,}",
                file=parts[odd].source.name,
            )
    return int(total[0]), int(total[1]), int(total[2])

"""What was played, as the receiver needs to know it."""

from __future__ import annotations

import attrs
import numpy as np

from golaykit import Code, Waveform
from golaykit.toolkit import Array, IntArray

# Below this length, a complete code hardly shows whole cycles of a carrier offset.
SHORT_CODE = 256


@attrs.frozen(eq=False)
class Transmission:
    """A train of slots. Each slot sends one member from every transmitter at once.

    A slot is one burst and its guard. If unipolar, it is two of these, which the receiver
    subtracts.
    """

    bursts: Array
    """(transmitters, members, samples), as written."""
    members: IntArray
    """The member in each slot."""
    set_size: int
    """Every `set_size` slots from the start are a complete set: one repeat."""
    waveform: Waveform
    chips_length: int
    """The samples in a burst without the tails of its pulses."""
    zone: int | None
    """The taps that no side lobe can reach; None if the code has none."""
    rows: tuple[int, ...]
    """The row of the code that each transmitter starts with."""
    code: Code
    """The sequences, before they were shaped."""

    @property
    def window(self) -> int:
        """The most taps that can be measured while the bursts follow each other."""
        return min(self.waveform.guard + 1, self.zone or self.waveform.guard + 1)

    @property
    def has_period(self) -> bool:
        """Without a guard, the bursts were meant to be triggered one by one."""
        return self.waveform.guard > 0

    @property
    def is_plain(self) -> bool:
        """Whether each sample of a burst is one symbol."""
        return self.chip == 1 and self.waveform.carrier is None

    @property
    def burst_length(self) -> int:
        return self.bursts.shape[-1]

    @property
    def burst_period(self) -> int:
        return self.burst_length + self.waveform.guard

    @property
    def bursts_in_a_slot(self) -> int:
        return 2 if self.waveform.unipolar else 1

    @property
    def period(self) -> int:
        """The samples from one slot to the next."""
        return self.burst_period * self.bursts_in_a_slot

    @property
    def width(self) -> int:
        """The samples of a slot that a response can reach."""
        return self.burst_length + self.window - 1

    @property
    def length(self) -> int:
        """The samples from the start of the first burst to the end of the last."""
        return len(self.members) * self.period - self.waveform.guard

    @property
    def starts(self) -> IntArray:
        return np.arange(len(self.members)) * self.period

    @property
    def counts(self) -> IntArray:
        """How often each member is sent."""
        return np.bincount(self.members)

    @property
    def chip(self) -> int:
        """The samples in a chip."""
        return self.waveform.samples_per_chip

    @property
    def detail(self) -> float:
        """Half a period of the highest frequency, in samples: a delay must be known finer."""
        carrier = (self.waveform.carrier or 0) / (self.waveform.sample_rate or 1)
        return 1 / (2 * carrier + 1 / self.chip)

    def head(self, slots: int) -> Transmission:
        """The first repeats: about so many slots, but at least two repeats if there are two."""
        members = self.members[: max(slots // self.set_size, 2) * self.set_size]
        return attrs.evolve(self, bursts=self.bursts[:, : members.max() + 1], members=members)

    def cut_to(self, samples: int) -> Transmission:
        """The same train with only the first `samples` of the chips of each burst."""
        cut = self.chips_length - samples
        if cut <= 0:
            return self
        waveform = attrs.evolve(self.waveform, guard=self.waveform.guard + cut)
        bursts = self.bursts[..., :-cut]
        return attrs.evolve(
            self, bursts=bursts, waveform=waveform, chips_length=samples, zone=self.window
        )

    def spare_share(self, slots: int) -> float:
        """The share of the noise in so many slots that a fit cannot absorb."""
        samples = slots * self.width
        return max(samples - len(self.bursts) * self.window, 1) / samples


@attrs.frozen
class Clock:
    """How the receiver's time and frequency relate to the transmitter's."""

    origin: float
    """The position in the recording of tap 0 of the first slot."""
    drift: float = 0.0
    """Recorded samples for each sent sample, minus 1."""
    offset: float = 0.0
    """The carrier offset, in cycles per recorded sample."""

    def position(self, time: Array | float) -> Array:
        """Where a sent sample lies in the recording."""
        return self.origin + np.asarray(time) * (1 + self.drift)

    def later(self, taps: float) -> Clock:
        return attrs.evolve(self, origin=float(self.position(taps)))

    def with_drift(self, drift: float, pivot: float) -> Clock:
        """Another drift, with the sent sample `pivot` kept in its place."""
        return Clock(self.origin + pivot * (self.drift - drift), drift, self.offset)

    def with_offset(self, offset: float) -> Clock:
        return attrs.evolve(self, offset=offset)

    def on_grid(self) -> Clock:
        """With the taps a whole number of sent samples away from the recording's first sample."""
        return attrs.evolve(self, origin=round(self.origin / (1 + self.drift)) * (1 + self.drift))


@attrs.frozen
class Search:
    """Where to look. Each value is a lowest and a highest, which are equal if it is known."""

    origin: tuple[int, int]
    drift: tuple[float, float]
    offset: tuple[float, float]

    @property
    def drift_is_free(self) -> bool:
        return self.drift[0] < self.drift[1]

    @property
    def offset_is_free(self) -> bool:
        return self.offset[0] < self.offset[1]

"""Refusing a recording that would give a wrong response."""

from __future__ import annotations

import math

import attrs
import numpy as np

from golaykit import GolaykitError, Recording
from golaykit_tools.measure import arrival
from golaykit_tools.measure.account.by_delay import by_delay
from golaykit_tools.measure.account.by_repeat import Repeats, by_repeat
from golaykit_tools.measure.clipping import clipped_counts
from golaykit_tools.measure.doubts import (
    CAUSES,
    CHECK_THE_RECORD,
    NOTED,
    could_be_another_code,
    late_echoes,
    level,
    share_after,
)
from golaykit_tools.measure.fit import Fit
from golaykit_tools.measure.transmission import Clock, Search, Transmission

# Another code leaves more than this share as peaks, and more than this share in all.
_MAX_STRAY, MAX_MISFIT = 0.1, 0.25
# Beyond this share of change, an average is no picture of the scene.
MAX_CHANGE = 0.1
# The tuning may end so far outside the search before that is a sign of a false lock.
_OUTSIDE = 1.1


class UnfitError(GolaykitError):
    """The recording does not fit at the place, drift and offset that the search found."""

    def __init__(self, cause: str, slip: int = 0) -> None:
        super().__init__(cause)
        self.slip = slip
        """By so many slots later the train might be."""


@attrs.frozen(eq=False)
class Judge:
    """Knows one recording well enough to say what is wrong with it."""

    recording: Recording
    """At the rate that was played."""
    original: Recording
    channels: list[int]
    sent: Transmission
    search: Search
    sample_rate: float | None
    hints: str
    """Other ways to read the file, for a refusal."""

    def check_form(self) -> None:
        """Refuse what cannot hold the signal."""
        if self.sent.bursts.dtype.kind == "c" and not self.recording.is_complex:
            raise GolaykitError(
                "it holds real samples, but complex ones were sent; "
                "if its channels are I and Q, give --stereo-iq"
            )
        if self.recording.length < self.sent.length * (1 + self.search.drift[0]) - self._allowance:
            raise GolaykitError(
                f"it is too short: it has {self._duration(self.recording.length)}, "
                f"and the signal alone takes {self._duration(self.sent.length)}"
                + ("; the file is cut off" if self.recording.cut_off else "")
                + ". If it holds one trace for each trigger, give --axes"
            )

    def not_found(self) -> UnfitError:
        return UnfitError(
            f"the signal was not found in it. Check the level, the sample rate and the sample "
            f"format, and {CHECK_THE_RECORD}.{self._searched()}"
        )

    def _check_presence(self, model: Fit) -> None:
        detected = model.is_detected()
        if not detected.any():
            raise self.not_found()
        if not detected.all():
            numbers = np.array(self.channels)
            raise UnfitError(
                f"the signal was not found in channel {', '.join(map(str, numbers[~detected]))}; "
                f"take only the others with --channels {','.join(map(str, numbers[detected]))}."
            )

    def checked(self, model: Fit, taps: int, moving: bool) -> Repeats:
        """The account of a fit that deserves trust."""
        self._check_presence(model)
        self._check_ends(model, taps)
        found = by_repeat(model)
        if found.missing:
            raise UnfitError(
                f"the signal is missing in {len(found.missing):,} of its "
                f"{len(self.sent.members):,} parts, first at sample "
                f"{round(model.clock.position(self.sent.starts[found.missing[0]]).item()):,}. "
                f"Were samples dropped? Otherwise {CHECK_THE_RECORD}.{self._searched()}",
                len(found.missing) * (1 if found.missing[0] == 0 else -1),
            )
        misfit = found.misfit.max()
        # The tuning may end outside the search. Then only a clean fit shows that it is right.
        is_doubtful = max(misfit, found.change.max()) > NOTED and self._is_outside(model.clock)
        if found.stray.max() > _MAX_STRAY or misfit > MAX_MISFIT or is_doubtful:
            late = late_echoes(by_delay(model, misfit), model, self.sample_rate)
            raise UnfitError(
                f"it does not match what was played: the part that fits no response is "
                f"{level(max(misfit, found.change.max()))}. First {CHECK_THE_RECORD}. "
                f"Other causes are {CAUSES}.{f' It may be that {late}.' * bool(late)}"
                f"{self._searched()}"
            )
        if found.change.max() > MAX_CHANGE and not moving:
            raise UnfitError(
                f"the echoes differ from burst to burst, by {level(found.change.max())}. "
                f"Were samples dropped? Otherwise {CHECK_THE_RECORD}. If the scene really "
                f"moves, --moving gives the average response.{self._searched()}"
            )
        if could_be_another_code(model) and share_after(model, taps) > 0.5:
            raise UnfitError(
                f"most of the response comes after the last tap. Another code of this size would "
                f"look so, therefore {CHECK_THE_RECORD}. If the echoes are really so long, give "
                f"--taps {arrival.last_echo(model) + 1}."
            )
        # A noiseless linear copy of a binary signal has flat tops too.
        is_exact = found.noise <= np.maximum(self.recording.resolution**2, 1e-6 * found.signal)
        if not is_exact.all() and (message := self.clipping(model, ~is_exact)):
            raise GolaykitError(
                f"it is clipped: {message}. If only the transmit pulse clips, give --axes"
            )
        return found

    def clipping(self, model: Fit | None, suspects: np.ndarray | bool = True) -> str:
        """A sentence about clipped samples within the train, or else anywhere; or nothing."""
        start, stop = 0, self.recording.length
        if model is not None:
            start, stop = model.clock.position(np.array([0, self.sent.length + 64]))
            # What only a disturbance clips does not count.
            weights = model.slots.capture.weights
            gaps = np.clip(np.ravel(weights.spans() if weights else []), start, stop)
            if weights and not (suspects * self._clipped([start, *gaps, stop])).any():
                return ""
        counts = suspects * self._clipped([start, stop])
        if not counts.any():
            return ""
        where = f" of channel {self.channels[counts.argmax()]}" if len(self.channels) > 1 else ""
        return (
            f"{counts.max():,} samples{where} are at the highest or lowest level; "
            "lower the gain or raise backoff_db, and record again"
        )

    def _clipped(self, edges: list[float]) -> np.ndarray:
        """The clipped samples of each channel, from the first edge to the second, and so on."""
        scale = self.original.length / self.recording.length
        ends = np.clip(scale * np.reshape(edges, (-1, 2)), 0, self.original.length).astype(int)
        spans = [(start, stop) for start, stop in ends.tolist() if start < stop]
        repeats = self.sent.waveform.repeats
        return clipped_counts(self.original, spans, repeats) if spans else np.zeros(1, int)

    @property
    def _allowance(self) -> int:
        """Filters in a recording chain drop a few samples at the ends, which does no harm."""
        return min(4 + self.sent.burst_length // 10_000, self.sent.burst_length // 32)

    def _is_outside(self, clock: Clock) -> bool:
        drift, offset = self.search.drift, self.search.offset
        return (self.search.drift_is_free and abs(clock.drift) > _OUTSIDE * drift[1]) or (
            self.search.offset_is_free and abs(clock.offset) > _OUTSIDE * offset[1]
        )

    def _check_ends(self, model: Fit, taps: int) -> None:
        first = model.clock.position(min(arrival.first_arrivals(model)))
        if first < -self._allowance - 0.5:
            raise UnfitError(
                f"it is too short: it starts {self._duration(-first)} after the signal does. "
                f"Start recording before you play. If you did, {CHECK_THE_RECORD}."
            )
        end = model.clock.position(self.sent.length + min(arrival.last_echo(model), taps - 1))
        if end > self.recording.length + self._allowance + 0.5:
            raise UnfitError(
                f"it is too short: it ends {self._duration(end - self.recording.length)} before "
                f"the last echoes do. Record for longer. If it holds all that you played, "
                f"{CHECK_THE_RECORD}."
            )

    def _duration(self, samples: float | np.ndarray) -> str:
        count = math.ceil(samples)
        seconds = f" ({count / self.sample_rate:.3g} s)" if self.sample_rate else ""
        return f"{count:,} samples{seconds}"

    def _searched(self) -> str:
        ranges = []
        if self.search.drift_is_free:
            ranges.append(f"a drift up to {1e6 * self.search.drift[1]:g} ppm (--max-drift-ppm)")
        if self.search.offset_is_free:
            reach, rate = self.search.offset[1], self.sample_rate
            size = f"{reach * rate:,.6g} Hz" if rate else f"{reach:.3g} cycles per sample"
            ranges.append(f"a carrier offset up to {size} (--max-carrier-offset-hz)")
        return f" The search allowed {' and '.join(ranges)}." if ranges else ""

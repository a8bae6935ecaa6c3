"""Refusing a recording that would give a wrong response, and warning about a doubtful one."""

from __future__ import annotations

import math

import attrs
import numpy as np

from golaykit import GolaykitError, Recording
from golaykit_tools.measure import arrival
from golaykit_tools.measure.clipping import clipped_counts
from golaykit_tools.measure.estimator import Fit
from golaykit_tools.measure.quality import Quality, is_detected, quality
from golaykit_tools.measure.transmission import SHORT_CODE, Clock, Search, Transmission

_MAX_MISFIT = 0.1
_MAX_DISTORTION = 0.25
_NOTED = 3e-3
_CAUSES = "distortion, hum, dropped samples, and echoes that last longer than the guard"
_CHECK_THE_RECORD = "check that the record belongs to the file that you played"


class UnfitError(GolaykitError):
    """The recording does not fit at the place, drift and offset that the search found."""


@attrs.frozen(eq=False)
class Judge:
    """Knows one recording well enough to say what is wrong with it."""

    recording: Recording
    channels: list[int]
    sent: Transmission
    search: Search
    sample_rate: float | None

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
            )

    def not_found(self) -> UnfitError:
        return UnfitError(
            f"the signal was not found in it. Check the level, the sample rate and the sample "
            f"format, and {_CHECK_THE_RECORD}.{self._searched()}"
        )

    def check_presence(self, model: Fit) -> None:
        detected = is_detected(model, self.recording)
        if not detected.any():
            raise self.not_found()
        if not detected.all():
            numbers = np.array(self.channels)
            raise UnfitError(
                f"the signal was not found in channel {', '.join(map(str, numbers[~detected]))}; "
                f"take only the others with --channels {','.join(map(str, numbers[detected]))}."
            )

    def checked(self, model: Fit, taps: int, moving: bool) -> Quality:
        """The quality of a fit that deserves trust."""
        self.check_presence(model)
        self._check_ends(model, taps)
        found = quality(self.recording, self.sent, model)
        if found.missing:
            raise UnfitError(
                f"the signal is missing in {len(found.missing):,} of its "
                f"{len(self.sent.members):,} parts, first at sample "
                f"{round(model.clock.position(self.sent.starts[found.missing[0]]).item()):,}. "
                f"Were samples dropped? Otherwise {_CHECK_THE_RECORD}.{self._searched()}"
            )
        misfit = max(found.stray.max(), found.distortion.max())
        is_distorted = found.distortion.max() > _MAX_DISTORTION
        # The tuning may end outside the search. Then only a clean fit shows that it is right.
        is_doubtful = max(misfit, found.change.max()) > _NOTED and self._is_outside(model.clock)
        if found.stray.max() > _MAX_MISFIT or is_distorted or is_doubtful:
            raise UnfitError(
                f"it does not match what was played: the part that fits no response is "
                f"{_level(max(misfit, found.change.max()))}. First {_CHECK_THE_RECORD}. "
                f"Other causes are {_CAUSES}.{self._searched()}"
            )
        if found.change.max() > _MAX_MISFIT and not moving:
            raise UnfitError(
                f"the echoes differ from burst to burst, by {_level(found.change.max())}. "
                f"Were samples dropped? Otherwise {_CHECK_THE_RECORD}. If the scene really "
                f"moves, --moving gives the average response.{self._searched()}"
            )
        if _could_be_another_code(model, self.sent) and _share_after(model, taps) > 0.5:
            raise UnfitError(
                f"most of the response comes after the last tap. Another code of this size would "
                f"look so, therefore {_CHECK_THE_RECORD}. If the echoes are really so long, give "
                f"--taps {arrival.last_echo(model) + 1}."
            )
        # A noiseless linear copy of a binary signal has flat tops too.
        is_exact = found.noise <= np.maximum(self.recording.resolution**2, 1e-6 * found.signal)
        if not is_exact.all() and (message := self.clipping(model, ~is_exact)):
            raise GolaykitError(f"it is clipped: {message}")
        return found

    def clipping(self, model: Fit | None, suspects: np.ndarray | bool = True) -> str:
        """A sentence about clipped samples within the train, or else anywhere; or nothing."""
        start, stop = 0, self.recording.length
        if model is not None:
            start, stop = (int(model.clock.position(t)) for t in (0, self.sent.length + 64))
        if max(start, 0) >= min(stop, self.recording.length):
            return ""
        counts = suspects * clipped_counts(self.recording, start, stop, self.sent.waveform.repeats)
        if not counts.any():
            return ""
        where = f" of channel {self.channels[counts.argmax()]}" if len(self.channels) > 1 else ""
        return (
            f"{counts.max():,} samples{where} are at the highest or lowest level; "
            "lower the gain or raise backoff_db, and record again"
        )

    @property
    def _allowance(self) -> int:
        """Filters in a recording chain drop a few samples at the ends, which does no harm."""
        return min(4 + self.sent.burst_length // 10_000, self.sent.burst_length // 32)

    def _is_outside(self, clock: Clock) -> bool:
        drift, offset = self.search.drift, self.search.offset
        return (self.search.drift_is_free and abs(clock.drift) > 1.1 * drift[1]) or (
            self.search.offset_is_free and abs(clock.offset) > 1.1 * offset[1]
        )

    def _check_ends(self, model: Fit, taps: int) -> None:
        first = model.clock.position(min(arrival.first_arrivals(model, self.sent)))
        if first < -self._allowance - 0.5:
            raise UnfitError(
                f"it is too short: it starts {self._duration(-first)} after the signal does. "
                f"Start recording before you play. If you did, {_CHECK_THE_RECORD}."
            )
        end = model.clock.position(self.sent.length + min(arrival.last_echo(model), taps - 1))
        if end > self.recording.length + self._allowance + 0.5:
            raise UnfitError(
                f"it is too short: it ends {self._duration(end - self.recording.length)} before "
                f"the last echoes do. Record for longer. If it holds all that you played, "
                f"{_CHECK_THE_RECORD}."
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


def doubts(
    found: Quality, model: Fit, sent: Transmission, taps: int, offset_was_estimated: bool
) -> list[str]:
    """Warnings about a fit that was accepted."""
    notes = []
    misfit = max(found.stray.max(), found.distortion.max())
    if misfit > _NOTED:
        notes.append(
            f"a part of the recording fits no response, at {_level(misfit)}; "
            f"possible causes are {_CAUSES}"
        )
    if found.change.max() > max(_NOTED, 2 * misfit):
        notes.append(
            f"the echoes differ from burst to burst, by {_level(found.change.max())}; "
            "the result is their average"
        )
    if _could_be_another_code(model, sent):
        notes.append(
            "the echoes last longer than half a member, and then a complete code cannot be told "
            f"from another of its size; {_CHECK_THE_RECORD}"
        )
    is_short = sent.chips_length < SHORT_CODE * sent.chip
    if is_short and len(sent.bursts) >= sent.set_size and offset_was_estimated:
        notes.append(
            "with so short a complete code, a wrong carrier offset can fit as well as the true "
            f"one; take a length of {SHORT_CODE} or more, or give --carrier-offset-hz"
        )
    if (beyond := _share_after(model, taps)) > _NOTED:
        notes.append(
            f"{100 * beyond:.1f} % of the response's energy comes after the last tap; "
            f"--taps {arrival.last_echo(model) + 1} would hold it"
        )
    for row, row_power in zip(sent.rows, model.clear_power().sum(axis=(0, 2)), strict=True):
        if row_power == 0:
            notes.append(f"nothing was received from the transmitter of row {row}")
    return notes


def _could_be_another_code(model: Fit, sent: Transmission) -> bool:
    """With N transmitters and N members, any signal is the response to some long channel."""
    first = min(arrival.first_arrivals(model, sent))
    is_long = _share_after(model, first + sent.chips_length // 2) > _MAX_MISFIT
    return len(sent.bursts) >= sent.set_size and is_long


def _share_after(model: Fit, taps: int) -> float:
    energy = model.clear_power().sum(axis=(0, 1))
    return float(energy[taps:].sum() / energy.sum())


def _level(share: float) -> str:
    return f"{10 * math.log10(share):.0f} dB relative to the signal"

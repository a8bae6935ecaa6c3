"""The warnings about a fit that was accepted."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from golaykit.toolkit import Array
from golaykit_tools.measure import arrival
from golaykit_tools.measure.account.by_delay import Outside, by_delay
from golaykit_tools.measure.account.by_repeat import Repeats
from golaykit_tools.measure.chance import NEGLIGIBLE
from golaykit_tools.measure.evidence import false_offset
from golaykit_tools.measure.fit import Fit
from golaykit_tools.measure.settings import Settings
from golaykit_tools.measure.transmission import SHORT_CODE, Search
from golaykit_tools.signals import power

NOTED = 3e-3
"""From this share of the signal, a misfit or a change is worth a warning. Real loudspeakers and
real air leave a little less."""
# An echo that the result lacks altogether is worth one from this share. A decay that is cut
# there still gives its reverberation time within about 1 %.
MISSED = 1e-5
# With this share of the response so late, it could be another code.
_LONG_SHARE = 0.1
_ITEMS_NAMED = 4

CAUSES = "distortion, dropped samples, and echoes that last longer than the guard"
CHECK_THE_RECORD = "check that the record belongs to the file that you played"


def doubts(
    found: Repeats, model: Fit, taps: int, rate: float | None, is_averaged: bool
) -> Iterator[str]:
    """What was taken off the recording, and what the response does not explain."""
    yield from _removed(model, found, rate, is_averaged)
    misfit = found.misfit.max()
    outside = by_delay(model, misfit)
    # Echoes that change leave side lobes on both sides too.
    if outside.late > found.change.max() / 4 and (late := late_echoes(outside, model, rate)):
        yield late
    if outside.early > NOTED:
        yield (
            f"{100 * outside.early:.1f} % of the response's energy comes before tap 0; "
            "give an earlier --start, or more --taps"
        )
    if misfit > max(NOTED, 2 * outside.late, 2 * outside.early):
        yield (
            f"a part of the recording fits no response, at {level(misfit)}; "
            f"possible causes are {CAUSES}"
        )
    if is_averaged and found.change.max() > max(NOTED, 2 * misfit):
        yield changing(found.change.max(), "burst")
    if is_averaged and found.lost.max() > max(MISSED, 2 * misfit, 2 * outside.late):
        yield lost_echoes(found.lost.max(), found.lost_tap)
    if could_be_another_code(model):
        yield (
            "the echoes last longer than half a member, and then a complete code cannot be told "
            f"from another of its size; {CHECK_THE_RECORD}"
        )
    if (beyond := share_after(model, taps)) > NOTED:
        yield after_the_last_tap(beyond, arrival.last_echo(model))
    for row, row_power in zip(model.sent.rows, model.clear_power.sum(axis=(0, 2)), strict=True):
        if row_power == 0:
            yield f"nothing was received from the transmitter of row {row}"


def after_the_last_tap(share: float, last_echo: int) -> str:
    return (
        f"{100 * share:.1f} % of the response's energy comes after the last tap; "
        f"--taps {last_echo + 1} would hold it"
    )


def changing(share: float, unit: str) -> str:
    return (
        f"the echoes differ from {unit} to {unit}, by {level(share)}; the result is their average"
    )


def lost_echoes(share: float, tap: int) -> str:
    return (
        f"some echoes change so fast that the average lacks them, at {level(share)}; "
        f"the strongest is at tap {tap}"
    )


def offset_doubts(
    model: Fit, search: Search, settings: Settings, rate: float | None
) -> Iterator[str]:
    """Whether a carrier offset that was estimated could be another."""
    sent = model.sent
    if not (search.offset_is_free and model.clock.offset and len(sent.bursts) > 1):
        return
    if sent.chips_length < SHORT_CODE * sent.chip and len(sent.bursts) >= sent.set_size:
        yield (
            "with so short a complete code, a wrong carrier offset can fit as well as the true "
            f"one; take a length of {SHORT_CODE} or more, or give --carrier-offset-hz"
        )
    elif settings.max_carrier_offset_hz is None and (other := false_offset(model, search)):
        yield (
            f"with this code, a carrier offset of {_frequency(other, rate)} and other channels "
            "give the same recording; set --max-carrier-offset-hz to a range that holds the true "
            "offset, or sound with the code of the example mimo-sounder"
        )


def late_echoes(outside: Outside, model: Fit, rate: float | None) -> str:
    """A sentence about echoes that outlast the taps, with the guard to use; or nothing."""
    if outside.late <= MISSED:
        return ""
    start = f"the echoes outlast the {{}}: what comes after it is at {level(outside.late)}"
    if model.sent.window <= model.sent.waveform.guard:
        return start.format("code's zone") + f"; take a zone of {outside.needed:,} samples or more"
    unit = 10 ** max(len(str(outside.needed)) - 2, 0)
    guard = math.ceil(outside.needed / unit) * unit
    seconds = f" ({guard / rate:.2g} s)" if rate else ""
    return start.format("guard") + f"; play again with guard = {guard}{seconds}"


def _removed(model: Fit, found: Repeats, rate: float | None, is_averaged: bool) -> Iterator[str]:
    capture = model.slots.capture
    if capture.weights:
        spans = [_span(start, stop, rate) for start, stop in capture.weights.spans()]
        is_covered = model.slots.averages()[1] is None
        outcome = "the other repeats stand in for it" if is_covered else "no repeat is clean there"
        effect = f"was weighted down; {outcome}" if is_averaged else "spoils the repeats there"
        yield f"a disturbance {_some(spans)} {effect}"
    if capture.tones:
        envelopes = power(capture.tones.envelopes[..., 0]) / (1 if capture.is_complex else 2)
        shares = (envelopes / found.signal[:, None]).max(axis=0)
        order = [tone for tone in np.argsort(-shares) if shares[tone] > NEGLIGIBLE]
        names = [_frequency(capture.tones.frequencies[tone], rate) for tone in order]
        if names:
            yield (
                f"steady tones, such as hum, were removed at {_some(names)}; "
                f"the strongest was at {level(shares.max())}"
            )


def _some(items: list[str]) -> str:
    more = f" and {len(items) - _ITEMS_NAMED} more" * (len(items) > _ITEMS_NAMED)
    return ", ".join(items[:_ITEMS_NAMED]) + more


def runs(numbers: Array) -> str:
    """Such as `0 to 5, 9`."""
    ordered = np.unique(numbers)
    parts = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return ", ".join(f"{p[0]} to {p[-1]}" if len(p) > 1 else str(p[0]) for p in parts if len(p))


def _span(start: float, stop: float, rate: float | None) -> str:
    if rate:
        return f"from {start / rate:.4g} s to {stop / rate:.4g} s"
    return f"from sample {start:,.0f} to {stop:,.0f}"


def _frequency(cycles: float, rate: float | None) -> str:
    return f"{cycles * rate:,.1f} Hz" if rate else f"{cycles:.5g} cycles per sample"


def could_be_another_code(model: Fit) -> bool:
    """With N transmitters and N members, any signal is the response to some long channel."""
    sent = model.sent
    if len(sent.bursts) < sent.set_size:
        return False
    return (
        share_after(model, min(arrival.first_arrivals(model)) + sent.chips_length // 2)
        > _LONG_SHARE
    )


def share_after(model: Fit, taps: int) -> float:
    """The share of the clear energy that comes after so many taps."""
    energy = model.clear_power.sum(axis=(0, 1))
    return float(energy[taps:].sum() / energy.sum())


def level(share: float) -> str:
    return f"{round(10 * math.log10(share))} dB relative to the signal"

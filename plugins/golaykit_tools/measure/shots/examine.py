"""From the shots to their average, with every refusal and warning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, each, limits
from golaykit_tools.measure import chance
from golaykit_tools.measure.doubts import MISSED, NOTED, changing, level, lost_echoes, runs
from golaykit_tools.measure.played import MAX_HELD_SAMPLES
from golaykit_tools.measure.shots import sequence
from golaykit_tools.measure.shots.account import Account, Filters, account, spoiled_places
from golaykit_tools.measure.shots.average import Average, average, slots_of
from golaykit_tools.measure.shots.change import Change, Differences, members_differ
from golaykit_tools.measure.shots.clipping import clipped_samples
from golaykit_tools.measure.shots.traces import Traces
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.measure.verdict import MAX_CHANGE, MAX_MISFIT

Scene = Literal["still", "moving", "followed", "doppler"]
"""Whether a change is refused, averaged, followed from set to set, or from shot to shot."""

_PROBED_SAMPLES = 2**21
_SHOTS_NAMED = 8
_CAUSES = (
    "shots in another order or without a common trigger, a member with the wrong sign, another "
    "code or waveform, and distortion"
)


@attrs.frozen(eq=False)
class Shots:
    """Shots that passed the checks."""

    traces: Traces
    sent: Transmission
    """With one slot for each that was recorded."""
    filters: Filters
    mean: Array
    account: Account
    spoiled: Array | None
    """The samples that are clipped or were not recorded, (receivers, samples)."""
    valid: Array
    """The taps that are made of none of those, (receivers, taps)."""
    notes: list[str]

    def silence(self, heard: Array) -> list[str]:
        """The warning about the receivers that hold no echo. Some must hold one."""
        if len(self.sent.bursts) > 1 and self.traces.sets == 1 and not heard.all():
            which = _channels(np.array(self.traces.channels)[~heard])
            return [
                "one set of shots from several transmitters cannot show the noise, so it is not "
                f"known whether there is a signal in {which}"
            ]
        if not heard.any():
            raise GolaykitError(
                "the signal was not found in the shots. Check the level, the sample rate and "
                f"--axes. Other causes are {_CAUSES}"
            )
        silent = np.array(self.traces.channels)[~heard & self.valid.any(axis=1)]
        return [f"no signal was found in {_channels(silent)}; the result there is noise"][
            : len(silent)
        ]


def examine(traces: Traces, played: Transmission, scene: Scene) -> Shots:
    """Average the shots, and refuse them if they would give a wrong response."""
    sent = _as_recorded(traces, played)
    found = average(traces, sent)
    filters = Filters(sent, traces.width, found.mean.dtype)
    shape = (len(traces.channels), traces.width)
    unrecorded = np.broadcast_to(np.arange(traces.width) < traces.unrecorded, shape)
    facts = account(filters, found, unrecorded if traces.unrecorded else None)
    signal, rest = powers_in_a_trace(facts, filters)
    clipped = clipped_samples(traces, found, signal, rest)
    spoiled = clipped | unrecorded if clipped.any() or traces.unrecorded else None
    valid = np.ones((shape[0], facts.matched.shape[-1]), bool)
    if spoiled is not None:
        valid = _valid_taps(spoiled, filters)
        facts = account(filters, found, spoiled) if clipped.any() else facts
    if not valid.any():
        raise GolaykitError(
            "every tap is made of samples that are clipped or were not recorded; lower the gain, "
            "or record for longer"
        )
    notes = [
        *traces.notes,
        *_spoiled(traces, _valid_taps(clipped, filters) if clipped.any() else None),
    ]
    shots = Shots(traces, sent, filters, found.mean, facts, spoiled, valid, notes)
    notes += _verdict(shots, found, scene)
    return shots


def powers_in_a_trace(facts: Account, filters: Filters) -> tuple[Array, Array]:
    """The mean power of the signal, and of the rest if that is white."""
    signal = facts.energy / filters.blur * filters.energy / filters.width
    return signal, facts.rest * filters.sent.set_size * filters.energy / filters.blur


def _as_recorded(traces: Traces, sent: Transmission) -> Transmission:
    """The train with as many slots as there are shots. A generator plays its file in a loop."""
    if sent.bursts.dtype.kind == "c" and not traces.is_complex:
        raise GolaykitError(
            "the shots hold real samples, but complex ones were sent; if their channels are I and "
            "Q, give --stereo-iq"
        )
    sizes = f"{traces.shots:,} shot{'s' * (traces.shots > 1)} of {traces.raw_width:,} samples"
    if traces.width - traces.unrecorded < sent.burst_length:
        after = f", {traces.width:,} of them from tap 0 on" * (traces.width != traces.raw_width)
        raise GolaykitError(
            f"--axes gives {sizes}{after}, but one burst takes {sent.burst_length:,}; are the "
            "axes in the right order?"
        )
    if traces.shots % traces.per_set:
        parts = f", two for each of its {sent.set_size} members" * sent.waveform.unipolar
        raise GolaykitError(
            f"--axes gives {sizes}, but they must be whole sets of {traces.per_set} shots{parts}"
        )
    members = np.resize(sent.members, traces.sets * sent.set_size)
    held = len(traces.channels) * (members.max() + 1) * traces.width
    limits.refuse_above(MAX_HELD_SAMPLES, held, "the number of samples in one set of shots")
    return attrs.evolve(sent, bursts=sent.bursts[:, : members.max() + 1], members=members)


def _valid_taps(spoiled: Array, filters: Filters) -> Array:
    return ~spoiled_places(spoiled, filters)[:, filters.sent.burst_length - 1 : filters.width]


def _channels(numbers: Array) -> str:
    return f"channel{'s' * (len(numbers) > 1)} {runs(numbers)}"


def _spoiled(traces: Traces, unclipped: Array | None) -> Iterator[str]:
    if traces.unrecorded:
        yield (
            f"the traces begin after the trigger, so taps 0 to {traces.unrecorded - 1:,} are not "
            "valid"
        )
    if unclipped is not None:
        numbers = np.array(traces.channels)[~unclipped.all(axis=1)]
        taps = runs(np.flatnonzero(~unclipped.all(axis=0)))
        yield f"samples are clipped in {_channels(numbers)}, so taps {taps} are not valid there"


def _verdict(shots: Shots, found: Average, scene: Scene) -> list[str]:
    """The warnings, unless it refuses. The single shots are judged on two of the channels."""
    facts, traces, sent = shots.account, shots.traces, shots.sent
    is_live = (found.extremes.sum(axis=1) > 0) & shots.valid.any(axis=1)
    clearest = int((is_live * facts.peak / facts.floor).argmax())
    signal, rest = powers_in_a_trace(facts, shots.filters)
    steady = facts.floor * traces.sets * sent.set_size * shots.filters.energy / shots.filters.blur
    liveliest = int((is_live * (found.spread / traces.width - steady) / (signal + rest)).argmax())
    probed = [clearest] + [liveliest] * (traces.sets > 1 and liveliest != clearest)
    changes = each(lambda r: _probe(shots, r, r == clearest or scene != "still"), probed, True)
    change, lost = max(changes), max(changes, key=lambda one: one.lost)
    heard = facts.energy > 0
    # A channel that does not fit, beside one that does, is only worth a warning.
    misfit = float(facts.misfit[heard].min()) if heard.any() else 0.0
    is_explained = scene == "doppler" or (
        scene != "still" and (traces.sets == 1 or change.share > NOTED)
    )
    if misfit > MAX_MISFIT and not is_explained and change.share < misfit:
        raise GolaykitError(
            f"the shots do not match what was sent: the part that fits no response is "
            f"{level(misfit)}. Possible causes are {_CAUSES}"
        )
    if change.share > MAX_CHANGE and scene == "still":
        most = f", most in {traces.shot_name(change.slot * sent.bursts_in_a_slot)}" * (
            traces.sets > 1
        )
        raise GolaykitError(
            f"the echoes differ from shot to shot, by {level(change.share)}{most}. Do the shots "
            "share a trigger, a gain and a sign? If the scene really moves, --moving gives the "
            "average response, and --each-repeat follows it"
        )
    notes = []
    if scene in ("still", "moving") and change.share > NOTED:
        notes.append(changing(change.share, "shot") + ". Does the trigger jitter?")
    if scene in ("still", "moving") and lost.lost > MISSED:
        notes.append(lost_echoes(lost.lost, lost.lost_tap))
    return notes + list(_doubts(shots, heard, max(NOTED, 2 * change.share), scene))


def _doubts(shots: Shots, heard: Array, least_misfit: float, scene: Scene) -> Iterator[str]:
    facts, sent, numbers = shots.account, shots.sent, np.array(shots.traces.channels)
    # A Doppler shift between two shots is a misfit of the mean, but not of the map.
    least_misfit = max(least_misfit, MAX_MISFIT * (scene == "doppler"))
    if (unfit := heard & (facts.misfit > least_misfit)).any():
        yield (
            f"a part of {_channels(numbers[unfit])} fits no response, at up to "
            f"{level(facts.misfit[unfit].max())}; possible causes are {_CAUSES}"
        )
    elif (early := heard & (facts.early > least_misfit)).any():
        yield (
            f"echoes begin before tap 0 in {_channels(numbers[early])}, at up to "
            f"{level(facts.early[early].max())}; is --start too late"
            + (", or are the shots in another order?" if len(sent.bursts) > 1 else "?")
        )
    # With one set, the level of the noise comes from the null, and a fault raises that too.
    if shots.traces.sets == 1 and heard.any():
        noise = (facts.floor[heard] / facts.peak[heard]).min()
        if noise * chance.limit(1 / shots.filters.tails, facts.matched.size) > MAX_CHANGE:
            yield (
                f"the noise is at {level(noise)}, too high for one set of shots to show a wrong "
                "gain, sign or trigger of a member; record two sets to have those tested"
            )
    if facts.has_cut_echo.any():
        yield (
            f"the traces end within an echo in {_channels(numbers[facts.has_cut_echo])}, so it "
            "is not in the result; record for longer"
        )
    if sent.has_period and shots.traces.width > sent.burst_period:
        yield (
            f"the traces are longer than a burst and its guard, so the taps after "
            f"{sent.waveform.guard:,} are valid only if the next burst was sent later than that"
        )


def _probe(shots: Shots, receiver: int, judge_sequence: bool) -> Change:
    """Go through the single shots of one channel. Their order and trigger hold for all channels."""
    traces, sent, filters, facts = shots.traces, shots.sent, shots.filters, shots.account
    kept = True if shots.spoiled is None else ~shots.spoiled[receiver]
    judge_sequence &= filters.has_null
    means = filters.spectrum((shots.mean[receiver] - facts.dc[receiver]) * kept)
    differences = Differences(filters, means)
    for sets in traces.batches(1, _PROBED_SAMPLES):
        block = traces.read(sets, range(receiver, receiver + 1)).aligned[:, :, 0]
        # Unipolar shots keep a DC level and a mean pulse, which are the same in each member.
        common = block.mean(axis=(0, 1)) if sent.waveform.unipolar else facts.dc[receiver]
        spectra = filters.spectrum((block - common) * kept)
        slots = slots_of(spectra, sent).reshape(-1, spectra.shape[-1])
        first = sets.start * sent.set_size
        members = sent.members[first : first + len(slots)]
        if judge_sequence:
            _require_order(shots, spectra.reshape(-1, spectra.shape[-1]), members, first)
            _require_trigger(shots, slots, members, first)
        differences.add(slots, members)
    energy = max(facts.energy[receiver], facts.floor[receiver])
    change = differences.change(facts.matched[receiver], energy, shots.valid[receiver])
    if not judge_sequence:
        return change
    _require_trigger(shots, means[: sent.set_size], np.arange(sent.set_size), 0)
    return change._replace(
        share=max(change.share, members_differ(filters, means, shots.valid[receiver]))
    )


def _require_order(shots: Shots, spectra: Array, members: Array, first: int) -> None:
    sent, traces = shots.sent, shots.traces
    members = members.repeat(sent.bursts_in_a_slot)
    if found := sequence.misplaced(shots.filters, spectra, members):
        shot = first * sent.bursts_in_a_slot + found[0]
        order = sent.members[:_SHOTS_NAMED].repeat(sent.bursts_in_a_slot)[:_SHOTS_NAMED]
        raise GolaykitError(
            f"{traces.shot_name(shot)} holds member {found[1]}, not member {members[found[0]]}; "
            f"the shots must come in the order sent, which is {', '.join(map(str, order))}"
            + ", ..." * (traces.shots > len(order))
            + ". Was a shot lost?" * (shot >= traces.per_set)
            + " (A shell puts shot10 before shot2.)" * (len(traces.parts) >= 10)
        )


def _require_trigger(shots: Shots, spectra: Array, members: Array, first: int) -> None:
    if found := sequence.out_of_step(shots.filters, spectra, members):
        slot, delay = first + found[0], found[1]
        now, before = (
            shots.traces.shot_name(s * shots.sent.bursts_in_a_slot) for s in (slot, slot - 1)
        )
        shift = f"{abs(delay):,} sample{'s' * (abs(delay) > 1)} {('earlier', 'later')[delay > 0]}"
        raise GolaykitError(
            f"the shots do not share a trigger: in {now} the echoes come {shift} than in {before}. "
            "Trigger on the generator's sync output, and not on the signal"
        )

"""Reading from a run record what its files send."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import numpy as np

from golaykit import Code, GolaykitError, Waveform
from golaykit.toolkit import (
    Array,
    Config,
    Correlations,
    brief,
    check,
    limits,
    located_at,
    protect_input,
    select,
    suggest,
)
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import PulseTrain, bursts_of

MAX_HELD_SAMPLES = 2**25
# Of the peak: far above the error of an FFT, and far below any echo that can be measured.
_ROUNDING = 1e-9


class _Transmitter(NamedTuple):
    """One file, or one channel of a file. It sends its rows one after another."""

    rows: tuple[int, ...]
    members: tuple[int, ...]
    waveform: Waveform


def transmission_of(config: Config, played: Sequence[str]) -> Transmission:
    """What the files of a run send: those in `played`, or all files of samples."""
    with located_at(file=config.file):
        if config.record is None:
            raise GolaykitError(
                "this is a config, but a measurement needs the run record of what was played; "
                "golaykit run writes it beside the files, as NAME.record.json"
            )
        transmitters = _transmitters(config.record, played)
        for output in config.record["outputs"] if config.file else ():
            if "waveform" in output:
                protect_input(Path(config.file).parent / str(output["path"]))
        for name in played:
            protect_input(name)
        first = transmitters[0]
        code = config.code()
        rows = [row for transmitter in transmitters for row in transmitter.rows]
        part = select(
            code, rows if len(code.shape) == 3 else None, first.members if code.shape[1:] else None
        )
        sent = _transmission(part, first.waveform, [each.rows[0] for each in transmitters], True)
        if check(code).sha256 != config.record["code"]["sha256"]:
            raise GolaykitError(
                "the symbols differ from those of the record, "
                "so the record was edited or a plugin has changed"
            )
    return sent


def transmission_of_code(code: Code, waveform: Waveform) -> Transmission:
    """Each row of a code is one transmitter. Nobody has checked what the code claims."""
    return _transmission(code, waveform, range(code.grid[0]), is_checked=False)


def _transmission(
    code: Code, waveform: Waveform, names: Sequence[int], is_checked: bool
) -> Transmission:
    """`names` has the first row of each transmitter. Each sends as many rows, one after another."""
    train, (rows, size, length) = PulseTrain(code, waveform), code.grid
    what = "the number of samples in the bursts of all transmitters"
    limits.refuse_above(MAX_HELD_SAMPLES, rows * size * train.burst_length, what)
    schedule = waveform.schedule(size)
    members = np.concatenate([schedule + row * size for row in range(rows // len(names))])
    bursts = bursts_of(train).reshape(len(names), -1, train.burst_length)
    is_whole = is_checked and code.claim and code.claim.is_complementary and len(code.shape) > 1
    zone = None if is_whole else _zone(code, len(names), waveform)
    chips = length * waveform.samples_per_chip
    return Transmission(bursts, members, size, waveform, chips, zone, tuple(names), code)


def _transmitters(record: Mapping[str, Any], played: Sequence[str]) -> list[_Transmitter]:
    try:
        files = {o["path"]: _of_output(o) for o in record["outputs"] if "waveform" in o}
    except (KeyError, TypeError, GolaykitError):
        raise GolaykitError("the run record is damaged: its outputs are wrong") from None
    if not files:
        raise GolaykitError(
            "it describes no file to play; add a wav, iq or sigmf sink to the config and run it. "
            "If the record has such a sink, an older golaykit wrote it: run the record again. If "
            "you shaped the symbols yourself, say how, with --samples-per-chip and --carrier"
        )
    if played:
        files = {path: files[path] for path in (_named(name, list(files)) for name in played)}
    found = list(dict.fromkeys(each for transmitters in files.values() for each in transmitters))
    members = [member for each in found for member in each.members]
    # A generator may take a file for each member.
    is_split = len({(each.rows, each.waveform) for each in found}) == 1
    if is_split and found[0].waveform.repeats == 1 and len(set(members)) == len(members):
        return [found[0]._replace(members=tuple(members))]
    rows = [row for transmitter in found for row in transmitter.rows]
    kinds = {(len(each.rows), each.members, each.waveform) for each in found}
    if len(kinds) > 1 or len(set(rows)) < len(rows):
        raise GolaykitError(
            f"its files ({brief(', '.join(files), 200)[1:-1]}) cannot be sent together, because "
            "their waveforms differ or a row is sent twice; name those that you sent with --played"
        )
    return found


def _of_output(output: Mapping[str, Any]) -> list[_Transmitter]:
    waveform, sent = Waveform(**output["waveform"]), output["sent"]
    rows, members = tuple(sent["rows"]), tuple(sent["members"])
    if not (rows and members and all(type(index) is int for index in rows + members)):
        raise TypeError
    groups = [(row,) for row in rows] if sent["simultaneous"] else [rows]
    return [_Transmitter(group, members, waveform) for group in groups]


def _named(name: str, paths: list[str]) -> str:
    """The record's path for a file that the user names with or without its folder."""
    parts = PurePath(name).parts
    for count in range(len(parts), 0, -1):
        matches = [path for path in paths if PurePath(path).parts[-count:] == parts[-count:]]
        if len(matches) == 1:
            return matches[0]
    raise GolaykitError(f"{brief(name)} is not one of its files; {suggest(name, paths)}")


def _zone(part: Code, transmitters: int, waveform: Waveform) -> int | None:
    """The taps that no side lobe of the code can reach, or None if it has no side lobe."""
    zone = _aperiodic_zone(part.symbols().reshape(transmitters, -1, part.length))
    if zone >= part.length - 1:
        return None
    if zone < 1:
        raise GolaykitError(
            "the sequences that were sent are not a complementary set, so their side lobes would "
            "look like echoes; send all members of a set"
        )
    return zone * waveform.samples_per_chip + 1


def _aperiodic_zone(symbols: Array) -> int:
    """The largest shift up to which the summed correlations of these rows are ideal."""
    _, members, length = symbols.shape
    first_failure = length
    for _, sums in Correlations(symbols).side_lobes():
        places = np.flatnonzero(np.abs(sums) > _ROUNDING * members * length)
        first_failure = np.minimum(places, len(sums) - places).min(initial=first_failure)
    return int(first_failure) - 1

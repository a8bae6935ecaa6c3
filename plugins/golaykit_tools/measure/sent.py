"""What was sent: the files of a run record, or somebody's sequences with a waveform."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Registry, Waveform
from golaykit.toolkit import (
    Config,
    as_numbers,
    brief,
    limits,
    located_at,
    read_bytes,
    recording_format,
    suggest,
)
from golaykit_tools.measure.played import transmission_of, transmission_of_code
from golaykit_tools.measure.transmission import Transmission

WaveformLike = Waveform | Mapping[str, Any]

# The largest error of a fourth root of unity that was computed and not typed.
_ROUNDING = 1e-9


def load_sent(
    record: Any, waveform: WaveformLike | None, registry: Registry | None
) -> Config | Code:
    """A run record, or else the sequences."""
    if isinstance(record, Code):
        return record
    if isinstance(record, np.ndarray | list | tuple):
        return _from_values(record)
    if isinstance(record, str | os.PathLike) and not _is_ours(Path(record)):
        if recording_format(record):
            cause = "it holds samples; give the run record first, and then the recordings"
            raise GolaykitError(cause, file=str(record))
        return _from_file(Path(record), registry)
    config = Config.load(record, registry)
    if waveform is None:
        return config
    if config.record and any("waveform" in output for output in config.record["outputs"]):
        cause = "the record says how the code was sent, so leave out the flags of the waveform"
        raise GolaykitError(cause, file=config.file)
    with located_at(file=config.file):
        return config.code()


def transmission(
    sent: Config | Code, waveform: WaveformLike | None, played: Sequence[str], rate: float | None
) -> Transmission:
    """`rate` is that of the recordings, at which `waveform` counts unless it has its own."""
    if isinstance(sent, Config):
        return transmission_of(sent, played)
    if played:
        raise GolaykitError("names files of a run record, and none was given", key="played")
    if isinstance(waveform, Waveform):
        return transmission_of_code(sent, waveform)
    if not isinstance(waveform, Mapping | None):
        raise GolaykitError(f"must be a Waveform or a dict, not {brief(waveform)}", key="waveform")
    keys: dict[str, Any] = {"sample_rate": rate} | dict(waveform or {})
    for key in keys:
        if key not in (known := list(attrs.fields_dict(Waveform))):
            cause = f"unknown key {brief(key)}; {suggest(str(key), known)}"
            raise GolaykitError(cause, key="waveform")
    per_chip = keys.get("samples_per_chip")
    if isinstance(per_chip, float) and 0 < per_chip < math.inf:
        keys["samples_per_chip"] = whole = math.ceil(per_chip)
        if whole != per_chip:
            # The recordings are resampled to the next rate at which a chip has whole samples.
            if not keys["sample_rate"] or "guard" in keys:
                cause = (
                    "must be a whole number, unless the sample rate is known and no guard is given"
                )
                raise GolaykitError(cause, key="samples_per_chip")
            keys["sample_rate"] *= whole / per_chip
    return transmission_of_code(sent, Waveform(**keys))


def _is_ours(path: Path) -> bool:
    """Whether it is a run record or a config. One that cannot be read gets their message too."""
    if path.suffix.lower() == ".toml" or path.name.endswith(".record.json") or not path.is_file():
        return True
    if recording_format(path) or path.stat().st_size > limits.CONFIG_BYTES:
        return False
    with located_at(file=str(path)):
        content = read_bytes(path, limits.CONFIG_BYTES)
    return b"golaykit-run-record" in content.replace(b"\0", b"")


def _from_file(path: Path, registry: Registry | None) -> Code:
    try:
        sets = golaykit.read_sequences(path, registry=registry).sets
        with located_at(file=str(path)):
            if len(sets) > 1:
                raise GolaykitError(f"it holds {len(sets)} sets; give a file with only one")
            found = sets[0]
            if found.phases is None or found.q is None or not found.values.all():
                raise GolaykitError("its values are not all signs or roots of unity")
            code = Code.from_phases(found.phases, found.q)
            transmission_of_code(code, Waveform())
    except GolaykitError as error:
        error.cause += (
            ". The first file must be a run record, or the sequences that were sent in a form "
            "that golaykit verify reads without flags"
        )
        raise
    return code


def _from_values(values: Any) -> Code:
    with located_at("record"):
        array = as_numbers(values)
        turns = np.rint(np.angle(array) / (np.pi / 2)).astype(int) % 4
        if array.ndim not in (2, 3) or np.abs(array - 1j**turns).max() > _ROUNDING:
            raise GolaykitError(
                "an array must hold a set of the values 1, -1, i and -i; Code.from_phases makes "
                "any other code"
            )
    return Code.from_phases(turns, 4) if (turns % 2).any() else Code.from_phases(turns // 2, 2)

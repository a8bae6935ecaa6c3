"""`golaykit verify FILE`: what somebody's sequences are.

A file need not say its alphabet, its shape or which way its sequences run. Each plausible reading
is put to the exact proof, the strongest claim first, and the one that holds is reported with how
the file was read. If none holds, the plainest reading's failure is.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.inference import Reading, as_numbers, readings
from golaykit._algebra.roots import conjugate_exponents
from golaykit._analysis.one_pass import OnePass
from golaykit._analysis.pmepr import pmepr
from golaykit._analysis.scores import side_lobes
from golaykit._analysis.verify import Verification, verify
from golaykit._analysis.zone import zero_zone, zone_work
from golaykit._base import limits
from golaykit._base.arrays import Array, IntArray
from golaykit._base.errors import GolaykitError, at
from golaykit._config.load import RECORD_FORMAT, RECORD_SUFFIX
from golaykit._files import hardware
from golaykit._files.reader import IQ_SUFFIXES, read_tables
from golaykit._files.table import MOST_FILE_BYTES, Table
from golaykit._files.text import read_bytes


@attrs.frozen
class Identity:
    """What a file holds."""

    ok: bool
    kind: str
    """pair, css, orthogonal-sets, ccc, zcz, or none."""
    shape: tuple[int, ...]
    q: int
    verification: Verification
    notes: list[str]
    """How the file was read."""
    pmepr: float | None = None
    peak_sidelobe: float | None = None
    """The largest of any single sequence."""
    summed_sidelobe: float | None = None
    """The largest of any set's summed autocorrelations."""


def identify(paths: Sequence[Path], q: int | None, shape: tuple[int, ...] | None) -> Identity:
    """Read the files as one collection of sequences, and check it."""
    recorded = _recorded_output(paths[0]) if len(paths) == 1 else {}
    tables = [table for path in paths for table in _tables(path, recorded, shape)]
    with at(file=", ".join(map(str, paths))):
        values, fixed = _joined(tables)
        if shape is not None and math.prod(shape) != values.size:
            cause = f"it holds {values.size:,} symbols, and --shape asks for {math.prod(shape):,}"
            raise GolaykitError(cause)
        if shape is None and math.prod(recorded.get("shape", [0])) == values.size:
            shape = tuple(recorded["shape"])
        stated = next((table.q for table in tables if table.q), None)
        layouts = [(values.reshape(shape), "")] if shape else _layouts(values, fixed, len(tables))
        first: Identity | None = None
        for array, note in layouts:
            for reading in _readings(array, q or stated, recorded.get("q")):
                found = _judge(reading, [reading.note, *filter(None, [note])], recorded)
                if found.ok:
                    return _measured(found, reading.phases)
                if first is None or _is_nearer(found, first):
                    first, phases = found, reading.phases
        assert first is not None
        return _measured(first, phases)


def _recorded_output(path: Path) -> dict[str, Any]:
    """What a run record at or above the file says of it; a hint, for the proof decides."""
    real = path.absolute()
    for folder in real.parents[:3]:
        for record in sorted(folder.glob(f"*{RECORD_SUFFIX}")):
            with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
                document = json.loads(read_bytes(record, limits.CONFIG_BYTES))
                for output in document["outputs"] if document["format"] == RECORD_FORMAT else ():
                    if folder / output["path"] == real and output["bytes"] == real.stat().st_size:
                        code = document["code"]
                        shape = [abs(int(size)) for size in output["shape"][:3]]
                        return output | {"q": int(code["q"]), "kind": code["kind"], "shape": shape}
    return {}


def _tables(path: Path, recorded: dict[str, Any], shape: tuple[int, ...] | None) -> list[Table]:
    if recorded.get("plugin") != "iq" and path.suffix not in IQ_SUFFIXES:
        return read_tables(path, square=False)
    sample_format = recorded.get("format")
    if sample_format not in ("cf32", "sc16"):
        sample_format = IQ_SUFFIXES.get(path.suffix, "cf32")
    with at(file=str(path)):
        content = read_bytes(path, MOST_FILE_BYTES)
        return hardware.iq_tables(content, sample_format, shape or tuple(recorded.get("shape", ())))


def _joined(tables: list[Table]) -> tuple[Array, bool]:
    """One array of at most three axes, and whether its layout is known."""
    arrays = [as_numbers(table.values) for table in tables]
    if len(arrays) > 1:
        # A row or a column alone is one sequence.
        arrays = [array.ravel() if array.size in array.shape else array for array in arrays]
        if len({array.shape for array in arrays}) == 1:
            arrays = [np.stack(arrays)]
        elif len({array.shape[-1] for array in arrays}) == 1:
            arrays = [np.concatenate([array.reshape(-1, array.shape[-1]) for array in arrays])]
        else:
            shapes = ", ".join("x".join(map(str, array.shape)) for array in arrays[:6])
            raise GolaykitError(f"the sequences differ in length: the arrays are {shapes}")
    if not 0 < arrays[0].ndim <= 3:
        raise GolaykitError(f"sequences need 1 to 3 axes, not the shape {arrays[0].shape}")
    return as_numbers(arrays[0]), len(tables) == 1 and tables[0].shaped


def _layouts(values: Array, fixed: bool, parts: int) -> Iterator[tuple[Array, str]]:
    if fixed or values.ndim == 1:
        yield values, ""
    elif values.ndim == 3:
        yield values, ""
        if parts > 1:
            yield values.reshape(-1, values.shape[-1]), "the blocks joined into one set"
        else:
            yield np.moveaxis(values, 0, -1), "the first axis taken as the position"
    elif values.shape[1] == 1:
        yield values.ravel(), "the column taken as one sequence"
    else:
        as_rows = list(_groupings(values, ""))
        if len(values) <= values.shape[1]:
            yield from as_rows
        else:
            # More rows than columns: unless they are a complete code, columns are likelier.
            yield from as_rows[: math.isqrt(len(values)) ** 2 == len(values)]
            yield from _groupings(values.T, "a column taken as a sequence")
            yield from as_rows


def _groupings(rows: Array, note: str) -> Iterator[tuple[Array, str]]:
    """The sequences as several sets, the most first, and then as one."""
    count = len(rows)
    for sets in range(math.isqrt(count), 1, -1):
        if count % sets == 0:
            grouped = f"the {count} sequences taken as {sets} sets of {count // sets}"
            yield rows.reshape(sets, count // sets, -1), ", ".join(filter(None, [note, grouped]))
    yield rows, note


def _readings(array: Array, q: int | None, hint: int | None) -> Iterator[Reading]:
    first_set = array.reshape(-1, *array.shape[-2:])[0] if array.ndim > 1 else array[None]
    ends = first_set[:, -1], first_set[:, 0]
    if q is None and hint:
        with suppress(GolaykitError):
            reading = readings(array, hint, ends)[0]
            yield reading._replace(note=f"{reading.note}, from the run record")
    yield from readings(array, q, ends)


def _judge(reading: Reading, notes: list[str], recorded: dict[str, Any]) -> Identity:
    phases, q = reading.phases, reading.q
    sets = phases.reshape((1,) * (3 - phases.ndim) + phases.shape)
    rows, members, _ = sets.shape
    work = phases.size * len(conjugate_exponents(q))
    if phases.size > limits.PROOF_SYMBOLS or work > limits.PROOF_WORK:
        one_pass = OnePass(sets.shape, q)
        one_pass.add(range(rows), range(members), 0, sets)
        report = one_pass.verdict(phases.shape)
    else:
        report = verify(phases if phases.ndim > 1 else phases[None], q)
    kind = "ccc" if rows == members else "orthogonal-sets"
    if rows == 1:
        kind = "pair" if members == 2 else "css"
    is_zcz = recorded.get("kind") == "zcz"
    if rows == 1 < members and (is_zcz or not report.ok) and zone_work(sets[0].shape, q) < 2**26:
        report = attrs.evolve(report, zone=zero_zone(sets[0], q))
        if is_zcz and (report.zone or 0) > 0:
            message = f"proved exactly: no periodic correlation for |shift| <= {report.zone}"
            kind, report = "zcz", Verification(True, True, message, zone=report.zone)
    return Identity(report.ok, kind if report.ok else "none", phases.shape, q, report, notes)


def _is_nearer(found: Identity, other: Identity) -> bool:
    """Among failures, the longest sequences in a plain set are the likeliest meaning.

    The exception is N^2 sequences of a length that N divides: a complete code with a fault.
    """

    def rank(identity: Identity) -> tuple[int, bool, bool]:
        shape = identity.shape
        complete = len(shape) == 3 and shape[0] == shape[1] > 2 and shape[2] % shape[0] == 0
        regrouped = "sets of" in identity.notes[-1] or "joined" in identity.notes[-1]
        return shape[-1], complete, not regrouped

    return rank(found) > rank(other) and "first axis" not in found.notes[-1]


def _measured(found: Identity, phases: IntArray) -> Identity:
    if phases.size > limits.RUN_PMEPR_SYMBOLS:
        return found
    sets = phases.reshape((1,) * (3 - phases.ndim) + phases.shape)
    lobes = [side_lobes(one_set, found.q) for one_set in sets]
    return attrs.evolve(
        found,
        pmepr=float(np.max(pmepr(phases, found.q))),
        peak_sidelobe=round(max(float(peaks.max()) for peaks, _, _ in lobes), 6),
        summed_sidelobe=round(max(float(total.max(initial=0)) for _, _, total in lobes), 6),
    )

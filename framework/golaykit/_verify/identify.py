"""`golaykit verify FILE`: what somebody's sequences are.

The layout follows from the shape by fixed rules, not from which layout would pass: a faulty code
is often complementary when read another way, so such a reading is only mentioned. The proof
settles just two things: whether a first row 0, 1, 2, ... is a header, and whether N^2 rows are
a complete code.
"""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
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
from golaykit._analysis.verify import Verification, verify, verify_zone
from golaykit._analysis.zone import zero_zone, zone_work
from golaykit._base import limits
from golaykit._base.arrays import Array, IntArray
from golaykit._base.errors import GolaykitError, located_at
from golaykit._config.load import RECORD_FORMAT, RECORD_SUFFIX
from golaykit._files import hardware
from golaykit._files.reader import read_tables
from golaykit._files.table import MAX_FILE_BYTES, Table
from golaykit._files.text import read_bytes

_MAX_INFERRED = 1024
_MAX_HINTED = 2**20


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
    with located_at(file=", ".join(map(str, paths))):
        values, fixed = _joined(tables)
        if shape is not None and math.prod(shape) != values.size:
            cause = f"it holds {values.size:,} symbols, and --shape asks for {math.prod(shape):,}"
            raise GolaykitError(cause)
        if shape is None and math.prod(recorded.get("shape", [0])) == values.size:
            shape = tuple(recorded["shape"])
        stated = next((table.q for table in tables if table.q), None)
        array, layout = (
            (values.reshape(shape), "") if shape else _layout(values, fixed, len(tables))
        )
        found, phases = _best_reading(array, q or stated, recorded)
        if not (shape or fixed):
            if not found.ok and array.ndim == 2 and (rest := _below_header(values)) is not None:
                retry, rest_phases = _best_reading(_layout(rest, False, 1)[0], q or stated, {})
                if retry.ok:
                    found, phases = _noted(retry, "the first line taken as a header"), rest_phases
            found, phases = _regrouped(_noted(found, layout), phases, values)
        return _measured(found, phases)


def _recorded_output(path: Path) -> dict[str, Any]:
    """What a run record at or above the file says of it; a hint, for the proof decides."""
    real = path.absolute()
    for folder in real.parents[:3]:
        for record in sorted(folder.glob(f"*{RECORD_SUFFIX}")):
            with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
                document = json.loads(read_bytes(record, limits.CONFIG_BYTES))
                for output in document["outputs"] if document["format"] == RECORD_FORMAT else ():
                    if folder / output["path"] == real and output["bytes"] == real.stat().st_size:
                        code, zone = document["code"], int(document["check"]["zone"] or 0)
                        shape = [abs(int(size)) for size in output["shape"][:3]]
                        return output | {"q": int(code["q"]), "zone": zone, "shape": shape}
    return {}


def _tables(path: Path, recorded: dict[str, Any], shape: tuple[int, ...] | None) -> list[Table]:
    if recorded.get("plugin") != "iq" and path.suffix.lower() not in hardware.IQ_SUFFIXES:
        return read_tables(path, square=False)
    sample_format = recorded.get("format")
    if sample_format not in ("cf32", "sc16"):
        sample_format = hardware.format_named_by(path)
    with located_at(file=str(path)):
        content = read_bytes(path, MAX_FILE_BYTES)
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


def _layout(values: Array, fixed: bool, parts: int) -> tuple[Array, str]:
    """The sequences run along the longest axis, unless the file shows otherwise."""
    shape = values.shape
    if fixed or values.ndim == 1:
        return values, ""
    if values.ndim == 2:
        if shape[1] == 1:
            return values.ravel(), "the column taken as one sequence"
        columns = shape[0] > shape[1] and parts == 1
        return (values.T, "a column taken as a sequence") if columns else (values, "")
    if parts > 1 and shape[1] > shape[2]:
        return values.swapaxes(1, 2), "a column taken as a sequence"
    if parts > 1 and shape[0] > shape[1]:
        return values.reshape(-1, shape[2]), "the blocks joined into one set"
    if shape[2] == max(shape) or shape[0] == shape[1]:
        return values, ""
    axis = int(np.argmax(shape))
    moved = np.moveaxis(values, axis, 2)
    fewer_sets = moved.shape[0] <= moved.shape[1]
    return moved if fewer_sets else moved.swapaxes(0, 1), f"axis {axis} taken as the position"


def _below_header(values: Array) -> Array | None:
    """The table without a first row 0, 1, 2, ..., which could be phases or pandas's header."""
    is_table = values.ndim == 2 and min(values.shape) > 1 and len(values) > 2
    return values[1:] if is_table and np.array_equal(values[0], range(values.shape[1])) else None


def _regrouped(found: Identity, phases: IntArray, values: Array) -> tuple[Identity, IntArray]:
    """N^2 rows may be a complete code. Any other reading that holds is only mentioned."""
    size = math.isqrt(len(phases))
    if phases.ndim == 2 and size > 1 and size**2 == len(phases):
        sets = phases.reshape(size, size, -1)
        complete = _judge(Reading(sets, found.q, ""), {})
        as_sets = f"the {size**2} sequences taken as {size} sets of {size}"
        # If it is no set either, and its length suits one, it is a complete code with a fault.
        if complete.ok or (not found.ok and size > 2 and phases.shape[1] % size == 0):
            return attrs.evolve(complete, notes=[*found.notes, as_sets]), sets
        if found.ok and len(set(complete.verification.rows or ())) == 2:
            return _noted(found, f"with {as_sets}, {complete.verification}"), phases
    if not found.ok and phases.ndim > 1 and phases.size == values.size < _MAX_HINTED:
        rows = values.reshape(-1, values.shape[-1])
        side = math.isqrt(len(rows))
        for other in (rows.reshape(side, side, -1) if side**2 == len(rows) else rows, rows):
            if other.shape != phases.shape and _best_reading(other, found.q, {})[0].ok:
                flag = "x".join(map(str, other.shape))
                return _noted(found, f"if --shape {flag} is what is meant, that holds"), phases
    return found, phases


def _as_sets(array: Array) -> Array:
    """With three axes: sets, members, positions."""
    return array.reshape((1,) * (3 - array.ndim) + array.shape)


def _noted(found: Identity, note: str) -> Identity:
    return attrs.evolve(found, notes=[*found.notes, note]) if note else found


def _best_reading(
    array: Array, q: int | None, recorded: dict[str, Any]
) -> tuple[Identity, IntArray]:
    """The first alphabet that passes, or else the likeliest one's failure."""
    judged = []
    for reading in _readings(array, q, recorded.get("q")):
        judged.append((_judge(reading, recorded), reading.phases))
        if judged[-1][0].ok:
            return judged[-1]
    return judged[0]


def _readings(array: Array, q: int | None, recorded_q: int | None) -> list[Reading]:
    first_set = _as_sets(array)[0]
    ends = first_set[:, -1], first_set[:, 0]
    if q is None and recorded_q:
        with suppress(GolaykitError):
            reading = readings(array, recorded_q, ends)[0]
            return [reading._replace(note=f"{reading.note}, from the run record")]
    found = readings(array, q, ends)
    if q is None and found[0].note.startswith("phases"):
        if array.min() < 0:
            cause = (
                f"its values, {array.min()} to {array.max()}, are neither signs nor phases from 0"
            )
            raise GolaykitError(cause)
        if array.max() >= _MAX_INFERRED:
            raise GolaykitError(f"its values reach {array.max()}; if they are phases, give --q")
        # Exponents counted from 1 are a habit of matrix tables; here they would hide a fault.
        found = [reading for reading in found if reading.q > array.max()]
        return found or readings(array, int(array.max()) + 1, ends)
    return found


def _judge(reading: Reading, recorded: dict[str, Any]) -> Identity:
    phases, q = reading.phases, reading.q
    sets = _as_sets(phases)
    rows, members, _ = sets.shape
    work = phases.size * len(conjugate_exponents(q))
    if recorded.get("zone"):
        report = verify_zone(sets[0], q, recorded["zone"])
    elif phases.size > limits.PROOF_SYMBOLS or work > limits.PROOF_WORK:
        one_pass = OnePass(sets.shape, q)
        one_pass.add(range(rows), range(members), 0, sets)
        report = one_pass.verdict(phases.shape)
    else:
        report = verify(phases if phases.ndim > 1 else phases[None], q)
    kind = "ccc" if rows == members else "orthogonal-sets"
    if rows == 1:
        kind = "zcz" if recorded.get("zone") else "pair" if members == 2 else "css"
    return Identity(
        report.ok, kind if report.ok else "none", phases.shape, q, report, [reading.note]
    )


def _measured(found: Identity, phases: IntArray) -> Identity:
    if phases.size > limits.RUN_PMEPR_SYMBOLS:
        return found
    sets = _as_sets(phases)
    if phases.ndim == 2 and len(phases) > 1 and zone_work(phases.shape, found.q) < 2**26:
        zoned = attrs.evolve(found.verification, zone=zero_zone(phases, found.q))
        found = attrs.evolve(found, verification=zoned)
    lobes = [side_lobes(one_set, found.q) for one_set in sets]
    return attrs.evolve(
        found,
        pmepr=float(np.max(pmepr(phases, found.q))),
        peak_sidelobe=round(max(float(peaks.max()) for peaks, _, _ in lobes), 6),
        summed_sidelobe=round(max(float(total.max(initial=0)) for _, _, total in lobes), 6),
    )

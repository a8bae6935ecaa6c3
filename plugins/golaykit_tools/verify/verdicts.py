"""The verdict on one set, with its figures and whatever else is true of it."""

from __future__ import annotations

import math

import attrs
import numpy as np

from golaykit import Claim, pmepr
from golaykit.toolkit import Correlations, Symbols, limits, spread
from golaykit_tools.verify.results import Verdict

_MAX_HINTED = 2**20
_PIECE = 2**15
# Of the main lobe: JSON has no minus infinity, so a side lobe of 0 is given as -400 dB.
_LEAST_SHARE = 1e-20


def verdict_on(verdict: Verdict, symbols: Symbols, claim: Claim, *, has_shape: bool) -> Verdict:
    """`verdict` with its kind, remarks and figures. `has_shape`: the file fixes the axes."""
    if claim == Claim() and not has_shape:
        verdict, symbols = _as_complete_code(verdict, symbols)
    verdict = attrs.evolve(verdict, kind=_kind(verdict.shape, claim) if verdict.ok else "none")
    if claim.array:
        verdict = attrs.evolve(
            verdict, shape=verdict.shape[:-1] + claim.array, ndim=len(claim.array)
        )
    if math.prod(verdict.shape) > limits.RUN_PMEPR_SYMBOLS:
        return verdict
    if claim == Claim():
        verdict = _with_weaker_properties(verdict, symbols)
    is_zero = verdict.ok and verdict.exact and claim.is_complementary
    return _measured(verdict, symbols, claim.array, is_zero=is_zero)


def _kind(shape: tuple[int, ...], claim: Claim) -> str:
    count, members = (1, 1, *shape)[-3:-1]
    if claim.zone is not None:
        return "zcz" if claim.periodic else "zcs"
    if not claim.is_complementary:
        return "sector" if claim.sidelobe_db is None else "approximate"
    if count > 1:
        return "ccc" if count == members else "orthogonal-sets"
    return "pair" if members == 2 else "css"


def _as_complete_code(verdict: Verdict, symbols: Symbols) -> tuple[Verdict, Symbols]:
    """N^2 sequences may be N sets. That changes what is said of them, but never `ok`."""
    shape = verdict.shape
    size = math.isqrt(shape[0])
    if len(shape) != 2 or size < 2 or size**2 != shape[0] or len(set(verdict.lengths)) > 1:
        return verdict, symbols
    sets = symbols.reshaped((size, size, shape[1]))
    complete = sets.check()
    as_sets = f"the {size**2} sequences taken as {size} sets of {size}"
    # If it is no set either, and its length suits one, it is a complete code with a fault.
    if complete.ok == verdict.ok and (verdict.ok or (size > 2 and shape[1] % size == 0)):
        notes = (*verdict.notes, as_sets)
        return attrs.evolve(verdict, shape=sets.shape, verification=complete, notes=notes), sets
    if verdict.ok and len(set(complete.rows or ())) == 2:
        return attrs.evolve(verdict, notes=(*verdict.notes, f"with {as_sets}, {complete}")), symbols
    return verdict, symbols


def _with_weaker_properties(verdict: Verdict, symbols: Symbols) -> Verdict:
    report, shape, remarks = verdict.verification, verdict.shape, list(verdict.remarks)
    if len(shape) != 2 or shape[0] < 2:
        return verdict
    report = attrs.evolve(report, zone=symbols.periodic_zone())
    if not report.ok and math.prod(shape) <= _MAX_HINTED:
        periodic = symbols.check_periodic()
        if periodic.ok and len(set(verdict.lengths)) == 1:
            what = "pair" if shape[0] == 2 else "complementary set"
            remarks.append(f"it is a periodic {what}: its periodic autocorrelations cancel")
        zone = abs(report.shift or 0) - 1
        # A zone of a shift or two is often there by chance.
        if report.exact and zone >= max(1, min(shape[1] // 4, 3)):
            found = f"the aperiodic autocorrelations cancel for |shift| <= {zone}"
            remarks.append(f"it has a zero-correlation zone: {found}")
        if (report.zone or 0) > 0:
            found = f"no periodic correlation for |shift| <= {report.zone}"
            remarks.append(f"it has a zero-correlation zone: {found}")
    return attrs.evolve(verdict, verification=report, remarks=tuple(remarks))


def _measured(
    verdict: Verdict, symbols: Symbols, sides: tuple[int, ...] | None, *, is_zero: bool
) -> Verdict:
    values = spread(symbols.values(), sides)
    length = values.shape[-1]
    peak, summed, share = 0.0, 0.0, _LEAST_SHARE
    for members in (
        values.reshape(-1, *values.shape[-2:]) if values.ndim > 1 else values[None, None]
    ):
        total = np.zeros(length, complex)
        step = max(1, _PIECE // length)
        for start in range(0, len(members), step):
            lobes = Correlations(members[start : start + step, None]).of_each_set()
            peak = max(peak, float(np.abs(lobes[:, 1:]).max(initial=0)))
            total += lobes.sum(axis=0)
        largest = float(np.abs(total[1:]).max(initial=0))
        summed, share = max(summed, largest), max(share, largest / (total[0].real or 1))
    if symbols.phases is not None and symbols.nonzero is None:
        ratios = pmepr(symbols.phases, symbols.q)
    else:
        rows = zip(symbols.values().reshape(-1, symbols.shape[-1]), verdict.lengths, strict=True)
        ratios = [pmepr(row[:count].astype(complex)) for row, count in rows if row.any()]
    return attrs.evolve(
        verdict,
        pmepr=float(np.max(ratios)),
        peak_sidelobe=_rounded(peak),
        summed_sidelobe=0.0 if is_zero else _rounded(summed),
        sidelobe_db=None if is_zero else round(20 * math.log10(share), 2),
    )


def _rounded(side_lobe: float) -> float:
    return round(side_lobe, 6) if side_lobe > 0.1 else float(f"{side_lobe:.6g}")

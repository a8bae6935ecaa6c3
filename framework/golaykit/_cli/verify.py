"""`golaykit verify`."""

import re
from pathlib import Path

import click

from golaykit._base.errors import GolaykitError, brief
from golaykit._cli.common import PATH, Outcome, verb
from golaykit._cli.text import facts, ratio
from golaykit._host.registry import Registry
from golaykit._verify.identify import identify

_VERDICTS = {
    "pair": "a Golay complementary pair",
    "css": "a complementary sequence set (CSS)",
    "orthogonal-sets": "mutually orthogonal complementary sets",
    "ccc": "a complete complementary code (CCC)",
    "zcz": "a zero-correlation-zone (ZCZ) set",
    "none": "FAILS",
}


@verb
@click.argument("files", type=PATH, nargs=-1, required=True, metavar="FILE...")
@click.option("--q", type=int, help="The alphabet size; by default it is inferred.")
@click.option("--shape", metavar="[KxNx]L", help="Sets x sequences x length, such as 4x4x64.")
def command(
    registry: Registry, files: tuple[Path, ...], q: int | None, shape: str | None
) -> Outcome:
    """Phases, signs or complex values, as text, NumPy, MATLAB, JSON or any data format that
    golaykit writes. Several files are taken together. Exits with 1 if they are not complementary.
    """
    if shape is not None and not re.fullmatch(
        r"[1-9][0-9]{0,15}([x,][1-9][0-9]{0,15}){0,2}", shape
    ):
        raise GolaykitError(f"must be like 2x64 or 4x4x64, not {brief(shape)}", key="--shape")
    found = identify(files, q, tuple(map(int, re.split("[x,]", shape))) if shape else None)
    report = found.verification
    lobes = f"{found.peak_sidelobe:g} in one sequence" if found.peak_sidelobe is not None else None
    text = {
        "Verdict": _VERDICTS[found.kind],
        "Shape": " x ".join(map(str, found.shape)),
        "Read as": "; ".join(found.notes),
        "Check": report.message,
        "Zone": None
        if found.kind == "zcz" or (report.zone or 0) < 1
        else f"no periodic correlation for |shift| <= {report.zone}",
        "Side lobes": lobes and f"up to {lobes}, {found.summed_sidelobe:g} in a set's sum",
        "PMEPR": ratio(found.pmepr) if found.pmepr else "not measured at this size",
    }
    data = {key: getattr(found, key) for key in ("ok", "kind", "shape", "q", "notes")}
    data |= {key: getattr(report, key) for key in ("exact", "message", "rows", "shift", "zone")}
    data |= {key: getattr(found, key) for key in ("peak_sidelobe", "summed_sidelobe", "pmepr")}
    return Outcome(data, facts(text), found.ok)

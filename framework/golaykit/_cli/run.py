"""`golaykit run`."""

from pathlib import Path

import click

from golaykit._cli.common import PATH, Outcome, command, out_option
from golaykit._cli.text import facts, ratio
from golaykit._host.resolve import claim_keys
from golaykit._run.run import run


@command
@click.argument("config", type=PATH)
@out_option
def main(config: Path, out: Path) -> Outcome:
    """CONFIG is a TOML file, or the record of an earlier run."""
    result = run(config, out)
    code, report, bound = result.code, result.verification, result.code.pmepr_bound
    peak = "not measured at this size" if result.pmepr is None else ratio(result.pmepr)
    text = {
        "Code": code.title,
        "Length": f"{code.length:,}",
        "Alphabet": f"q = {code.q}",
        "Check": report.message,
        "PMEPR": peak + (f"; the bound is {bound}" if bound else ""),
        "Files": result.files or "none; add a [[sink]] to the config",
        "Record": result.record,
    }
    data = {
        "kind": code.kind,
        "shape": code.shape,
        "size": bound
        or (code.grid[1] if code.kind in ("approximate", "sector") else code.shape[0]),
        "length": code.length,
        "q": code.q,
        "ok": report.ok,
        "exact": report.exact,
        "check": report.message,
        "zone": report.zone,
        "pmepr": result.pmepr,
        "pmepr_bound": bound,
        **claim_keys(code.claim),
        "files": result.files,
        "record": result.record,
    }
    return Outcome(data, facts(text))

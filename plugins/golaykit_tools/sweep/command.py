"""`golaykit sweep`."""

from pathlib import Path

import attrs
import click

from golaykit import GolaykitError
from golaykit.toolkit import PATH, Outcome, command, core_count, facts, out_option
from golaykit_tools.sweep.drive import sweep


@command
@click.argument("config", type=PATH)
@out_option
@click.option(
    "--workers",
    type=click.IntRange(1, 1024),
    help="The number of processes; by default one for each core.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Use this Dask cluster instead.")
def main(config: Path, out: Path, workers: int | None, scheduler: str | None) -> Outcome:
    """Runs the [sweep] of CONFIG. If it is stopped, the same command resumes it."""
    if workers and scheduler:
        raise GolaykitError("has no meaning beside --scheduler", key="--workers")
    result = sweep(config, out, workers=workers or core_count(), scheduler=scheduler)
    text = {
        "Rows": f"{result.rows:,}, of which {result.invalid:,} invalid",
        "Resumed": f"{result.resumed_rows:,} rows were already done"
        if result.resumed_rows
        else None,
        "Best": [f"{result.rank_by} {b['score']}  {out / b['config']}" for b in result.best],
        "Table": result.files[0],
    }
    return Outcome(attrs.asdict(result), facts(text))

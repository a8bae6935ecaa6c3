"""`golaykit count`."""

from pathlib import Path
from typing import Any

import attrs
import click

from golaykit._cli.common import PATH, Outcome, verb
from golaykit._cli.text import columns, every_digit, facts, large
from golaykit._config.load import load
from golaykit._host.registry import Registry
from golaykit._research.family import Count, families_of_each, family_of

_HEADER = ("family", "N", "length", "terms", "sequences", "bits", "code rate", "distance")


@verb
@click.argument("configs", type=PATH, nargs=-1, required=True, metavar="CONFIG...")
@click.option("--each", is_flag=True, help="Also count each matrix alone.")
def command(registry: Registry, configs: tuple[Path, ...], each: bool) -> Outcome:
    """The family is that of the config's matrices under all permutations, stage orders and
    linear terms. Several configs, or --each, give a table; --json has every digit.
    """
    counts: list[tuple[str, Count]] = []
    for path in configs:
        config = load(path, registry)
        alone = families_of_each(config) if each else []
        counts += [(f"{config.stem}[{i}]", family.count()) for i, family in enumerate(alone)]
        counts.append((f"{config.stem}", family_of(config).count()))
    if len(counts) > 1:
        rows = [
            (
                name,
                c.size,
                c.length,
                large(c.quadratic_terms),
                large(c.sequences),
                c.bits,
                f"{c.code_rate:.4f}",
                c.min_distance,
            )
            for name, c in counts
        ]
        families = [{"family": name} | _data(count) for name, count in counts]
        return Outcome({"families": families}, columns([_HEADER, *rows]))
    count = counts[0][1]
    text = {
        "Family": f"order {count.size}, length {count.length:,}, q = {count.q}",
        "Quadratic terms": large(count.quadratic_terms),
        "Cosets": large(count.cosets),
        "Sequences": large(count.sequences),
        "Bits": count.bits,
        "Information rate": f"{count.information_rate:.3g}",
        "Code rate": f"{count.code_rate:.3g}",
        "PMEPR bound": count.pmepr_bound,
        "Minimum distance": f"{count.min_distance:,} (exact)",
    }
    return Outcome(_data(count), facts(text))


def _data(count: Count) -> dict[str, Any]:
    exact = ("quadratic_terms", "cosets", "sequences")
    return attrs.asdict(count) | {key: every_digit(getattr(count, key)) for key in exact}

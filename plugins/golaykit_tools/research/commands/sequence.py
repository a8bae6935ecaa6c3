"""`golaykit sequence`."""

from collections.abc import Callable
from typing import Any

import click

from golaykit import GolaykitError, valid_options
from golaykit.toolkit import Outcome, command, facts, make_plugin, named_options
from golaykit_tools.research.recurrence import linear_complexity, trace_representation
from golaykit_tools.research.sequence import resample


@command
@click.argument("words", nargs=-1, required=True, metavar="NAME [KEY=VALUE]...")
@click.option("--decimation", type=int, default=1, help="The decimation d, in s[d*i + shift].")
@click.option("--shift", type=int, default=0, help="The shift, in s[d*i + shift].")
@click.option("--values-only", is_flag=True, help="Print only the values, for a file or a pipe.")
@click.option("--list", "listing", is_flag=True, help="List the valid options, as for gauss-sum.")
def main(
    words: tuple[str, ...],
    decimation: int,
    shift: int,
    values_only: bool,
    listing: bool,
) -> Outcome:
    """For example: golaykit sequence gmw n=6 subfield=3 r=3"""
    (name, options), *others = named_options(words)
    if others:
        raise GolaykitError(f"{others[0][0]!r} is not of the form KEY=VALUE")
    if listing:
        valid = valid_options(name, **options | {"registry": None})
        lines = [" ".join(f"{key}={value}" for key, value in item.items()) for item in valid]
        return Outcome({"valid": valid}, "\n".join(lines))
    decimation, shift = options.pop("decimation", decimation), options.pop("shift", shift)
    found = make_plugin("sequence", options | {"plugin": name}).sequence()
    values, p = resample(found.values, decimation, shift), found.p
    modulus = found.field.modulus if found.field else None
    data: dict[str, Any] = {"period": len(values), "p": p, "modulus": modulus}
    data["values"] = values.tolist()
    if values_only:
        return Outcome(data, " ".join(map(str, data["values"])))
    data["linear_complexity"], complexity = _or_reason(lambda: linear_complexity(values, p))
    data["trace"], trace = _or_reason(lambda: trace_representation(values, p, modulus))
    text = {
        "Period": f"{len(values):,} over GF({p})",
        "Modulus": modulus,
        "Linear complexity": complexity,
        "Trace form": trace,
        "Values": ("" if p < 10 else " ").join(map(str, data["values"])),
    }
    return Outcome(data, facts(text))


def _or_reason(compute: Callable[[], object]) -> tuple[object, object]:
    try:
        value = compute()
    except GolaykitError as error:
        return None, f"not given: {error.cause}"
    return value, value

"""`golaykit anf`."""

from pathlib import Path

import click

from golaykit.toolkit import PATH, Outcome, command, located_at
from golaykit_tools.research.anf import anf


@command
@click.argument("config", type=PATH)
@click.option("--row", type=int, default=0, help="u, of a complete code.")
@click.option("--member", type=int, default=0, help="v of a complete code, or u of a set.")
@click.option("--latex", is_flag=True, help="Print the polynomial as LaTeX.")
def main(config: Path, row: int, member: int, latex: bool) -> Outcome:
    """x0 is the least significant digit of the position. Where there is no polynomial form, the
    tables are printed instead.
    """
    with located_at(file=str(config)):
        formula = anf(config, row, member)
        text = formula.latex if latex and formula.latex else str(formula)
    keys = ("p", "q", "variables", "text", "latex", "degree", "reed_muller")
    data = {key: getattr(formula, key) for key in keys}
    if formula.text is None:
        data["tables"] = [{"digits": d, "values": table.tolist()} for d, table in formula.tables]
    return Outcome(data, text)

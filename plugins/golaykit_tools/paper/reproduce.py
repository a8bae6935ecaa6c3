"""Recomputing the paper's examples, corollaries and table."""

from __future__ import annotations

from collections import Counter

import attrs

from golaykit_tools.paper.statements import Statement, statements


@attrs.frozen(repr=False)
class Reproduction:
    """What `reproduce` found. ``print`` shows each value beside the paper's.

    Attributes
    ----------
    statements : list of Statement
        In the paper's order of topics.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.Reproduction([golaykit.Statement("Table 1", "rate", paper=1, computed=2)]).ok
    False
    """

    statements: list[Statement]

    @property
    def ok(self) -> bool:
        """Whether every difference from the paper is a known erratum."""
        return all(statement.status != "MISMATCH" for statement in self.statements)

    def __repr__(self) -> str:
        return f"<Reproduction: {self._tally()}>"

    def __str__(self) -> str:
        lines = [line for statement in self.statements for line in _lines(statement)]
        return "\n".join([*lines, "", self._tally()])

    def _tally(self) -> str:
        tally = Counter(statement.status for statement in self.statements)
        return (
            f"{tally['agrees']} agree, {tally['erratum']} known errata, {tally['quoted']} quoted, "
            f"{tally['MISMATCH']} unexpected mismatches"
        )


def reproduce() -> Reproduction:
    """Recompute Examples 1 to 9, Corollaries 3 and 4 and Table 1 of Wang and Gong's paper.

    Returns
    -------
    Reproduction

    Examples
    --------
    >>> import golaykit
    >>> golaykit.reproduce()
    <Reproduction: 26 agree, 9 known errata, 4 quoted, 0 unexpected mismatches>
    """
    return Reproduction(statements())


def _lines(statement: Statement) -> list[str]:
    paper, computed = (str(v).replace("'", "") for v in (statement.paper, statement.computed))
    if statement.computed is None:
        details = [f"paper {paper} (quoted, not recomputed)"]
    elif len(paper) < 30:
        details = [f"paper {paper}, computed {computed}"]
    else:
        details = [f"paper    {paper}", f"computed {computed}"]
    if statement.note:
        details.append(statement.note)
    title = f"{statement.status:9}{statement.place}: {statement.what}"
    return [title, *(f"{'':11}{line}" for line in details)]

"""The refusal of a file in which something skipped could be data."""

from __future__ import annotations

from collections.abc import Sequence

from golaykit import Skipped
from golaykit_tools.verify.reading import names
from golaykit_tools.verify.reading.options import Options, UnsettledError, Way
from golaykit_tools.verify.reading.sources import cause_of

# With more doubtful lines than this, they are the data.
_MOST_LEFT_OUT = 8


def refuse_doubts(skipped: Sequence[Skipped], known: Sequence[str], options: Options) -> None:
    """Refuse the first doubt, if there is one. `known` are the names of what was read."""
    doubts = [part for part in skipped if part.doubtful]
    if not doubts:
        return
    ways = []
    if not options.as_written:
        ways.append(Way("judge the values as they are written with {}", {"as_written": True}))
    if not (options.as_written or doubts[0].name):
        changes = {"as_written": True, "index": True}
        ways.append(Way("leave the first column out with {}", changes, verdict=True))
    lines = {part.line for part in doubts if part.line}
    if doubts[0].line and len(lines) <= _MOST_LEFT_OUT:
        sentence = "leave the line out with {}" if len(lines) == 1 else "leave lines out with {}"
        ways.append(Way(sentence, {"skip_lines": options.skip_lines | lines}))
    others = [name for name in dict.fromkeys(known) if name not in {p.name for p in doubts} | {""}]
    if doubts[0].name and others and not options.name:
        members = [others[number] for family in names.families(others) for number in family]
        choices = dict.fromkeys(tuple(some[:_MOST_LEFT_OUT]) for some in (members, others) if some)
        ways += [Way("pick the sequences with {}", {"name": some}) for some in choices]
    raise UnsettledError(cause_of(doubts[0]), *ways, otherwise="correct it", file=doubts[0].file)

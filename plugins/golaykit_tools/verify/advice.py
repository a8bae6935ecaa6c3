"""The advice in a refusal. Each flag is tried first, and named only if it leads to a verdict."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import attrs

from golaykit import GolaykitError
from golaykit_tools.verify.reading.audit import looks_like_a_row
from golaykit_tools.verify.reading.options import Options, UnsettledError, Way, as_flags
from golaykit_tools.verify.settle import Reading

# Each try costs as much as the first reading, so a large file gets few.
_TRIED_BYTES = 2**22
_MOST_TRIES, _FEWEST_TRIES = 40, 4
# Advice with more steps than this is no help.
_MOST_STEPS = 4
# These options pass over a part of a file.
_PASSING_OVER = {"skip_lines", "name", "as_written"}


def advised(
    error: UnsettledError, options: Options, read: Callable[[Options], Reading], size: int
) -> GolaykitError:
    """The refusal as the user gets it. `read` reads `size` bytes under other options."""
    trial = _Trial(options, read, max(_FEWEST_TRIES, min(_MOST_TRIES, _TRIED_BYTES // (size + 1))))
    working: dict[str, str] = {}
    with warnings.catch_warnings():
        # The first reading has given them.
        warnings.simplefilter("ignore")
        for way in error.ways:
            if way.sentence not in working and (found := trial.completed(way, way.changes)):
                working[way.sentence] = way.sentence.format(as_flags(found))
    if len(working) == 2 and all(way.verdict is not None for way in error.ways):
        first, second = working.values()
        ending = f". {first[:1].upper()}{first[1:]}, and {second}; give the one that is meant"
    else:
        advice = ", or ".join(working.values()) or error.otherwise
        ending = f"; {advice}" * bool(advice)
    return GolaykitError(error.cause + ending, key=error.key, file=error.file)


@attrs.define
class _Trial:
    options: Options
    read: Callable[[Options], Reading]
    tries: int

    def completed(self, way: Way, changes: dict[str, Any], step: int = 1) -> dict[str, Any] | None:
        """`changes`, with what later refusals ask for; None if no verdict comes of them."""
        if not self.tries or step > _MOST_STEPS:
            return None
        self.tries -= 1
        try:
            reading = self.read(attrs.evolve(self.options, **changes))
            reading.refuse_if_undecided()
        except UnsettledError as error:
            for later in error.ways:
                # Advice on how to read a file must not also leave a part of it out.
                leaves_out = _PASSING_OVER & (later.changes.keys() - changes.keys())
                is_new = not leaves_out and changes | later.changes != changes
                if is_new and (found := self.completed(way, changes | later.changes, step + 1)):
                    return found
            return None
        except GolaykitError:
            return None
        is_promised = way.verdict in (None, reading.ok)
        return changes if is_promised and _keeps_the_data(reading, changes) else None


def _keeps_the_data(reading: Reading, changes: dict[str, Any]) -> bool:
    """Whether what the options leave out is beside the sets, and no part of them."""
    if not {"skip_lines", "name"} & changes.keys():
        return True
    if any(piece.values.ndim < 2 for piece in reading.pieces):
        return False
    texts = [part.text for part in reading.skipped if part.line in changes.get("skip_lines", ())]
    rows = sum(map(looks_like_a_row, texts))
    # Without a line of a table in columns, every sequence lacks a symbol.
    may_be_cut = rows or (texts and any(piece.is_turned for piece in reading.pieces))
    kept = sum(len(piece.rows()) for piece in reading.pieces)
    return rows < kept if reading.ok else not may_be_cut

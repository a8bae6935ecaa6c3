"""The `[sweep]` section of a config."""

from __future__ import annotations

from typing import Any, Literal

import attrs

from golaykit import Score, option


@attrs.frozen
class SweepSection:
    """The search of `golaykit sweep`."""

    grid: dict[str, Any] | None = option(
        'Config keys with the values to try, such as "code.m" = [2, 3].', default=None
    )
    samples: int | Literal["all"] | None = option(
        "Score this many random words of the codebook, or all of them.", default=None, minimum=1
    )
    scores: list[Score] | None = option(
        "The scores to compute; by default the four built-in ones.", default=None
    )
    rank_by: str | None = option(
        "The name of the score that ranks the rows; by default the first.", default=None
    )
    best: int = option(
        "How many of the best rows to save as configs.", default=5, minimum=0, maximum=1000
    )

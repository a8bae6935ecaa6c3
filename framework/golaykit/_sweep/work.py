"""What a worker does with a task."""

from __future__ import annotations

import json
import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from golaykit._analysis.check import check
from golaykit._analysis.pmepr import pmepr
from golaykit._analysis.scores import doppler_tolerance, side_lobes
from golaykit._base import limits, randomness
from golaykit._base.arrays import FloatArray, IntArray
from golaykit._base.errors import GolaykitError
from golaykit._base.threads import one_blas_thread
from golaykit._config.build import build
from golaykit._files.csv_text import csv_text
from golaykit._ofdm.codebook import Codebook, codebook, numbering_in
from golaykit._sweep.plan import Piece

LOWER_IS_BETTER = ("pmepr", "peak_sidelobe")
MAX_SYMBOLS = 2**24


class Task(NamedTuple):
    """Pieces with their grid cells, and what to compute."""

    pieces: list[tuple[Piece, list[object]]]
    scores: list[str]
    rank_by: str
    best: int
    with_words: bool


def work(task: Task) -> dict[str, Any]:
    """The task's rows as CSV, their counts, and its best rows as [cost, point, word]."""
    rows: list[list[object]] = []
    ranked: set[tuple[float, int, int]] = set()
    invalid = 0
    sign = 1 if task.rank_by in LOWER_IS_BETTER else -1
    for piece, cells in task.pieces:
        try:
            with one_blas_thread():
                words, columns = _score(piece, task.scores)
        except GolaykitError as error:
            invalid += 1
            blanks = [""] * (task.with_words + 2 + len(task.scores))
            rows.append([piece.point, *cells, *blanks, str(error)])
            continue
        for word, values in zip(words, zip(*columns, strict=True), strict=True):
            rows.append([piece.point, *cells, *[word][: task.with_words], *values, ""])
        costs = columns[2 + task.scores.index(task.rank_by)]
        ranked.update(
            (sign * cost, piece.point, word) for cost, word in zip(costs, words, strict=True)
        )
    best = sorted(ranked)[: task.best]
    # Python refuses to print very long integers in decimal; hexadecimal has no such limit.
    return {
        "csv": csv_text(rows),
        "rows": len(rows),
        "invalid": invalid,
        "best": [(cost, point, hex(word)) for cost, point, word in best],
    }


def _score(piece: Piece, names: list[str]) -> tuple[list[int], list[list[Any]]]:
    """The words' indices, and the columns: length, q and the scores."""
    if piece.config is None:
        raise GolaykitError(piece.reason)
    if piece.samples is None:
        code = build(piece.config)
        limits.refuse_above(MAX_SYMBOLS, math.prod(code.shape), "the number of symbols to score")
        phases, q, words = check(code).code.phases.reshape(-1, code.length), code.q, [0]
    else:
        book = _codebook(json.dumps(piece.config))
        seed = piece.config["code"]["seed"]
        words = list(piece.samples) if piece.exhaustive else _drawn(seed, piece.samples, book.size)
        phases, q = book.word(np.array(words, numbering_in(book).dtype)), book.q
    columns: list[list[Any]] = [[phases.shape[1]] * len(words), [q] * len(words)]
    for name, values in zip(names, _measure(phases, q, names), strict=True):
        if piece.samples is None:
            # A code is as good as its worst member.
            values = (np.max if name in LOWER_IS_BETTER else np.min)(values, keepdims=True)
        # Rounded here, so that the ranking cannot turn on the last bits of another machine.
        columns.append([float(f"{value:.7g}") for value in values.tolist()])
    return words, columns


def _measure(phases: IntArray, q: int, names: list[str]) -> list[FloatArray]:
    found = {}
    if "pmepr" in names:
        found["pmepr"] = pmepr(phases, q)
    if "peak_sidelobe" in names or "merit_factor" in names:
        found["peak_sidelobe"], found["merit_factor"], _ = side_lobes(phases, q)
    if "doppler_tolerance" in names:
        found["doppler_tolerance"] = doppler_tolerance(phases, q)
    return [found[name] for name in names]


@lru_cache(maxsize=4)
def _codebook(config: str) -> Codebook:
    return codebook(json.loads(config))


def _drawn(seed: int, samples: range, size: int) -> list[int]:
    # 64 bits to spare make the bias of the remainder negligible.
    width = size.bit_length() // 64 + 2
    rng = randomness.stream(seed, f"sweep {samples.start}")
    raw = rng.bit_generator.random_raw((len(samples), width)).astype("<u8")
    return [int.from_bytes(row.tobytes(), "little") % size for row in raw]

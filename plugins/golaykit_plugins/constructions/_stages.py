"""Making the stages of a code from the stages of its inputs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Code, Stage, unit_roots


def picking(columns: ArrayLike, width: int, weights: ArrayLike = 1) -> Stage:
    """The stage whose row i has one term, in `columns[i]`. On the left, it picks those rows."""
    chosen = np.asarray(columns)
    each = np.broadcast_to(weights, chosen.shape)
    return Stage((len(chosen), width), np.arange(len(chosen)), chosen, 0 * chosen, each)


def taps(code: Code) -> list[Stage]:
    """A short code as one stage, with a term for each symbol."""
    rows, members, places = np.indices(code.grid).reshape(3, -1)
    return [Stage((code.grid[0], code.grid[1]), rows, members, places, code.symbols().ravel())]


def between_identities(before: int, stage: Stage, after: int, stretch: int = 1) -> Stage:
    """The Kronecker product I x stage x I, with the delays multiplied by `stretch`."""
    slow, term, fast = np.indices((before, len(stage.weights), after)).reshape(3, -1)
    height, width = stage.shape
    return Stage(
        (before * height * after, before * width * after),
        (slow * height + stage.rows[term]) * after + fast,
        (slow * width + stage.columns[term]) * after + fast,
        stage.delays[term] * stretch,
        stage.weights[term],
    )


def mixing(phases: np.ndarray, q: int, offsets: Sequence[int], members: int) -> Stage:
    """Group j of `members` columns, delayed by `offsets[j]` and times H[r, j], goes to group r."""
    stage = Stage.from_matrix(unit_roots(q)[phases.T], np.array(offsets)[:, None])
    return between_identities(1, stage, members)


def in_parallel(products: Sequence[Sequence[Stage]]) -> list[Stage]:
    """The stages of the block-diagonal matrix of several products."""
    count = max(map(len, products))
    padded = []
    for stages in products:
        width = stages[-1].shape[1]
        padded.append([*stages, *[picking(range(width), width)] * (count - len(stages))])
    return [_block_diagonal(blocks) for blocks in zip(*padded, strict=True)]


def side_by_side(codes: Sequence[Code], sets: int) -> list[Stage] | None:
    """The stages of the first `sets` sets of the codes, with their members in one row."""
    products = [code.stages for code in codes if code.stages is not None]
    if len(products) < len(codes):
        return None
    starts = np.cumsum([0, *(code.grid[0] for code in codes)])
    rows, parts = np.indices((sets, len(codes))).reshape(2, -1)
    fan_out = Stage((sets, starts[-1]), rows, starts[parts] + rows, 0 * rows, np.ones(len(rows)))
    return [fan_out, *in_parallel(products)]


def starred(stages: Sequence[Stage], length: int) -> list[Stage] | None:
    """The stages of the same sequences, reversed and conjugated.

    Each delay is negated. To keep it from 0 upwards, each signal between two stages is delayed by
    the longest path to it. None if a path is longer than the sequences, as where terms cancel.
    """
    result, before = [], np.zeros(stages[0].shape[0], np.int64)
    for index, stage in enumerate(stages):
        reached = before[stage.rows] >= 0
        rows, columns = stage.rows[reached], stage.columns[reached]
        paths = before[rows] + stage.delays[reached]
        after = np.full(stage.shape[1], -1, np.int64)
        np.maximum.at(after, columns, paths)
        if after.max() >= length:
            return None
        if index == len(stages) - 1:
            after[:] = length - 1
        weights = stage.weights[reached].conj()
        result.append(Stage(stage.shape, rows, columns, after[columns] - paths, weights))
        before = after
    return result


def _block_diagonal(blocks: Sequence[Stage]) -> Stage:
    corners = np.cumsum([(0, 0), *(block.shape for block in blocks)], axis=0)
    placed = list(zip(blocks, corners, strict=False))
    return Stage(
        (corners[-1, 0], corners[-1, 1]),
        np.concatenate([block.rows + top for block, (top, _) in placed]),
        np.concatenate([block.columns + left for block, (_, left) in placed]),
        np.concatenate([block.delays for block in blocks]),
        np.concatenate([block.weights for block in blocks]),
    )

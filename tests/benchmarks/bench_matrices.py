"""Classes of order 32, against bliss on the graph without colours."""

import igraph
import numpy as np
from timing import Row, best_times, duration

import golaykit

SAMPLES = 5
CLASSES = 1000


def rows():
    start = golaykit.matrix("hadamard", size=32)
    matrices = [golaykit.switch(start, steps=100, seed=seed) for seed in range(SAMPLES)]
    # bliss takes seconds here, so it runs only once on each matrix.
    theirs = np.median([best_times(_plain_bliss(matrix), repeats=1) for matrix in matrices])
    against = "bliss's canonical form of the graph without colours"
    jobs = {
        "`classify`": golaykit.classify,
        "`count`": lambda matrix: golaykit.count({"code": {"m": 3}, "matrix": matrix}),
    }
    for name, job in jobs.items():
        ours = np.median([best_times(lambda m=matrix, job=job: job(m)) for matrix in matrices])
        detail = f"{duration(theirs)} / {duration(ours)}"
        yield Row(f"{name}, a typical matrix of order 32", against, theirs / ours, 50, detail, True)

    (total,) = best_times(lambda: golaykit.explore(start, CLASSES), repeats=1)
    detail = f"{duration(theirs)} / {duration(total / CLASSES)}"
    job = f"`explore`, for each of {CLASSES:,} classes of order 32"
    yield Row(job, against, theirs * CLASSES / total, 50, detail, True)

    large = golaykit.matrix("hadamard", size=172)
    (ours,) = best_times(lambda: golaykit.classify(large), repeats=1)
    detail = f"{duration(ours)} / {duration(theirs)}"
    yield Row("`classify`, order 172", f"{against}, at order 32", ours / theirs, None, detail)


def _plain_bliss(matrix):
    """McKay's graph: two vertices for each row and each column, one for each sign."""
    size = matrix.size
    a, b, sign = np.indices((size, size, 2)).reshape(3, -1)
    edges = np.stack([2 * a + sign, 2 * (size + b) + (sign ^ matrix.phases[a, b])], axis=1)
    graph = igraph.Graph(4 * size, edges.tolist())
    return lambda: graph.canonical_permutation(sh="fsm", color=[0] * 2 * size + [1] * 2 * size)

"""How `measure` fares in 200 scenes that mix ordinary troubles at random."""

import sys
from collections import Counter
from pathlib import Path

from timing import Row

sys.path.insert(0, str(Path(__file__).parents[1]))
from scenes import mixed_scene, outcome

SCENES = 200


def rows():
    counts = Counter(outcome(mixed_scene(seed))[0] for seed in range(SCENES))
    for kind in ("right", "warned", "refused", "wrong in silence"):
        limit = 0 if kind == "wrong in silence" else None
        yield Row(
            f"Scenes that are {kind}",
            "all scenes",
            counts[kind] / SCENES,
            limit,
            f"{counts[kind]} of {SCENES}",
        )

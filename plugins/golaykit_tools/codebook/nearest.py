"""The nearest configs that have a codebook, for a code that has none."""

from __future__ import annotations

import math

from golaykit import Code
from golaykit.toolkit import digit_system


def nearest_codebooks(code: Code, max_order: int, max_length: int) -> str:
    """The chains of the code's set size whose lengths are next below and above its own."""
    members = code.pmepr_bound or code.grid[1]
    size = members if 2 <= members <= max_order else 2
    prime, digits = digit_system(size)
    if digits > 1 and code.q % size:
        matrix, q = f'plugin = "field-hadamard", p = {prime}, n = {digits}', math.lcm(code.q, prime)
    else:
        matrix, q = f'plugin = "dft", size = {size}', math.lcm(code.q, size)
    stages = [m for m in range(1, max_length.bit_length()) if size**m <= max_length]
    below = [m for m in stages if size**m <= code.length][-1:]
    above = [m for m in stages if size**m >= code.length][:1]
    lines = [
        f"  length {size**m:,}: [code] m = {m}, q = {q}  [matrix] {matrix}"
        for m in sorted({*below, *above})
    ]
    return "\n".join(["The nearest configs that have one:", *lines])

"""The chain: the one formula behind every construction of Wang and Gong.

    f(y)       = sum_{k=1}^{m-1} T_k[y_{k-1}, y_k] + sum_k l_k[y_k]     the sequence
    f_u(y)     = f(y) + T_0[u, y_0]                                     the set
    f_{u,v}(y) = f_u(y) + T_m[y_{m-1}, v]                               the complete code

A position has digits x_0, x_1, ..., least significant first, and y_k = sum_j x_{pi(kn+j)} p^j.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np

from golaykit._algebra.integers import digit_system
from golaykit._algebra.roots import unit_roots
from golaykit._base.arrays import IntArray
from golaykit._codes.code import BATCH_SYMBOLS, Code, DigitTable
from golaykit._codes.stage import Stage
from golaykit._codes.table_sum import table_sum


@attrs.frozen(eq=False)
class Chain:
    """The tables of one code, as phases modulo q."""

    q: int
    links: tuple[IntArray, ...]
    """T_0 .. T_m, each a Butson matrix N x N."""
    linear: IntArray
    """l_0 .. l_{m-1}, as an array m x N."""
    order: tuple[int, ...]
    """pi, on all m n digits."""

    @property
    def size(self) -> int:
        """N."""
        return len(self.links[0])

    @property
    def m(self) -> int:
        """The number of stages."""
        return len(self.links) - 1

    @property
    def radix(self) -> int:
        """The base of a position's digits: p if N = p^n, else N."""
        return digit_system(self.size)[0]

    def stage_digits(self, stage: int) -> tuple[int, ...]:
        """The digits of the position that make y_stage, least significant first."""
        n = len(self.order) // self.m
        return self.order[stage * n : (stage + 1) * n]


class ChainCode(Code):
    """The sequence, set or complete code of a chain."""

    def __init__(self, chain: Chain, kind: str) -> None:
        axes = {"sequence": 0, "css": 1, "ccc": 2}[kind]
        super().__init__(kind, (chain.size,) * axes + (chain.size**chain.m,), chain.q)
        self.chain = chain

    @property
    def digits(self) -> tuple[int, ...]:
        return (self.chain.radix,) * len(self.chain.order)

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """T_0 D_0 T_1 ... T_m, where D_k delays lane y by the position that y_k = y adds."""
        chain, roots, lanes = self.chain, unit_roots(self.q), np.arange(self.chain.size)
        links = [roots[link] for link in chain.links]
        diagonals = []
        for k in range(chain.m):
            delays = sum(
                lanes // chain.radix**j % chain.radix * chain.radix**digit
                for j, digit in enumerate(chain.stage_digits(k))
            )
            turns = roots[chain.linear[k]]
            diagonals.append(Stage((chain.size, chain.size), lanes, lanes, delays, turns))
        if self.kind != "ccc":
            # The members of a set are the rows of T_0, so the product runs backwards.
            ones = np.ones((1, chain.size), complex)
            last = links[0].T if self.kind == "css" else ones.T
            links = [ones, *(link.T for link in links[-2:0:-1]), last]
            diagonals.reverse()
        stages = [Stage.from_matrix(links[0])]
        for diagonal, link in zip(diagonals, links[1:], strict=True):
            stages += [diagonal, Stage.from_matrix(link)]
        return tuple(stages)

    def _digit_tables(self, row: int, member: int) -> list[DigitTable]:
        chain = self.chain
        linear = chain.linear.astype(np.int64)
        if self.kind != "sequence":
            linear[0] += chain.links[0][row if self.kind == "ccc" else member]
        if self.kind == "ccc":
            linear[-1] += chain.links[-1][:, member]
        links = [
            (chain.stage_digits(k - 1) + chain.stage_digits(k), chain.links[k].T.ravel())
            for k in range(1, chain.m)
        ]
        return links + [(chain.stage_digits(k), table % chain.q) for k, table in enumerate(linear)]

    def _proof_set(self) -> Code:
        if self.kind != "sequence":
            return self
        first, *others = self.chain.links
        level = (first.astype(np.int32) - first[0]) % self.q
        return ChainCode(attrs.evolve(self.chain, links=(level, *others)), "css")

    def _batch_width(self) -> int:
        # A multiple of a power of the radix, so that `_read` computes nothing in vain.
        width = 1
        while width * self.chain.radix <= BATCH_SYMBOLS:
            width *= self.chain.radix
        return width * (BATCH_SYMBOLS // width)

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        """Cover the range with at most two boxes of digits, and cut it out."""
        radix = self.chain.radix
        top = 0
        while radix ** (top + 1) < stop - start:
            top += 1
        unit = radix**top
        first, last = start // unit, -(-stop // unit)
        edge = min(last, (first // radix + 1) * radix)
        block = self._box(rows, members, top, first, edge)
        if edge < last:
            block = np.concatenate([block, self._box(rows, members, top, edge, last)], axis=-1)
        return np.ascontiguousarray(block[..., start - first * unit : stop - first * unit])

    def _box(
        self, rows: Sequence[int], members: Sequence[int], top: int, first: int, last: int
    ) -> IntArray:
        """Positions first * radix^top up to last * radix^top, which share the digits above top."""
        chain, radix = self.chain, self.chain.radix
        shape = (len(rows), len(members), last - first) + (radix,) * top

        def along(axis: int, values: Sequence[int]) -> IntArray:
            return np.array(values).reshape([-1 if a == axis else 1 for a in range(len(shape))])

        digits = [along(2 + top - digit, range(radix)) for digit in range(top)]
        digits.append(along(2, range(first % radix, first % radix + last - first)))
        digits += [along(0, [first // radix**i % radix]) for i in range(1, len(chain.order) - top)]
        stages = [
            sum(digits[digit] * radix**j for j, digit in enumerate(chain.stage_digits(k)))
            for k in range(chain.m)
        ]
        linear = chain.linear.astype(np.int32)
        tables = [linear[0][stages[0]]]
        for k in range(1, chain.m):
            link = chain.links[k][stages[k - 1], stages[k]]
            tables.append((link + linear[k][stages[k]]) % self.q)
        if self.kind == "css":
            tables.append(chain.links[0][along(1, members), stages[0]])
        elif self.kind == "ccc":
            tables.append(chain.links[0][along(0, rows), stages[0]])
            tables.append(chain.links[-1][stages[-1], along(1, members)])
        return table_sum(tables, shape, self.q).reshape(len(rows), len(members), -1)

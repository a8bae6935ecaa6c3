"""One loop over a tile of samples, written as LLVM vector instructions. Sizes are in bytes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from golaykit_tools.correlator.network import scalar

VECTOR = 64
"""LLVM splits it where the processor's vectors are shorter."""
TILE = 1024
"""So small that the tiles of all signals stay in the first-level cache."""

# It may run up to one vector past `size`. Each ring has that much room after it.
_LOOP = """
define internal void @{name}({arguments}) nounwind {{
entry:
{entry}
  %empty = icmp eq i64 %size, 0
  br i1 %empty, label %exit, label %loop
loop:
  %offset = phi i64 [0, %entry], [%next, %loop]
{body}
  %next = add i64 %offset, {vector}
  %more = icmp ult i64 %next, %size
  br i1 %more, label %loop, label %exit
exit:
  ret void
}}
"""


class Ring(NamedTuple):
    """Where a signal is stored, counted from `%rings`."""

    start: int
    size: int
    front: int
    """The size of the copy of its end that lies before `start`."""


class LoopFunction:
    """One loop over vectors. Methods add instructions and return the name of their result."""

    def __init__(self, dtype: np.dtype[Any], typed_pointers: bool) -> None:
        self._part = np.empty(0, dtype).real.dtype
        self._element = {"i8": "i64", "f4": "float", "f8": "double"}[self._part.str[1:]]
        self._count = VECTOR // self._part.itemsize
        self._vector = f"<{self._count} x {self._element}>"
        self._pointer = f"{self._vector}*" if typed_pointers else "ptr"
        self._bytes = "i8*" if typed_pointers else "ptr"
        self._prefetch = "@llvm.prefetch.p0i8" if typed_pointers else "@llvm.prefetch.p0"
        self._entry: list[str] = []
        self._body: list[str] = []

    def text(self, name: str, arguments: str) -> str:
        entry, body = "\n".join(self._entry), "\n".join(self._body)
        return _LOOP.format(name=name, arguments=arguments, entry=entry, body=body, vector=VECTOR)

    def once(self, instruction: str) -> str:
        """An instruction before the loop."""
        self._entry.append(f"  %e{len(self._entry)} = {instruction}")
        return f"%e{len(self._entry) - 1}"

    def _each(self, instruction: str) -> str:
        self._body.append(f"  %v{len(self._body)} = {instruction}")
        return f"%v{len(self._body) - 1}"

    def read_address(self, ring: Ring, delay: int) -> str:
        place = self.once(f"sub i64 {self.once(f'urem i64 %time, {ring.size}')}, {delay}")
        if delay > ring.front:
            wraps = self.once(f"icmp slt i64 {place}, {-ring.front}")
            wrapped = self.once(f"add i64 {place}, {ring.size}")
            place = self.once(f"select i1 {wraps}, i64 {wrapped}, i64 {place}")
        return self.once(f"add i64 {self.once(f'add i64 %rings, {ring.start}')}, {place}")

    def write_address(self, ring: Ring) -> str:
        """Where the tile goes. Before a new round, the end of the ring is copied to its front."""
        if ring.front:
            place = self.once(f"urem i64 %time, {ring.size}")
            size = self.once(
                f"select i1 {self.once(f'icmp eq i64 {place}, 0')}, i64 {ring.front}, i64 0"
            )
            front = self.once(f"add i64 %rings, {ring.start - ring.front}")
            end = self.once(f"add i64 {front}, {ring.size}")
            self._entry.append(f"  call void @copy(i64 {end}, i64 {front}, i64 {size})")
        return self.read_address(ring, 0)

    def input_address(self, number: int) -> str:
        return self.once(f"add i64 %input, {self.once(f'mul i64 %spacing, {number}')}")

    def output_address(self, row: int) -> str:
        return self.once(f"add i64 %output, {self.once(f'mul i64 %stride, {row}')}")

    def prefetch(self, address: str, for_writing: bool) -> None:
        """Ask for the same place in the next tile. An address past the array does no harm."""
        place = self._each(f"add i64 {self.once(f'add i64 {address}, {TILE}')}, %offset")
        pointer = self._each(f"inttoptr i64 {place} to {self._bytes}")
        arguments = f"{self._bytes} {pointer}, i32 {int(for_writing)}, i32 3, i32 1"
        self._body.append(f"  call void {self._prefetch}({arguments})")

    def declarations(self) -> str:
        return f"declare void {self._prefetch}({self._bytes}, i32, i32, i32)\n"

    def _at(self, address: str) -> str:
        place = self._each(f"add i64 {address}, %offset")
        return f"{self._pointer} {self._each(f'inttoptr i64 {place} to {self._pointer}')}, align 1"

    def load(self, address: str) -> str:
        return self._each(f"load {self._vector}, {self._at(address)}")

    def store(self, address: str, value: str) -> None:
        self._body.append(f"  store {self._vector} {value}, {self._at(address)}")

    def add(self, total: str | None, value: str, weight: complex) -> str:
        """`total + weight * value`. Real and imaginary parts alternate in a complex vector."""
        if weight.real == -1 and total:
            total = self._arithmetic("sub", total, value)
        elif weight.real:
            product = value if weight.real == 1 else self._times(value, weight.real, weight.real)
            total = self._arithmetic("add", total, product) if total else product
        if weight.imag:
            order = _constant("i32", (place ^ 1 for place in range(self._count)))
            swapped = self._each(
                f"shufflevector {self._vector} {value}, {self._vector} {value}, "
                f"<{self._count} x i32> {order}"
            )
            product = self._times(swapped, -weight.imag, weight.imag)
            total = self._arithmetic("add", total, product) if total else product
        assert total is not None
        return total

    def _times(self, value: str, even: float, odd: float) -> str:
        factors = [scalar(factor, self._part) for factor in (even, odd)]
        if self._part.kind == "f":
            # LLVM reads a float of any width exactly only as the bits of a double.
            factors = [f"0x{int(np.float64(factor).view(np.uint64)):016X}" for factor in factors]
        return self._arithmetic(
            "mul", value, _constant(self._element, factors * (self._count // 2))
        )

    def _arithmetic(self, operation: str, left: str, right: str) -> str:
        # "contract" lets a product and a sum become one instruction.
        name = f"f{operation} contract" if self._part.kind == "f" else operation
        return self._each(f"{name} {self._vector} {left}, {right}")


def _constant(element: str, values: Iterable[object]) -> str:
    return "<" + ", ".join(f"{element} {value}" for value in values) + ">"

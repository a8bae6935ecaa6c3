"""The fused loops of a network as LLVM source, in vector instructions.

Every stored signal has a ring buffer that holds a tile and as much of the past as later loops
read. In front of the ring is a copy of its end, so any tile of it can be read in one piece. The
rings and the time are the whole state of a stream. All sizes here are in bytes.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from golaykit_tools.correlator.instructions import TILE, VECTOR, LoopFunction, Ring
from golaykit_tools.correlator.network import AdderNetwork
from golaykit_tools.correlator.passes import Loop, Value

_MAX_PREFETCHED_ROWS = 16

_ARGUMENTS = "i64 %rings, i64 %input, i64 %spacing, i64 %output, i64 %stride, i64 %time, i64 %size"

# Tiles end at multiples of TILE in the stream, so a tile is never written across a ring's end.
_DRIVER = """
define void @correlate({arguments}) {{
entry:
  br label %tile
tile:
  %done = phi i64 [0, %entry], [%next, %tile]
  %now = add i64 %time, %done
  %from = add i64 %input, %done
  %to = add i64 %output, %done
  %used = urem i64 %now, {tile}
  %room = sub i64 {tile}, %used
  %left = sub i64 %size, %done
  %last = icmp ule i64 %left, %room
  %part = select i1 %last, i64 %left, i64 %room
{calls}
  %next = add i64 %done, %part
  br i1 %last, label %exit, label %tile
exit:
  ret void
}}
"""
_CALL = (
    "  call void @{}(i64 %rings, i64 %from, i64 %spacing, i64 %to, i64 %stride, i64 %now, "
    "i64 %part)"
)

# Each row is a stream of its own. Its first L - 1 outputs hold the row before it, and are dropped.
_ROWS = """
define void @rows({arguments}, i64 %count, i64 %step, i64 %unwanted) {{
entry:
  %later = add i64 %time, {past}
  br label %row
row:
  %number = phi i64 [0, %entry], [%next, %row]
  %pointer = inttoptr i64 %input to {pointer}
  %place = getelementptr i64, {pointer} %pointer, i64 %number
  %head = load i64, {pointer} %place
  %rest = add i64 %head, {past}
  %offset = mul i64 %number, %step
  %to = add i64 %output, %offset
  call void @correlate(
    i64 %rings, i64 %head, i64 %spacing, i64 %unwanted, i64 0, i64 %time, i64 {past})
  call void @correlate(
    i64 %rings, i64 %rest, i64 %spacing, i64 %to, i64 %stride, i64 %later, i64 %size)
  %next = add i64 %number, 1
  %more = icmp ult i64 %next, %count
  br i1 %more, label %row, label %exit
exit:
  ret void
}}
"""


def write_source(
    network: AdderNetwork, loops: list[Loop], dtype: np.dtype[Any], typed_pointers: bool
) -> tuple[str, int]:
    """The source of the functions `correlate` and `rows`, and the memory that their rings need.

    `correlate` reads `size` bytes of each input, and writes as many to each output. The inputs are
    `spacing` apart, and the outputs `stride`. `time` counts the bytes that these rings have taken
    before. For `rows`, `input` is a table of `count` addresses, whose outputs are `step` apart.
    """
    rings, memory = _lay_out(loops, dtype.itemsize)
    copy, take = LoopFunction(dtype, typed_pointers), LoopFunction(dtype, typed_pointers)
    copy.store("%output", copy.load("%input"))
    inputs = [-signal for signal in rings if signal <= 0]
    for number in inputs:
        take.store(take.write_address(rings[-number]), take.load(take.input_address(number)))
    functions = {"take": take}
    for number, loop in enumerate(loops):
        functions[f"loop{number}"] = function = LoopFunction(dtype, typed_pointers)
        _write_loop(function, network, loop, rings, dtype.itemsize)
    _prefetch([functions[f"loop{number}"] for number in range(len(loops))], loops, inputs)
    calls = "\n".join(map(_CALL.format, functions))
    texts = [copy.declarations(), copy.text("copy", "i64 %input, i64 %output, i64 %size")]
    texts += [function.text(name, _ARGUMENTS) for name, function in functions.items()]
    past, pointer = (network.length - 1) * dtype.itemsize, "i64*" if typed_pointers else "ptr"
    texts.append(_DRIVER.format(arguments=_ARGUMENTS, tile=TILE, calls=calls))
    texts.append(_ROWS.format(arguments=_ARGUMENTS, past=past, pointer=pointer))
    return "".join(texts), memory


def _prefetch(functions: list[LoopFunction], loops: list[Loop], inputs: list[int]) -> None:
    """Fetch the next tile of each input and output while the loops are busy adding."""
    for place, number in enumerate(inputs[:_MAX_PREFETCHED_ROWS]):
        function = functions[place % len(functions)]
        function.prefetch(function.input_address(number), for_writing=False)
    rows = [row for loop in loops for row in loop.outputs]
    for place, row in enumerate(rows[:_MAX_PREFETCHED_ROWS], len(inputs)):
        function = functions[place % len(functions)]
        function.prefetch(function.output_address(row), for_writing=True)


def _lay_out(loops: list[Loop], itemsize: int) -> tuple[dict[int, Ring], int]:
    pasts: dict[int, int] = {}
    for loop in loops:
        for signal, delay in loop.loads:
            pasts[signal] = max(pasts.get(signal, 0), delay * itemsize)
    rings, end = {}, 0
    for signal, past in pasts.items():
        if past <= TILE:
            front, size = _round_up(past, VECTOR), TILE
        else:
            front, size = TILE, _round_up(past + TILE + VECTOR, TILE)
        rings[signal] = Ring(end + front, size, front)
        end += front + size + VECTOR
    return rings, end


def _round_up(size: int, unit: int) -> int:
    return -(-size // unit) * unit


def _write_loop(
    function: LoopFunction, network: AdderNetwork, loop: Loop, rings: dict[int, Ring], itemsize: int
) -> None:
    values: dict[Value, str] = {}
    for signal, delay in loop.loads:
        address = function.read_address(rings[signal], delay * itemsize)
        values[signal, delay] = function.load(address)
    for signal, delay in loop.sums:
        taps = network.adders[signal - 1]
        first, second = (values[tap.signal, delay + tap.delay] for tap in taps)
        values[signal, delay] = function.add(first, second, taps[1].weight)
    for signal in loop.stores:
        function.store(function.write_address(rings[signal]), values[signal, 0])
    for row in loop.outputs:
        signal, delay, weight = network.outputs[row]
        value = function.add(None, values[signal, delay], weight)
        function.store(function.output_address(row), value)

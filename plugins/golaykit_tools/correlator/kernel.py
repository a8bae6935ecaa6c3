"""A network compiled for this processor, and the delay lines of a stream that runs through it.

llvmlite, the compiler under numba, is used directly. It loads in a fraction of numba's time, and
code made for one network has the weights and delays built in. Nothing is written to the disk.
"""

from __future__ import annotations

import ctypes
import threading
from functools import lru_cache
from typing import Any

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, IntArray
from golaykit_tools.correlator.instructions import TILE, VECTOR
from golaykit_tools.correlator.network import AdderNetwork
from golaykit_tools.correlator.passes import Loop
from golaykit_tools.correlator.source import write_source

# Samples of another type or layout are converted in pieces of this many.
_PIECE = 2**16
_CORRELATE, _ROWS = (ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * count) for count in (7, 10))
_compiling = threading.Lock()


class Kernel:
    """Machine code for one network and one type of sample."""

    def __init__(self, network: AdderNetwork, loops: list[Loop], dtype: np.dtype[Any]) -> None:
        self.network, self.dtype = network, dtype
        self.width = VECTOR // dtype.itemsize
        """The samples in a vector."""
        try:
            import llvmlite.binding as llvm

            typed_pointers = llvm.llvm_version_info[0] < 17
            source, self.memory = write_source(network, loops, dtype, typed_pointers)
            with _compiling:
                # The function is valid only while its engine lives.
                self._engine = _compile(source)
                self.function = _CORRELATE(self._engine.get_function_address("correlate"))
                self._rows = _ROWS(self._engine.get_function_address("rows"))
        except (ImportError, OSError, RuntimeError) as error:
            # llvmlite is missing, or the system does not let a program run code that it made.
            raise GolaykitError(f"the correlator could not be compiled: {error}") from error

    def new_rings(self) -> Array:
        memory = np.zeros(self.memory + VECTOR, np.uint8)
        return memory[-memory.ctypes.data % VECTOR :]

    def fill_rows(self, addresses: IntArray, spacing: int, out: Array) -> None:
        """Fill `out` (rows, outputs, count) from the rows of samples at these addresses.

        A row has count + L - 1 samples of the kernel's type for each input, `spacing` bytes apart.
        """
        rows, outputs, count = out.shape
        fits = (rows, outputs, out.dtype) == (len(addresses), len(self.network.outputs), self.dtype)
        if not fits or count < self.width or out.strides[2] != out.itemsize:
            raise AssertionError("the result array does not fit the kernel")
        unwanted = np.empty(self.network.length + self.width, self.dtype)
        size, rings = count * out.itemsize, self.new_rings()
        # A row's last tile is one whole vector, so nothing beyond the row is read or written.
        time = (VECTOR - size - (self.network.length - 1) * out.itemsize) % TILE
        places = rings.ctypes.data, addresses.ctypes.data, spacing, out.ctypes.data
        self._rows(*places, out.strides[1], time, size, rows, out.strides[0], unwanted.ctypes.data)


@lru_cache(maxsize=32)
def _compile(source: str) -> Any:
    import llvmlite.binding as llvm

    llvm.check_jit_execution()
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=llvm.get_host_cpu_name(),
        features=llvm.get_host_cpu_features().flatten(),
        opt=1,
        jit=True,
    )
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(source), machine)
    engine.finalize_object()
    return engine


class DelayLines:
    """The state of one stream in a kernel. It starts after `past`, the last L - 1 samples."""

    def __init__(self, kernel: Kernel, past: Array) -> None:
        self.kernel = kernel
        self._memory = kernel.new_rings()
        self._rings = self._memory.ctypes.data
        self._time = 0
        self._width = kernel.width
        self._rest_in = np.zeros(2 * self._width, kernel.dtype)
        self._rest_out = np.empty((len(kernel.network.outputs), 2 * self._width), kernel.dtype)
        # With a stride of 0 all rows go to one place: these outputs are not wanted.
        unwanted = np.empty(len(past), kernel.dtype)
        shape = (len(self._rest_out), len(past))
        self.feed(past, np.lib.stride_tricks.as_strided(unwanted, shape, (0, unwanted.itemsize)))

    def feed(self, samples: Array, out: Array) -> None:
        """Fill `out`, of shape (outputs, len(samples)), whose rows must be contiguous."""
        # The machine code checks nothing.
        if out.shape != (len(self._rest_out), len(samples)) or out.dtype != self.kernel.dtype:
            raise AssertionError("the result array does not fit the kernel")
        # It also reads and writes up to one vector too far, so the last vector of samples goes
        # through arrays that have room for that.
        most = max(0, len(samples) - self._width)
        for start in range(0, most, _PIECE):
            count = min(_PIECE, most - start)
            piece = np.ascontiguousarray(samples[start : start + count + self._width], out.dtype)
            self._run(piece, out[:, start:], count)
        rest = len(samples) - most
        self._rest_in[:rest] = samples[most:]
        self._run(self._rest_in, self._rest_out, rest)
        out[:, most:] = self._rest_out[:, :rest]

    def _run(self, samples: Array, out: Array, count: int) -> None:
        size = count * out.itemsize
        addresses = self._rings, samples.ctypes.data, 0, out.ctypes.data
        self.kernel.function(*addresses, out.strides[0], self._time, size)
        self._time += size

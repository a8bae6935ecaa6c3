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
from golaykit.toolkit import Array
from golaykit_tools.correlator.instructions import VECTOR
from golaykit_tools.correlator.network import AdderNetwork
from golaykit_tools.correlator.passes import Loop
from golaykit_tools.correlator.source import write_source

# Samples of another type or layout are converted in pieces of this many.
_PIECE = 2**16
_SIGNATURE = ctypes.CFUNCTYPE(None, *[ctypes.c_uint64] * 6)
_compiling = threading.Lock()


class Kernel:
    """Machine code for one network and one type of sample."""

    def __init__(self, network: AdderNetwork, loops: list[Loop], dtype: np.dtype[Any]) -> None:
        self.network, self.dtype = network, dtype
        try:
            import llvmlite.binding as llvm

            typed_pointers = llvm.llvm_version_info[0] < 17
            source, self.memory = write_source(network, loops, dtype, typed_pointers)
            with _compiling:
                # The function is valid only while its engine lives.
                self._engine = _compile(source)
                self.function = _SIGNATURE(self._engine.get_function_address("correlate"))
        except (ImportError, OSError, RuntimeError) as error:
            # llvmlite is missing, or the system does not let a program run code that it made.
            raise GolaykitError(f"the correlator could not be compiled: {error}") from error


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
        self._memory = np.zeros(kernel.memory + VECTOR, np.uint8)
        self._rings = self._memory.ctypes.data + -self._memory.ctypes.data % VECTOR
        self._time = 0
        self._width = VECTOR // kernel.dtype.itemsize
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
        addresses = self._rings, samples.ctypes.data, out.ctypes.data
        self.kernel.function(*addresses, out.strides[0], self._time, size)
        self._time += size

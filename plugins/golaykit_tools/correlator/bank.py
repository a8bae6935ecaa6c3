"""The filters of one code, and the choice of the method that runs them.

Finding the network of adders takes time, and compiling it takes more. Each step is taken once the
work so far, this job included, would have taken as long with a plain FFT. So a small job pays for
neither, a large one is ahead on its first call, and a stream of small blocks gets there in time.
"""

from __future__ import annotations

import sys
import threading
import warnings
import weakref
from functools import cached_property
from typing import Any, Literal

import numpy as np

from golaykit import Code, GolaykitError
from golaykit.toolkit import Array
from golaykit_tools.correlator import costs
from golaykit_tools.correlator.factor import MAX_TERMS, adder_network, count_terms, summing_network
from golaykit_tools.correlator.kernel import Kernel
from golaykit_tools.correlator.network import AdderNetwork
from golaykit_tools.correlator.passes import Fused, fuse
from golaykit_tools.correlator.spectral import Templates

Method = Literal["direct", "fft", "stages", "compiled"]

MAX_SYMBOLS_WITHOUT_STAGES = 2**15
"""Looking for repeated patterns in more symbols would be a long pause, and often in vain."""

# The number of calls between a warning and the line that called `process`.
_CALLER = 5


class FilterBank:
    """What is worth keeping between calls for one code. Threads may share it.

    It holds no reference to the code, so that it can be cached for as long as the code lives.
    """

    def __init__(self, values: Array, summed: bool = False) -> None:
        """If `summed`, each set is one filter with an input for each member, and a gain of 1."""
        self.length, self._summed = values.shape[-1], summed
        if summed:
            values = values / (np.abs(values) ** 2.0).sum(axis=(-2, -1), keepdims=True)
        real = values.dtype.kind != "c" or not values.imag.any()
        values = values.real.astype(float) if real else values.astype(complex)
        self.templates = Templates(
            values.reshape(-1, values.shape[-2] if summed else 1, self.length)
        )
        self.real = real
        self.signs = real and bool((values == np.sign(values)).all())
        """Whether every value is 1, -1 or 0, so that integer samples have integer sums."""
        self.network: AdderNetwork | None = None
        self.kernels: dict[np.dtype[Any], Kernel] = {}
        self._may_factor = self._may_compile = True
        self._plain_seconds = 0.0
        """How long all jobs so far would have taken without the stages."""
        self._lock = threading.Lock()

    def choose(
        self, code: Code | None, method: Method | Literal["auto"], out: Array, dtype: np.dtype[Any]
    ) -> tuple[Method, bool]:
        """The method that fills `out` (rows, outputs, count) soonest, and whether with threads."""
        if method != "auto":
            return method, out.nbytes > costs.THREADS_ABOVE_BYTES
        outputs, inputs, length = self.templates.values.shape
        job = costs.Job(outputs, inputs, length, len(out), out.shape[2], dtype)
        seconds: dict[Method, float] = {"direct": job.direct(), "fft": job.fft()}
        plain = min(seconds.values())
        with self._lock:
            self._plain_seconds += plain
            if code is not None and self._may_factor:
                self._factor_if_repaid(code)
            if self.network is not None and _can_run(self.network, dtype):
                seconds["stages"] = job.stages(self.network)
                if self._may_compile and dtype not in self.kernels:
                    self._compile_if_repaid(self.network, job, min(seconds.values()))
                if dtype in self.kernels:
                    seconds["compiled"] = job.compiled(self._fused.cycles)
        method = min(seconds, key=seconds.__getitem__)
        return method, seconds[method] > costs.THREADS_ABOVE_SECONDS

    def require(self, code: Code | None, method: Method, dtype: np.dtype[Any]) -> None:
        """Prepare a method that the user asked for, whatever it costs, or say why it cannot run."""
        if method in ("direct", "fft"):
            return
        if code is None:
            cause = f'"{method}" needs a Code, or a small array of the values 1, -1, i and -i'
            raise GolaykitError(cause, key="method")
        with self._lock:
            if self.network is None:
                self.network, self._may_factor = adder_network(code), False
            if not _can_run(self.network, dtype):
                cause = f"the stages of this code have weights that {dtype} cannot hold"
                raise GolaykitError(f'{cause}; use "auto"', key="method")
            if method == "compiled" and dtype not in self.kernels:
                self.kernels[dtype] = Kernel(self.network, self._fused.loops, dtype)

    @cached_property
    def _fused(self) -> Fused:
        assert self.network is not None
        return fuse(self.network)

    def _factor_if_repaid(self, code: Code) -> None:
        # Even asking a code for its stages takes longer than a small job.
        if self._plain_seconds < costs.factoring(code.grid, terms=0):
            return
        try:
            terms = count_terms(code, self._summed)
            if terms > (MAX_TERMS if code.stages else MAX_SYMBOLS_WITHOUT_STAGES):
                self._may_factor = False
            elif self._plain_seconds >= costs.factoring(code.grid, terms):
                factor = summing_network if self._summed else adder_network
                self.network, self._may_factor = factor(code), False
        except GolaykitError as error:
            self._may_factor = False
            warnings.warn(f"{error}; the correlator uses the FFT instead", stacklevel=_CALLER)

    def _compile_if_repaid(self, network: AdderNetwork, job: costs.Job, to_beat: float) -> None:
        if self._plain_seconds < costs.compiling(network, "llvmlite.binding" in sys.modules):
            return
        if job.compiled(self._fused.cycles) >= to_beat:
            return
        try:
            self.kernels[job.dtype] = Kernel(network, self._fused.loops, job.dtype)
        except GolaykitError as error:
            self._may_compile = False
            warnings.warn(f"{error}; it uses NumPy instead, which is slower", stacklevel=_CALLER)


_banks: weakref.WeakKeyDictionary[Code, dict[bool, FilterBank]] = weakref.WeakKeyDictionary()


def bank_of(code: Code, summed: bool = False) -> FilterBank:
    """The bank that is kept for this code."""
    banks = _banks.setdefault(code, {})
    return banks.get(summed) or banks.setdefault(summed, FilterBank(code.symbols(), summed))


def _can_run(network: AdderNetwork, dtype: np.dtype[Any]) -> bool:
    """Whether the weights are values of this type."""
    if dtype.kind == "i":
        return network.weights <= {1, -1}
    return dtype.kind == "c" or not any(weight.imag for weight in network.weights)

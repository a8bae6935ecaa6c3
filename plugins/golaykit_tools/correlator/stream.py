"""`correlate` and `Correlator`."""

from __future__ import annotations

import math
import threading
from contextlib import suppress
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Code, GolaykitError, Stage
from golaykit.toolkit import Array, brief, share, suggest
from golaykit_tools.correlator.bank import FilterBank, Method, bank_of
from golaykit_tools.correlator.inputs import (
    as_code,
    as_samples,
    as_values,
    require_alphabet,
    require_one_window,
    result_type,
)
from golaykit_tools.correlator.kernel import DelayLines
from golaykit_tools.correlator.results import empty_result
from golaykit_tools.correlator.rows import fill_rows


def correlate(
    samples: ArrayLike,
    code: Code | ArrayLike,
    q: int | None = None,
    *,
    method: Literal["auto", "direct", "fft", "stages", "compiled"] = "auto",
) -> Array:
    """The correlation of the samples with each sequence of a code.

    For each member it equals `scipy.signal.correlate(samples, member, "valid")`: entry k is the
    sum over t of `samples[k + t] * conj(member[t])`.

    Parameters
    ----------
    samples : array_like, shape (..., n)
        Integer, real or complex samples, at least L in a row. A NaN or an infinity spoils only the
        L entries that depend on it.
    code : Code or array_like, shape (L,), (N, L) or (K, N, L)
        A `Code`, or the values of any sequences. A `Code` with stages is several times faster,
        and what is prepared for it is kept for the next call.
    q : int, optional
        If it is given, the array `code` holds phases from 0 to q - 1.
    method : {"auto", "direct", "fft", "stages", "compiled"}
        "auto" takes the one that it expects to be quickest. "direct" follows the definition.
        "stages" runs the code's adders in NumPy, and "compiled" runs them as machine code.

    Returns
    -------
    ndarray, shape (..., n - L + 1), (..., N, n - L + 1) or (..., K, N, n - L + 1)
        Single precision for single-precision samples, else double. It is real if the samples and
        the code are. Integer samples and a binary code give exact sums as int64.

    Examples
    --------
    >>> correlate([0, 1, 1, 0], [[1, 1], [1, -1]]).tolist()
    [[1, 2, 1], [-1, 0, 1]]
    """
    array = as_samples(samples, "samples")
    if isinstance(code, Code):
        # Before the symbols are computed, which takes long for a long code.
        require_one_window(array, code.length)
    correlator = Correlator(code, q, method=method)
    require_one_window(array, correlator.length)
    if array.ndim == 1:
        return correlator.process(array)
    found, shape, bank = _filters(code, q)
    dtype, count = result_type(array, bank, None), array.shape[-1] - bank.length + 1
    out = empty_result((math.prod(array.shape[:-1]), len(bank.templates.values), count), dtype)
    if method != "auto":
        bank.require(found, method, dtype)
    if out.size:
        fill_rows(bank, bank.choose(found, method, out, dtype), array[..., None, :], out, dtype)
    return out.reshape(*array.shape[:-1], *shape[:-1], count)


def _filters(
    code: Code | ArrayLike, q: int | None
) -> tuple[Code | None, tuple[int, ...], FilterBank]:
    """The sequences as a Code if they can be one, their shape, and their bank."""
    if isinstance(code, Code):
        require_alphabet(code, q)
        return code, code.shape, bank_of(code)
    values = as_values(code, q)
    found = as_code(values)
    return found, values.shape, FilterBank(values) if found is None else bank_of(found)


class Correlator:
    """`correlate` for a stream that arrives in blocks of any size, in constant memory.

    A copy, or one that was pickled, goes on from the same samples as a stream of its own.

    Parameters
    ----------
    code, q, method
        As for `correlate`. With "auto", one call of `process` pauses to compile, once the stream is
        long enough to repay it. With "compiled", the first call does, even with an empty block.

    Attributes
    ----------
    length : int
        L, the length of the sequences.

    Examples
    --------
    >>> correlator = Correlator([[1, 1], [1, -1]])
    >>> correlator.process([0]).shape
    (2, 0)
    >>> correlator.process([1, 1, 0]).tolist()
    [[1, 2, 1], [-1, 0, 1]]
    """

    def __init__(
        self,
        code: Code | ArrayLike,
        q: int | None = None,
        *,
        method: Literal["auto", "direct", "fft", "stages", "compiled"] = "auto",
    ) -> None:
        methods = ("auto", *get_args(Method))
        if not isinstance(method, str) or method not in methods:
            cause = f"{brief(method)} is not a method; {suggest(str(method), methods)}"
            raise GolaykitError(cause, key="method")
        self._method = method
        self._code, self._shape, self._bank = _filters(code, q)
        self.length: int = self._shape[-1]
        self._lock = threading.Lock()
        self.reset()

    def __copy__(self) -> Correlator:
        """A stream of its own that goes on from the same samples."""
        twin = object.__new__(type(self))
        with self._lock:
            # The compiled delay lines change in place, so the twin fills its own from the past.
            vars(twin).update(vars(self), _lock=threading.Lock(), _lines=None)
        return twin

    def __deepcopy__(self, memo: object) -> Correlator:
        return self.__copy__()

    def __getstate__(self) -> dict[str, Any]:
        """Plain data. Machine code is compiled again, and the code's plugin is not needed."""
        state = vars(self.__copy__())
        del state["_lock"]
        state["_bank"] = self._bank.templates.values if self._code is None else None
        state["_code"] = self._code and _as_data(self._code)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        code = state["_code"] and _from_data(*state["_code"])
        bank = FilterBank(state["_bank"]) if code is None else bank_of(code)
        vars(self).update(state, _code=code, _bank=bank, _lock=threading.Lock())

    def __repr__(self) -> str:
        return f"<Correlator for sequences of shape {self._shape}>"

    def reset(self) -> None:
        """Forget the samples so far. The next block starts a new stream.

        Examples
        --------
        >>> correlator = Correlator([1, 1])
        >>> correlator.process([1, 2]).tolist()
        [3]
        >>> correlator.reset()
        >>> correlator.process([3, 4]).tolist()
        [7]
        """
        with self._lock:
            self._past: Array = np.empty(0)
            self._dtype: np.dtype[Any] | None = None
            self._lines: DelayLines | None = None

    def process(self, block: ArrayLike) -> Array:
        """The correlations of all the windows that end in this block.

        Joined along their last axis, the results equal `correlate` of the joined blocks.

        Parameters
        ----------
        block : array_like, shape (n,)
            The next samples; n may be 0. A block that is refused leaves the stream as it was.

        Returns
        -------
        ndarray, shape (count,), (N, count) or (K, N, count)
            A new array with one entry for each sample, except the first L - 1 of the stream. Its
            type is that of `correlate` for the widest type of sample so far.

        Examples
        --------
        >>> correlator = Correlator([1, 1])
        >>> [correlator.process(block).tolist() for block in ([1], [2, 3], [], [4])]
        [[], [3, 5], [], [7]]
        """
        samples = as_samples(block, "block")
        if samples.ndim != 1:
            cause = f"must have one axis, not the shape {samples.shape}"
            raise GolaykitError(f"{cause}; give each channel a Correlator of its own", key="block")
        with self._lock:
            dtype = result_type(samples, self._bank, self._dtype)
            count = max(0, len(self._past) + len(samples) - self.length + 1)
            out = empty_result((len(self._bank.templates.values), count), dtype)
            if self._method != "auto":
                self._bank.require(self._code, self._method, dtype)
            if count:
                self._fill(samples, out)
            if len(samples):
                self._past, self._dtype = self._last_samples(samples, dtype), dtype
            return out.reshape(*self._shape[:-1], count)

    def _last_samples(self, block: Array, dtype: np.dtype[Any]) -> Array:
        """A copy of the last L - 1 samples of the stream up to the end of `block`."""
        recent = block[max(0, len(block) - self.length + 1) :]
        older = self._past[max(0, len(self._past) + len(recent) - self.length + 1) :]
        return np.concatenate([older, recent], dtype=dtype, casting="unsafe")

    def _fill(self, block: Array, out: Array) -> None:
        bank = self._bank
        # The delay lines are kept only if they have taken the whole block.
        lines, self._lines = self._lines, None
        method, threads = bank.choose(self._code, self._method, out[None], out.dtype)
        if method == "compiled":
            self._fill_compiled(block, out, lines, threads)
            return
        samples = block
        if len(self._past):
            samples = np.concatenate([self._past, block], dtype=out.dtype, casting="unsafe")
        fill_rows(bank, (method, threads), samples[None, None], out[None], out.dtype)

    def _fill_compiled(
        self, block: Array, out: Array, lines: DelayLines | None, threads: bool
    ) -> None:
        """The first thread goes on with the stream's delay lines; the last one leaves its own."""
        kernel, count = self._bank.kernels[out.dtype], out.shape[1]
        skipped = len(block) - count
        ends = {}

        def work(start: int, stop: int) -> None:
            if start == 0 and lines is not None and lines.kernel is kernel:
                own = lines
            else:
                own = DelayLines(kernel, self._last_samples(block[: skipped + start], out.dtype))
            own.feed(block[skipped + start : skipped + stop], out[:, start:stop])
            ends[stop] = own

        share(work, count, worthwhile=threads)
        self._lines = ends[count]


def _as_data(code: Code) -> tuple[Array, int, tuple[Stage, ...] | None]:
    stages = None
    # Without its stages, a code still works through the FFT.
    with suppress(GolaykitError):
        stages = code.stages
    return code.phases.reshape(code.grid), code.q, stages


def _from_data(phases: Array, q: int, stages: tuple[Stage, ...] | None) -> Code:
    return Code.lazy(Code.from_phases(phases, q).block, phases.shape, q, stages=lambda: stages)

"""The public codebook: checks what users give, and works through it in batches."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import (
    Array,
    FloatArray,
    IntArray,
    as_integer,
    as_integers,
    as_phases,
    phase_dtype,
)
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._config.load import Config, ConfigLike, load
from golaykit._host.registry import Registry
from golaykit._ofdm import hard
from golaykit._ofdm.numbering import Numbering
from golaykit._ofdm.soft import SoftDecoder
from golaykit._research.catalogue import OutOfRangeError
from golaykit._research.family import Family, family_of

MAP_VERSION = 1
MAX_LENGTH = 2**20
MAX_ORDER = 256
_PIECE = 2**17


@attrs.frozen(eq=False)
class Decoded:
    """What `Codebook.decode_with_status` found, for each word."""

    bits: IntArray
    """The best guess, also where `ok` is false."""
    ok: Array
    """Hard: the word found lies within half the minimum distance. Soft: it is an estimated 90 %
    likely or more, and fits better than noise would but once in a hundred."""
    fit: FloatArray
    """Hard: the share of symbols that agree. Soft: the normalized correlation. 1 is perfect."""


class Codebook:
    """A family of sequences with PMEPR <= N, as an error-correcting code.

    Every method takes batches on leading axes.
    """

    def __init__(self, family: Family) -> None:
        limits.refuse_above(MAX_ORDER, family.order, "the order of a codebook's matrix")
        limits.refuse_above(MAX_LENGTH, family.length, "a codebook's length", key="code.m")
        self._family = family
        self._numbering = Numbering(family)
        self.size: int = family.size
        """The number of words."""
        self.bits: int = self.size.bit_length() - 1
        """The bits in one word: `encode` uses the first 2^bits words."""
        self.length: int = family.length
        self.q: int = family.q
        self.min_distance: int = family.min_distance
        self.corrected_errors: int = hard.corrected_errors(self._numbering)
        """Hard decoding corrects every pattern of up to this many symbol errors."""

    def __repr__(self) -> str:
        return f"<Codebook: {self.bits} bits in {self.length} symbols, q = {self.q}>"

    def word(self, index: ArrayLike) -> IntArray:
        """The phases of word `index`, for 0 <= index < size."""
        numbers = np.asarray(index, None if isinstance(index, np.ndarray) else object)
        if numbers.dtype.kind not in "iu":
            whole = [as_integer(number, "index") for number in numbers.ravel().tolist()]
            numbers = np.array(whole, object).reshape(numbers.shape)
        for number in (int(numbers.min()), int(numbers.max())) if numbers.size else ():
            if not 0 <= number < self.size:
                cause = f"there is no word {brief(number)} among {limits.amount(self.size)}"
                raise OutOfRangeError(cause, key="index")
        flat = numbers.astype(self._numbering.dtype).ravel()
        return self._words(flat).reshape(*numbers.shape, self.length)

    def index(self, word: ArrayLike) -> Any:
        """The inverse of `word`: an int, or an array of them for a batch."""
        words = self._symbols(word, "word")
        flat = words.reshape(-1, self.length)
        numbers = _in_pieces(self._numbering.numbers, self._batch, self._numbering.dtype, flat)
        if (numbers < 0).any():
            place = np.unravel_index(int((numbers < 0).argmax()), words.shape[:-1])
            key = f"word{[int(i) for i in place] or ''}"
            raise GolaykitError("is not a word of this codebook", key=key)
        return numbers.reshape(words.shape[:-1]) if words.ndim > 1 else int(numbers[0])

    def encode(self, bits: ArrayLike) -> IntArray:
        """The word whose index is `bits` (..., self.bits), the most significant first."""
        given = as_integers(bits, "bits")
        _require_width(given, self.bits, "bits")
        if given.size and (given.min() < 0 or given.max() > 1):
            raise GolaykitError(f"must be 0 or 1, not {given[given >> 1 != 0][0]}", key="bits")
        numbers = self._to_numbers(given.reshape(-1, self.bits))
        return self._words(numbers).reshape(*given.shape[:-1], self.length)

    def decode(self, received: ArrayLike, gains: ArrayLike | None = None) -> IntArray:
        """The most likely bits. Integers are hard phases; complex values are soft.

        `gains` is the channel's complex gain on each subcarrier, if it is known. To tell a failed
        decode from a good one, use `decode_with_status`.
        """
        return self._decode(received, gains, status=False).bits

    def decode_with_status(self, received: ArrayLike, gains: ArrayLike | None = None) -> Decoded:
        """`decode`, with whether each word can be trusted."""
        return self._decode(received, gains, status=True)

    def _decode(self, received: ArrayLike, gains: ArrayLike | None, status: bool) -> Decoded:
        try:
            given = np.asarray(received)
        except ValueError:
            raise GolaykitError("the rows differ in length", key="received") from None
        _require_width(given, self.length, "received")
        shape = given.shape[:-1]
        if given.dtype.kind in "biu":
            if gains is not None:
                raise GolaykitError("need complex values, not hard phases", key="gains")
            numbers, fit, ok = self._decode_hard(self._symbols(given, "received"))
        else:
            numbers, fit, ok = self._decode_soft(given, gains, status)
        bits = self._to_bits(np.maximum(numbers, 0)).reshape(*shape, self.bits)
        return Decoded(bits, (ok & (numbers >= 0)).reshape(shape)[()], fit.reshape(shape)[()])

    @property
    def _batch(self) -> int:
        return max(1, _PIECE // self.length)

    @cached_property
    def _soft(self) -> SoftDecoder:
        return SoftDecoder(self._numbering, 2**self.bits)

    def _words(self, numbers: Array) -> IntArray:
        words = np.empty((len(numbers), self.length), phase_dtype(self.q))
        for start in range(0, len(numbers), self._batch):
            span = slice(start, start + self._batch)
            words[span] = self._numbering.words(numbers[span])
        return words

    def _symbols(self, values: ArrayLike, key: str) -> IntArray:
        array = as_integers(values, key)
        _require_width(array, self.length, key)
        return as_phases(array, self.q, key) if array.size else array

    def _decode_hard(self, given: IntArray) -> tuple[Array, FloatArray, Array]:
        received = given.reshape(-1, self.length)
        numbering, roots = self._numbering, unit_roots(self.q)

        def by_votes(words: IntArray) -> Array:
            found = hard.decode_by_votes(numbering, words)
            return np.where(found < 2**self.bits, found, -1)

        def by_correlation(words: IntArray) -> Array:
            return self._soft.decode(roots[words], self.length, self.length, judge=False)[0].numbers

        def by_first_guess(words: IntArray) -> Array:
            return self._soft.first_guess(roots[words]).numbers

        # Votes carry the guarantee, and correlation reaches further.
        attempts: list[tuple[Callable[[IntArray], Array], int]] = [
            (by_votes, max(1, self._batch // 8)),
            (by_correlation, self._soft.batch),
        ]
        if not numbering.listed:
            # With no list of terms the votes are slow, and most words need neither.
            attempts.insert(0, (by_first_guess, self._soft.batch))
        numbers = np.full(len(received), -1, numbering.dtype)
        errors = np.full(len(received), self.length)
        for attempt, batch in attempts:
            unsure = np.flatnonzero(2 * errors >= self.min_distance)
            found = _in_pieces(attempt, batch, numbering.dtype, received[unsure])
            wrong = (self._words(np.maximum(found, 0)) != received[unsure]).sum(axis=1)
            better = (found >= 0) & (wrong < errors[unsure])
            numbers[unsure[better]], errors[unsure[better]] = found[better], wrong[better]
        return numbers, 1 - errors / self.length, 2 * errors < self.min_distance

    def _decode_soft(
        self, given: Array, gains: ArrayLike | None, status: bool
    ) -> tuple[Array, FloatArray, Array]:
        if given.dtype.kind == "f" and (self.q > 2 or np.isin(given, (0, 1)).all()):
            cause = "floats could be phases or soft values; give integers or complex values"
            raise GolaykitError(cause, key="received")
        received, channel = given.reshape(-1, self.length), None
        if gains is not None:
            try:
                channel = np.broadcast_to(np.asarray(gains), given.shape).reshape(received.shape)
            except ValueError:
                cause = f"must fit the shape {given.shape} of what was received"
                raise GolaykitError(cause, key="gains") from None
        numbers, fit = np.empty(len(received), self._numbering.dtype), np.empty(len(received))
        sure = np.zeros(len(received), bool)
        for start in range(0, len(received), self._soft.batch):
            span = slice(start, start + self._soft.batch)
            values, norms = _scaled(received[span], self._soft.dtype, start, "received")
            if channel is None:
                strength = math.sqrt(self.length)
            else:
                weights, strength = _scaled(channel[span], self._soft.dtype, start, "gains")
                values = values * weights.conj()
            guess, sure[span] = self._soft.decode(values, norms**2, strength**2, judge=status)
            numbers[span], fit[span] = guess.numbers, guess.fits / (norms * strength)
        return numbers, np.clip(fit, 0, 1), sure

    def _to_numbers(self, bits: IntArray) -> Array:
        width = 64 if self._numbering.dtype is not object else -(-self.bits // 8) * 8
        padded = np.zeros((len(bits), width), np.uint8)
        padded[:, width - self.bits :] = bits
        packed = np.packbits(padded).reshape(len(bits), width // 8)
        if self._numbering.dtype is object:
            return np.array([int.from_bytes(row.tobytes(), "big") for row in packed], object)
        return packed.view(">i8").ravel().astype(np.int64)

    def _to_bits(self, numbers: Array) -> IntArray:
        width = 8 if numbers.dtype != object else -(-self.bits // 8)
        if numbers.dtype == object:
            packed = b"".join(int(number).to_bytes(width, "big") for number in numbers)
        else:
            packed = numbers.astype(">i8").tobytes()
        bits = np.unpackbits(np.frombuffer(packed, np.uint8)).reshape(len(numbers), 8 * width)
        return np.ascontiguousarray(bits[:, 8 * width - self.bits :])


def codebook(config: ConfigLike, *, registry: Registry | None = None) -> Codebook:
    """The codebook of the family that `count` counts.

    >>> book = codebook({"code": {"m": 3}, "matrix": {"plugin": "dft", "size": 5}})
    >>> book.bits, book.corrected_errors, book.index(book.word(10**13))
    (46, 12, 10000000000000)
    """
    return codebook_of(load(config, registry))


def family_in(book: Codebook) -> Family:
    """The family of a codebook. Like the next two, it is a function so that it is not public."""
    return book._family


def numbering_in(book: Codebook) -> Numbering:
    """The map between a codebook's numbers and its words."""
    return book._numbering


def exhaustive_twin(book: Codebook) -> Codebook:
    """The same codebook, with a soft decoder that always searches in full."""
    twin = copy.copy(book)
    twin._soft = SoftDecoder(book._numbering, 2**book.bits, exhaustive=True)
    return twin


def codebook_of(config: Config) -> Codebook:
    """The codebook of a loaded config."""
    with located_at(file=config.file):
        return Codebook(family_of(config))


def _in_pieces(function: Callable[[Array], Array], batch: int, dtype: Any, rows: Array) -> Array:
    results = np.empty(len(rows), dtype)
    for start in range(0, len(rows), batch):
        results[start : start + batch] = function(rows[start : start + batch])
    return results


def _require_width(array: Array, width: int, key: str) -> None:
    if array.ndim == 0 or array.shape[-1] != width:
        found = array.shape[-1] if array.ndim else "a single value"
        raise GolaykitError(f"the last axis must have {width} entries, not {found}", key=key)


def _scaled(rows: Array, like: Any, first: int, key: str) -> tuple[Array, Any]:
    """The rows in the precision of `like`, rescaled if far from 1 in size, and their norms."""
    if rows.dtype.kind not in "biufc":
        raise GolaykitError(f"must hold numbers, not {rows.dtype}", key=key)
    real = np.finfo(like).dtype
    dtype = np.result_type(real, 1j) if rows.dtype.kind == "c" else real
    with np.errstate(all="ignore"):
        values = np.ascontiguousarray(rows, dtype)
        energies = np.einsum("ij,ij->i", values.view(real), values.view(real))
    if ((energies > 1e-16) & (energies < 1e16)).all():
        return values, np.sqrt(energies)
    for word, place in np.argwhere(~np.isfinite(rows))[:1].tolist():
        cause = f"value {place} of word {first + word} is {rows[word, place]}, not finite"
        raise GolaykitError(cause, key=key)
    largest = np.abs(rows).max(axis=1, keepdims=True)
    values = (rows / np.where(largest > 1e-300, largest, 1)).astype(dtype)
    return values, np.maximum(np.linalg.norm(values, axis=1), 1)

"""The soft decoder: choose cosets, decode within each, keep the best.

Effort is counted in correlations for one word. A cheap codebook is searched in full, which is
maximum likelihood. Otherwise a beam search proposes cosets, and a word left in doubt gets a
second, more thorough attempt where one can be afforded.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import Array, FloatArray, IntArray
from golaykit._ofdm import linear
from golaykit._ofdm.numbering import Numbering
from golaykit._ofdm.peel import Peeler

MAX_EXHAUSTIVE = 2**24
_DIRECT = 2**15
_FIRST_ATTEMPT = 2**16
_SECOND_ATTEMPT = 2**23
_FEW_COSETS = 8
_CLIMB_PASSES = 4
"""What `linear.climb` costs for each symbol, in the effort of one correlation of `search`."""
_FALSE_ALARM = 1e-2
_MAX_ODDS = 1 / 9
_PIECE = 2**17


class Guess(NamedTuple):
    """The best word for each row of values."""

    numbers: Array
    """-1 where no message word was found."""
    fits: FloatArray
    """Their correlations with the values."""
    tried: FloatArray
    """(batch, candidates): the correlations of the candidates, the best included."""


class SoftDecoder:
    """Finds the message word that correlates best with soft values."""

    def __init__(self, numbering: Numbering, messages: int, *, exhaustive: bool = False) -> None:
        self._numbering, self._messages = numbering, messages
        size, m, q = numbering.order, numbering.m, numbering.q
        self.dtype = linear.conjugates(q).dtype
        self._cosets = -(-messages // numbering.coset_size)
        self._effort = {True: linear.hypothesis_count(size, m, q) * size, False: size**m}
        full = self._cosets * self._effort[True]
        exact = self._effort[True] <= 8 * size**m
        if exhaustive:
            limits.refuse_above(MAX_EXHAUSTIVE, full, "the correlations a word of a full search")
        self._first: Callable[[Array], Guess]
        self._second: Callable[[Array], Guess] | None = None
        self.batch = max(1, _PIECE // size**m)
        """How many words to take at once."""
        if messages * size**m <= _DIRECT * q:
            self._first = self._against_every_word
        elif exhaustive or full <= _FIRST_ATTEMPT:
            self._first = partial(self._in_every_coset, exact=True)
            self.batch = max(1, _PIECE // full)
        else:
            if self._cosets <= _FEW_COSETS:
                self._first, guesses = partial(self._in_every_coset, exact=exact), self._cosets
            else:
                peeler = Peeler(numbering)
                self._first, guesses = (
                    partial(self._by_beam, peeler=peeler, exact=exact),
                    peeler.guesses,
                )
            self.batch = max(1, _PIECE // (guesses * self._effort[exact]))
            if full <= _SECOND_ATTEMPT:
                self._second = partial(self._in_every_coset, exact=True)
            elif _FEW_COSETS < self._cosets <= _SECOND_ATTEMPT // (_CLIMB_PASSES * size**m):
                self._second = partial(self._in_every_coset, exact=False)
            elif self._cosets > _FEW_COSETS and size <= 3:
                self._second = partial(self._by_beam, peeler=Peeler(numbering, 16), exact=exact)

    def decode(
        self, values: Array, energy: Any, strength: Any, *, judge: bool
    ) -> tuple[Guess, Array]:
        """For values (batch, L): the guesses and, if `judge`, whether each is sure.

        `energy` is that of what was received, and `strength` that of the channel's gains.
        """
        real = values.real if self._numbering.q == 2 else values
        guess = self._first(real)
        if not (judge or self._second):
            return guess, np.zeros(len(values), bool)
        energy, strength = (np.broadcast_to(x, len(values)) for x in (energy, strength))
        sure = self._is_sure(values, guess, energy, strength)
        if self._second is None:
            return guess, sure
        doubtful = np.flatnonzero(~sure & real.any(axis=1))
        step = min(8, max(1, self.batch // 16))
        for start in range(0, len(doubtful), step):
            some = doubtful[start : start + step]
            again = self._second(real[some])
            no_worse = (again.fits >= guess.fits[some] * 0.99999) | (guess.numbers[some] < 0)
            better = (again.numbers >= 0) & no_worse
            sure_again = self._is_sure(values[some], again, energy[some], strength[some])
            taken = some[better]
            sure[taken] = sure_again[better]
            guess.numbers[taken] = again.numbers[better]
            guess.fits[taken] = again.fits[better]
        return guess, sure

    def _against_every_word(self, values: Array) -> Guess:
        """For a tiny codebook: one matrix product, and rounding for what `_words` leaves out."""
        q, batch = self._numbering.q, np.arange(len(values))
        parts = len(self._words)
        split = values.reshape(len(values), -1, parts).transpose(2, 0, 1)
        sums = np.ascontiguousarray(split, self.dtype) @ self._words
        fits = linear.best_projection(sums, q).sum(axis=0)
        best = fits.argmax(axis=1)
        digits = linear.nearest(sums[:, batch, best], q)
        digits[1:] = (digits[1:] - digits[0]) % q
        numbers = best * q**parts + q ** np.arange(parts) @ digits
        return Guess(np.where(numbers < self._messages, numbers, -1), fits[batch, best], fits)

    def _in_every_coset(self, values: Array, exact: bool) -> Guess:
        columns = np.array(values.T, self.dtype, order="C")
        step = max(1, 2 * _PIECE // (self._effort[exact] * len(values)))
        guesses = []
        for start in range(0, self._cosets, step):
            cosets = np.arange(start, min(start + step, self._cosets)).astype(self._numbering.dtype)
            stripped = self._leaders[:, start : start + step, None] * columns[:, None]
            guesses.append(self._best_of(stripped, np.repeat(cosets, len(values)), exact))
        numbers, fits, tried = zip(*guesses, strict=True)
        best = np.argmax(fits, axis=0), np.arange(len(values))
        return Guess(np.array(numbers)[best], np.array(fits)[best], np.hstack(tried))

    def _by_beam(self, values: Array, peeler: Peeler, exact: bool) -> Guess:
        numbering = self._numbering
        columns = np.array(values.T, self.dtype, order="C")
        # The fourth powers of the search must stay within single precision.
        found = peeler.likely_cosets(columns * (1 / (np.abs(columns).max(axis=0) + 1e-30)))
        stripped = self._conjugated(numbering.evaluate(found)).reshape(
            len(columns), -1, len(values)
        )
        stripped *= columns[:, None]
        return self._best_of(stripped, numbering.coset_numbers(found), exact)

    def _best_of(self, stripped: Array, cosets: Array, exact: bool) -> Guess:
        """From words (L, guesses, batch) with the terms of `cosets` stripped."""
        numbering, count = self._numbering, stripped.shape[-1]
        size, q = numbering.order, numbering.q
        stripped = stripped.reshape(len(stripped), -1)
        if exact:
            room = np.clip(self._messages - cosets * numbering.coset_size, 1, numbering.coset_size)
            tables, fits = linear.search(stripped, size, q, (-(-room // q**size)).astype(np.int64))
        else:
            tables, fits = linear.climb(stripped, size, q)
        fits[(cosets < 0) | (cosets >= self._cosets)] = -np.inf
        tried = fits.reshape(-1, count).T
        best = tried.argmax(axis=1) * count + np.arange(count)
        within = numbering.linear_numbers(tables[..., best].transpose(2, 0, 1))
        numbers = cosets[best] * numbering.coset_size + within
        valid = (numbers >= 0) & (numbers < self._messages)
        return Guess(np.where(valid, numbers, -1), fits[best], tried)

    def _is_sure(self, values: Array, guess: Guess, energy: Array, strength: Array) -> Array:
        """Whether each guess beats both noise and its rivals.

        The rivals are the other candidates, and the words with one entry of a table turned a step.
        """
        numbering, count = self._numbering, len(values)
        size, m, q = numbering.order, numbering.m, numbering.q
        dimensions = values.shape[1] * (2 if values.dtype.kind == "c" else 1)
        rounding = 10 * float(np.finfo(self.dtype).eps)
        fits = np.maximum(guess.fits.astype(float), 0)
        left = np.maximum(1 - fits**2 / (energy * strength), rounding)
        # Noise alone leaves so little of a given word with a chance below left^(dimensions / 2).
        chance = math.log(self._messages) + np.log(left) * dimensions / 2
        turned = values * linear.conjugates(q)[numbering.words(np.maximum(guess.numbers, 0))]
        sums = np.hstack(
            [turned.reshape(count, size**k, size, -1).sum(axis=(1, 3)) for k in range(m)]
        )
        losses = [(sums - sums * linear.conjugates(q)[step]).real for step in {1, q - 1}]
        behind = fits[:, None] - guess.tried
        # The best word itself is among those tried, perhaps more than once.
        losses.append(np.where(behind > 10 * rounding * fits[:, None], behind, np.inf))
        weight = (fits / strength * dimensions / (left * energy) + 1e-30)[:, None]
        odds = np.exp(-np.maximum(np.hstack(losses), 0) * weight).sum(axis=1)
        not_noise = (chance < math.log(_FALSE_ALARM)) | (left < 10 * rounding)
        return (guess.numbers >= 0) & (odds < _MAX_ODDS) & not_noise

    @cached_property
    def _words(self) -> Array:
        """(parts, L / parts, words): split by y_0, without l_0; or whole, without the constant."""
        size, q = self._numbering.order, self._numbering.q
        parts = size if self._messages % q**size == 0 else 1
        numbers = np.arange(0, self._messages, q**parts).astype(self._numbering.dtype)
        words = self._conjugated(self._numbering.words(numbers))
        return words.reshape(-1, parts, len(numbers)).swapaxes(0, 1).copy()

    @cached_property
    def _leaders(self) -> Array:
        numbers = np.arange(self._cosets).astype(self._numbering.dtype)
        return self._conjugated(self._numbering.evaluate(self._numbering.cosets(numbers)))

    def _conjugated(self, words: IntArray) -> Array:
        return linear.conjugates(self._numbering.q).take(np.ascontiguousarray(words.T))

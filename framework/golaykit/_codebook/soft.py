"""The soft decoder: choose cosets, decode within each, keep the best."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from golaykit._base.arrays import Array, FloatArray, IntArray
from golaykit._codebook import linear
from golaykit._codebook.numbering import Numbering
from golaykit._codebook.peel import Peeler

# Correlations a word: up to here the whole codebook is searched, which is maximum likelihood.
_FULL_SEARCH = 2**19
_DIRECT = 2**15
_FEW_COSETS = 8
"""Trying each of these is cheaper than the beam search, which costs far more with no list."""
_FALSE_ALARM = 1e-2
_MOST_ODDS = 1 / 9
_PIECE = 2**17


class Guess(NamedTuple):
    """The best word for each row of values."""

    numbers: Array
    """-1 where no message word was found."""
    fits: FloatArray
    """Their correlations with the values."""
    tried: FloatArray
    """(batch, candidates): the correlation of every candidate, the best included."""


class SoftDecoder:
    """Finds the message word that correlates best with soft values."""

    def __init__(self, numbering: Numbering, messages: int) -> None:
        self._numbering, self._messages = numbering, messages
        size, m, q = numbering.order, numbering.m, numbering.q
        self._cosets = -(-messages // numbering.coset_size)
        self._hypotheses = linear.hypothesis_count(size, m, q)
        self.is_exact = self._cosets * self._hypotheses * size <= _FULL_SEARCH
        self._searches = self.is_exact or self._hypotheses * size <= 8 * size**m
        self._peeler = None
        self._guesses = self._cosets
        if not self.is_exact and self._cosets > _FEW_COSETS * (1 if numbering.listed else 32):
            self._peeler = Peeler(numbering)
            self._guesses = max(2, self._peeler.width // 4)
        work = max(size**m, self._hypotheses * size if self._searches else 0) * self._guesses
        self._direct = messages * size**m <= _DIRECT * q
        self.batch = max(1, _PIECE // work)
        """How many words to take at once."""

    def decode(self, values: Array) -> Guess:
        """For values (batch, L)."""
        numbering, count = self._numbering, len(values)
        dtype = linear.conjugates(numbering.q).dtype
        values = values.real if numbering.q == 2 else values
        if self._direct:
            return self._against_every_word(np.ascontiguousarray(values, dtype))
        values = np.array(values.T, dtype, order="C")
        if self._peeler is not None:
            # Its fourth powers must stay within single precision.
            scale = np.abs(values).max(axis=0) + np.float32(1e-30)
            values *= 1 / scale
        if self._peeler is None:
            cosets = np.repeat(np.arange(self._cosets), count).astype(numbering.dtype)
            stripped = self._leaders[:, :, None] * values[:, None]
        else:
            found = self._peeler.likely_cosets(values, self._guesses)
            cosets = numbering.coset_numbers(found)
            stripped = self._conjugated(numbering.evaluate(found)).reshape(len(values), -1, count)
            stripped *= values[:, None]
        stripped = stripped.reshape(len(values), -1)
        size, q = numbering.order, numbering.q
        if self._searches:
            room = np.clip(self._messages - cosets * numbering.coset_size, 1, numbering.coset_size)
            tables, fits = linear.search(stripped, size, q, (-(-room // q**size)).astype(np.int64))
        else:
            tables, fits = linear.climb(stripped, size, q)
        fits[(cosets < 0) | (cosets >= self._cosets)] = -np.inf
        best = fits.reshape(-1, count).argmax(axis=0) * count + np.arange(count)
        within = numbering.linear_numbers(tables[..., best].transpose(2, 0, 1))
        numbers = cosets[best] * numbering.coset_size + within
        tried = fits.reshape(-1, count).T * (1 if self._peeler is None else scale[:, None])
        valid = (numbers >= 0) & (numbers < self._messages)
        return Guess(np.where(valid, numbers, -1), tried.max(axis=1), tried)

    def is_sure(self, values: Array, guess: Guess, energy: FloatArray, strength: Any) -> Array:
        """Whether each guess beats both noise and its rivals.

        `energy` is that of what was received and `strength` that of the channel's gains. The
        rivals are the other candidates, and the words with one entry of one table turned a step.
        """
        numbering, count = self._numbering, len(values)
        size, m, q = numbering.order, numbering.m, numbering.q
        dimensions = values.shape[1] * (2 if values.dtype.kind == "c" else 1)
        fits = np.maximum(guess.fits.astype(float), 0)
        left = np.maximum(1 - fits**2 / (energy * strength), 1e-6)
        # Noise alone leaves so little of a given word with a chance below left^(dimensions / 2).
        chance = math.log(self._messages) + np.log(left) * dimensions / 2
        turned = values * linear.conjugates(q)[numbering.words(np.maximum(guess.numbers, 0))]
        sums = np.hstack(
            [turned.reshape(count, size**k, size, -1).sum(axis=(1, 3)) for k in range(m)]
        )
        losses = [(sums - sums * linear.conjugates(q)[step]).real for step in {1, q - 1}]
        behind = fits[:, None] - guess.tried
        # The best word itself is among those tried, perhaps more than once.
        losses.append(np.where(behind > 1e-5 * fits[:, None], behind, np.inf))
        weight = (fits / strength * dimensions / (left * energy) + 1e-30)[:, None]
        odds = np.exp(-np.maximum(np.hstack(losses), 0) * weight).sum(axis=1)
        return (odds < _MOST_ODDS) & ((chance < math.log(_FALSE_ALARM)) | (left < 1e-5))

    def _against_every_word(self, values: Array) -> Guess:
        """For a tiny codebook: one matrix product, with each word's constant left to rounding."""
        q = self._numbering.q
        sums = values @ self._words
        fits = linear.best_projection(sums, q)
        best, batch = fits.argmax(axis=1), np.arange(len(values))
        numbers = best * q + linear.nearest(sums[batch, best], q)
        return Guess(np.where(numbers < self._messages, numbers, -1), fits[batch, best], fits)

    @cached_property
    def _words(self) -> Array:
        numbers = np.arange(0, self._messages, self._numbering.q).astype(self._numbering.dtype)
        return self._conjugated(self._numbering.words(numbers))

    @cached_property
    def _leaders(self) -> Array:
        numbers = np.arange(self._cosets).astype(self._numbering.dtype)
        return self._conjugated(self._numbering.evaluate(self._numbering.cosets(numbers)))

    def _conjugated(self, words: IntArray) -> Array:
        return linear.conjugates(self._numbering.q).take(np.ascontiguousarray(words.T))

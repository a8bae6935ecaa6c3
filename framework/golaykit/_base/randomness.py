"""Seeded draws that give the same values in every release.

NumPy keeps the raw output of PCG64 stable, but not the methods of `Generator`, so whatever
decides a symbol is derived from the raw output here.
"""

from __future__ import annotations

import hashlib
import os

import numpy as np

from golaykit._base.arrays import IntArray


def fresh_seed() -> int:
    """A seed small enough for TOML and for every JSON reader."""
    return int.from_bytes(os.urandom(6), "big")


def stream(seed: int, place: str) -> np.random.Generator:
    """The generator of one place in a config, so that editing another place leaves it alone."""
    digest = hashlib.sha256(f"{seed}/{place}".encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest, "big")))


def draw_permutation(rng: np.random.Generator, size: int) -> IntArray:
    """A uniformly random order of 0..size-1."""
    return np.argsort(rng.bit_generator.random_raw(size), kind="stable")


def draw_phases(rng: np.random.Generator, shape: tuple[int, ...], q: int) -> IntArray:
    """Uniformly random elements of Z_q (the bias of the remainder is below 2^-48)."""
    return (rng.bit_generator.random_raw(shape) % np.uint64(q)).astype(np.int64)

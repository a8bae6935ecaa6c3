"""From the keys of a config to the tables of a chain."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np

from golaykit._algebra import polynomial
from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.integers import digit_system
from golaykit._base import limits, randomness
from golaykit._base.arrays import IntArray, as_alphabet, as_phases, frozen
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._codes.chain import Chain
from golaykit._codes.views import widen
from golaykit._config.sections import CodeSection, FactorSection, LinkSection
from golaykit._host.configured import ConfiguredPlugin, as_permutation
from golaykit._host.domain import Domain
from golaykit._host.resolve import to_toml


def build_chain(spec: FactorSection, seed: int, place: str = "") -> tuple[Chain, dict[str, Any]]:
    """The chain, and its resolved keys. `place` keeps the draws of a product's factors apart."""
    m = stage_count(spec.code)
    overrides = _overrides(spec, m)
    matrices = link_matrices(spec)
    size, _, q = chain_sizes(spec.code, matrices)
    links = []
    tables: dict[int, dict[str, Any]] = {}
    for k in range(m + 1):
        link = overrides.get(k) or LinkSection(k)
        matrix = matrices[cast(ConfiguredPlugin, link.matrix or spec.matrix).key]
        phases = widen(matrix.phases, matrix.q, q)
        for axis, (side, own) in enumerate((("left", link.left), ("right", link.right))):
            faces_stage = k > 0 if side == "left" else k < m
            source = cast(
                "ConfiguredPlugin | None", own or (spec.permutation if faces_stage else None)
            )
            if source is not None:
                where = f"{place}link[{k}].{side}"
                images = source.permutation(
                    Domain(size, field=matrix.field, seed=seed, place=where)
                )
                phases = phases.take(images, axis)
                if not source.self_contained:
                    tables.setdefault(k, {})[side] = {"plugin": "table", "values": images.tolist()}
        links.append(frozen(phases))
    with located_at("code.variable_order"):
        order = _digit_order(spec.code, m, digit_system(size)[1], seed, place)
    with located_at("code.linear"):
        linear = _linear_tables(spec.code, (m, size), q, order, seed, place)
    resolved = {
        "matrix": to_toml(spec.matrix),
        "permutation": to_toml(spec.permutation),
        "link": [
            to_toml(overrides.get(k) or LinkSection(k)) | tables.get(k, {})
            for k in sorted({*overrides, *tables})
        ],
    }
    return Chain(q, tuple(links), linear, order), {k: v for k, v in resolved.items() if v}


def chain_sizes(code: CodeSection, matrices: Mapping[str, ButsonMatrix]) -> tuple[int, int, int]:
    """N, m and q of a chain with these matrices, which are named by their keys."""
    m, size = stage_count(code), common_size(matrices)
    limits.limited_power(size, m, limits.LENGTH, "the length", key="code.m")
    return size, m, alphabet(code.q, {key: matrix.q for key, matrix in matrices.items()})


def stage_count(code: CodeSection) -> int:
    """m, which a chain must have."""
    if code.m is None:
        raise GolaykitError("is missing (the number of stages; the length is N^m)", key="code.m")
    if code.m >= limits.LENGTH.bit_length():
        cause = f"the length is at least 2^{brief(code.m)}, above the limit"
        raise GolaykitError(f"{cause} of {limits.amount(limits.LENGTH)}", key="code.m")
    return code.m


def link_matrices(spec: FactorSection) -> dict[str, ButsonMatrix]:
    """The matrices that the links use, by their keys."""
    m = stage_count(spec.code)
    own = {k: link.matrix for k, link in _overrides(spec, m).items() if link.matrix}
    bare = [k for k in range(m + 1) if k not in own]
    if bare and spec.matrix is None:
        which = f", and link {bare[0]} has none of its own" if own else ""
        raise GolaykitError(f"is missing{which}; add [matrix] with a plugin", key="matrix")
    # An unused [matrix] is still made, so that a mistake in it is not passed over.
    default = bound_matrices([spec.matrix] if spec.matrix else [])
    return (default if bare else {}) | bound_matrices(own.values())


def bound_matrices(sources: Iterable[object]) -> dict[str, ButsonMatrix]:
    """The matrix of each source, by its key."""
    return {bound.key: bound.matrix() for bound in cast("Iterable[ConfiguredPlugin]", sources)}


def common_size(matrices: Mapping[str, ButsonMatrix]) -> int:
    """The order that all the matrices share."""
    (first_key, first), *others = matrices.items()
    for key, matrix in others:
        if matrix.size != first.size:
            cause = f"has order {matrix.size}, but {first_key} has order {first.size}"
            raise GolaykitError(cause, key=key)
    return first.size


def alphabet(q: int | None, needs: Mapping[str, int]) -> int:
    """`code.q` if it is a multiple of every alphabet in `needs`; by default the least that is."""
    least = math.lcm(*needs.values())
    for key, need in needs.items():
        if q is not None and q % need:
            cause = f"{brief(q)} cannot hold {key}, whose alphabet is {need}"
            raise GolaykitError(f"{cause}; use a multiple of {least}", key="code.q")
    return as_alphabet(q or least, "code.q")


def _overrides(spec: FactorSection, m: int) -> dict[int, LinkSection]:
    overrides: dict[int, LinkSection] = {}
    for i, link in enumerate(spec.link or []):
        if link.index > m:
            cause = f"the links are 0 to m = {m}, so there is no {brief(link.index)}"
            raise GolaykitError(cause, key=f"link[{i}].index")
        if overrides.setdefault(link.index, link) is not link:
            raise GolaykitError(f"link {link.index} is given twice", key=f"link[{i}].index")
    return overrides


def _digit_order(code: CodeSection, m: int, n: int, seed: int, place: str) -> tuple[int, ...]:
    given = code.variable_order
    if given is None:
        return tuple(range(m * n))
    if isinstance(given, str):
        rng = randomness.stream(seed, f"{place}code.variable_order")
        given = randomness.draw_permutation(rng, m if given == "random" else m * n).tolist()
    if len(given) not in (m, m * n):
        digits = f", or m*n = {m * n} to move digits" if n > 1 else ""
        raise GolaykitError(f"has {len(given)} entries; give m = {m} to move stages{digits}")
    order = as_permutation(given, len(given)).tolist()
    return tuple(order if len(order) == m * n else (k * n + j for k in order for j in range(n)))


def _linear_tables(
    code: CodeSection, shape: tuple[int, int], q: int, order: tuple[int, ...], seed: int, place: str
) -> IntArray:
    if code.linear is None:
        return np.zeros(shape, np.int64)
    if code.linear == "random":
        return randomness.draw_phases(randomness.stream(seed, f"{place}code.linear"), shape, q)
    if isinstance(code.linear, str):
        if code.linear.isalpha() and len(code.linear) > 3:
            raise GolaykitError(f"{brief(code.linear)} is not a polynomial; did you mean 'random'?")
        return _tables_of_polynomial(code.linear, shape, q, order)
    if len(code.linear) != shape[0] or any(len(table) != shape[1] for table in code.linear):
        found = brief([len(table) for table in code.linear])
        raise GolaykitError(f"needs m = {shape[0]} tables of {shape[1]} values, not of {found}")
    return as_phases(code.linear, q, "")


def _tables_of_polynomial(
    text: str, shape: tuple[int, int], q: int, order: tuple[int, ...]
) -> IntArray:
    m, size = shape
    radix, n = digit_system(size)
    stage_of = {digit: i // n for i, digit in enumerate(order)}
    values = {digit: np.arange(size) // radix ** (i % n) % radix for i, digit in enumerate(order)}
    parts: list[polynomial.Polynomial] = [{} for _ in range(m)]
    for monomial, c in polynomial.expanded_terms(text, polynomial.digit_names(m * n), q, radix):
        first, *others = sorted({stage_of[digit] for digit, _ in monomial}) or [0]
        if others:
            raise GolaykitError(
                f"the term {polynomial.format_monomial(monomial)} joins stages {first} and "
                f"{others[0]}; a linear term may use the digits of one stage only"
            )
        parts[first][monomial] = c
    return np.array([polynomial.evaluate(part, values, size, q) for part in parts])

"""What the names of sequences say: which belong to one set, and which are I and Q parts."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

# The letters that tell the members of a set apart. A set has at least the first two.
_MEMBERS = ("abcdefghijklmnop", "xyzw", "uv")
_PARTS = (("real", "imaginary"), ("real", "imag"), ("re", "im"), ("inphase", "quadrature"))
_MAX_NAME = 60


def matches(names: Sequence[str], patterns: Sequence[str]) -> bool:
    """Whether a name is one of the patterns, or fits one with `*` or `?`."""
    return any(n == p or fnmatchcase(n, p) for n in names if n for p in patterns)


def are_numbered(names: Sequence[str]) -> bool:
    """Whether names differ only in a number, like `V1` and `V2`."""
    return len({re.sub(r"[0-9]+", "0", name) for name in names}) == 1


def states_size(name: str, size: int) -> bool:
    """Whether a name such as `Ga128` holds this number of symbols."""
    return str(size) in re.findall("[0-9]+", name)


def families(names: Sequence[str]) -> list[list[int]]:
    """The sets such as `Ga32` with `Gb32`: names that differ in one letter, from a, x or u on.

    A name that comes again, as in the branches of a switch, starts another set.
    """
    alike: dict[tuple[str, str], list[tuple[str, int]]] = defaultdict(list)
    for number, name in enumerate(names):
        for place, letter in enumerate(name.lower() if len(name) <= _MAX_NAME else ""):
            alike[name[:place], name[place + 1 :]].append((letter, number))
    candidates = [one for found in alike.values() if len(found) > 1 for one in _rounds(found)]
    result: list[list[int]] = []
    taken: set[int] = set()
    for letters in _MEMBERS:
        for members in candidates:
            count = next((i for i, c in enumerate(letters) if c not in members), len(letters))
            family = sorted(members[letter] for letter in letters[:count])
            if count > 1 and taken.isdisjoint(family):
                result.append(family)
                taken.update(family)
    return sorted(result)


def _rounds(found: list[tuple[str, int]]) -> list[dict[str, int]]:
    """Split a, b, a, b, or a, a, b, b, into sets that have each letter once."""
    numbers: dict[str, list[int]] = defaultdict(list)
    for letter, number in found:
        numbers[letter].append(number)
    if len(set(map(len, numbers.values()))) == 1:
        return [dict(zip(numbers, one, strict=True)) for one in zip(*numbers.values(), strict=True)]
    rounds: list[dict[str, int]] = [{}]
    for letter, number in found:
        if letter in rounds[-1]:
            rounds.append({})
        rounds[-1][letter] = number
    return rounds


def iq_pairs(names: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """Each real part, its imaginary part, and their common name: `Ia` and `Qa` give `a`."""
    lowered = [re.sub(r"in[- _]phase", "inphase", name.lower()) for name in names]
    free: dict[str, list[int]] = defaultdict(list)
    for number, name in enumerate(lowered):
        free[name].append(number)
    # In a list such as g, h, i, ..., q, the i and the q are members like the others.
    words = _PARTS if {"h", "j"} <= set(lowered) else (*_PARTS, ("i", "q"))
    for number, name in enumerate(lowered):
        for real, imaginary in words:
            for match in re.finditer(real, name):
                partners = free.get(name[: match.start()] + imaginary + name[match.end() :])
                if partners and number in free[name]:
                    free[name].remove(number)
                    same_length = len(names[number]) == len(name)
                    shown = names[number] if same_length else name
                    common = shown[: match.start()] + shown[match.end() :]
                    yield number, partners.pop(0), common.strip("_-. ()[]")

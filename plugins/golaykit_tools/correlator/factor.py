"""From the stages of a code to a checked network of adders.

The correlation with sum_t s[t] z^t is sum_t conj(s[t]) x[k + t]. So the samples pass through
the stages with conjugate weights, and z looks one sample ahead. A sum of many terms becomes a
tree of adders. Equal adders are built once, which finds the butterflies of DFT and Sylvester
matrices without knowing them.
"""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from golaykit import Code, GolaykitError, Stage
from golaykit.toolkit import brief, limits
from golaykit_tools.correlator.check import check_network
from golaykit_tools.correlator.network import AdderNetwork, Tap

MAX_TERMS = 2**20

# Weights are compared to this many decimal places.
_PLACES = 12
_UNITS = {unit: unit for unit in (1 + 0j, -1 + 0j, 1j, complex(0, -1))}
_MAX_PARTNERS = 64


class _Term(NamedTuple):
    """The value `weight * signal[k + ahead]`, where k is the start of the window."""

    signal: int
    ahead: int
    weight: complex


_SILENCE = _Term(0, 0, 0j)


def adder_network(code: Code) -> AdderNetwork:
    """The correlator of a code as adders and delay lines, checked against the code's symbols.

    The sink `verilog` is written from it. Use it to write a correlator in another language.

    Parameters
    ----------
    code : Code
        If its `stages` are None, the network is made from the symbols. Patterns that repeat are
        then added only once, but it can take up to L - 1 adders for each sequence.

    Returns
    -------
    AdderNetwork
        One output for each sequence of the code.

    Raises
    ------
    GolaykitError
        If the stages do not give the symbols, or if the network would be too large.

    Examples
    --------
    >>> import golaykit
    >>> config = {"code": {"kind": "css", "m": 10}, "matrix": {"plugin": "dft", "size": 2}}
    >>> golaykit.adder_network(golaykit.build(config))
    <AdderNetwork: 20 adders, 2 outputs, length 1024>
    """
    if not isinstance(code, Code):
        raise GolaykitError(f"must be a golaykit.Code, not {brief(code)}", key="code")
    limits.refuse_above(MAX_TERMS, count_terms(code), "the number of terms in the correlator")
    builder, stages = _Builder(), code.stages or [_direct_form(code)]
    network = builder.finish(_outputs(builder, stages, code.grid), code.length)
    check_network(network, code, summed=False)
    return network


def summing_network(code: Code) -> AdderNetwork:
    """The same network run backwards: an input for each member, and an output for each row.

    An output is the sum of the members' correlations, over the energy of the set.
    """
    rows, members, length = code.grid
    builder = _Builder()
    lanes = {member: _Term(-member, 0, 1 + 0j) for member in range(members)}
    for stage in (code.stages or [_direct_form(code)])[::-1]:
        lanes = builder.apply(_sums(stage, backwards=True), lanes)
    network = builder.finish([lanes.get(row, _SILENCE) for row in range(rows)], length)
    check_network(network, code, summed=True)
    outputs = (tap._replace(weight=tap.weight / (members * length)) for tap in network.outputs)
    return AdderNetwork(network.adders, tuple(outputs), length)


def count_terms(code: Code, summed: bool = False) -> int:
    """The products that the stages ask for with each sample, before any are shared."""
    passes = 1 if summed else min(code.grid[:2])
    if code.stages is None:
        return passes * math.prod(code.grid)
    return passes * sum(len(stage.weights) for stage in code.stages)


def _direct_form(code: Code) -> Stage:
    """The code as one stage, with a term for each symbol."""
    rows, members, positions = np.indices(code.grid).reshape(3, -1)
    return Stage((code.grid[0], code.grid[1]), rows, members, positions, code.symbols().ravel())


def _outputs(builder: _Builder, stages: Sequence[Stage], grid: Sequence[int]) -> list[_Term]:
    """Send the samples into each row in turn, or into each column if those are fewer."""
    rows, members = grid[:2]
    backwards = members < rows
    steps = [_sums(stage, backwards) for stage in (stages[::-1] if backwards else stages)]
    found = {}
    for entry in range(min(rows, members)):
        lanes = {entry: _Term(0, 0, 1 + 0j)}
        for step in steps:
            lanes = builder.apply(step, lanes)
        for lane, term in lanes.items():
            found[(lane, entry) if backwards else (entry, lane)] = term
    return [found.get((row, member), _SILENCE) for row in range(rows) for member in range(members)]


def _sums(stage: Stage, backwards: bool) -> dict[int, list[_Term]]:
    """The terms of each lane after the stage; their `signal` is a lane before it."""
    sources, targets = (stage.columns, stage.rows) if backwards else (stage.rows, stage.columns)
    sums = defaultdict(list)
    parts = (targets, sources, stage.delays, np.conj(stage.weights).astype(complex))
    for target, *term in zip(*(part.tolist() for part in parts), strict=True):
        sums[target].append(_Term(*term))
    return sums


def _rounded(weight: complex) -> complex:
    return _UNITS.get(weight) or complex(round(weight.real, _PLACES), round(weight.imag, _PLACES))


def _snapped(weight: complex) -> complex:
    """Exactly 1, -1, i or -i where the weight is one of them but for rounding."""
    return _UNITS.get(_rounded(weight), weight)


def _identity(a: _Term, b: _Term) -> Hashable:
    """Equal for two sums that differ only by a factor and a delay."""
    return a.signal, b.signal, b.ahead - a.ahead, _rounded(b.weight / a.weight)


class _Builder:
    """Collects adders. A factor or a delay costs none: it stays in the term that names the sum."""

    def __init__(self) -> None:
        self._adders: list[tuple[Tap, Tap]] = []
        self._numbers: dict[Hashable, int] = {}
        self._reach: dict[int, int] = defaultdict(int)
        """How far ahead of its start each signal reads the samples."""

    def apply(self, sums: dict[int, list[_Term]], lanes: dict[int, _Term]) -> dict[int, _Term]:
        """The lanes after a stage. A lane that is absent is zero."""
        alike: dict[Hashable, dict[int, list[_Term]]] = defaultdict(dict)
        for target, terms in sums.items():
            weights: dict[tuple[int, int], complex] = defaultdict(complex)
            for lane, ahead, weight in terms:
                if source := lanes.get(lane):
                    weights[source.signal, source.ahead + ahead] += source.weight * weight
            if places := sorted(place for place in weights if _rounded(weights[place])):
                alike[tuple(places)][target] = [_Term(*place, weights[place]) for place in places]
        after: dict[int, _Term] = {}
        for group in alike.values():
            after.update(zip(group, self._add_up(*zip(*group.values(), strict=True)), strict=True))
        return after

    def _add_up(self, *parts: Sequence[_Term]) -> Sequence[_Term]:
        """Several sums over the same inputs; `parts[i][j]` is input i as it enters sum j."""
        # In a long filter, neighbours repeat along the delay line. In a matrix, pairs repeat
        # from one sum to the next, but which pairs do has to be found.
        is_matrix = len(parts[0]) > 2 and len(parts) <= 2 * len(parts[0])
        while len(parts) > 1:
            waiting, paired = deque(parts), []
            patterns: set[Hashable] = set()
            while len(waiting) > 1:
                first = waiting.popleft()
                place = _best_partner(first, waiting, patterns) if is_matrix else 0
                paired.append(
                    [self._add(*pair) for pair in zip(first, waiting[place], strict=True)]
                )
                del waiting[place]
            parts = (*paired, *waiting)
        return parts[0]

    def _add(self, a: _Term, b: _Term) -> _Term:
        identity, start = _identity(a, b), min(a.ahead, b.ahead)
        if identity not in self._numbers:
            end = max(term.ahead + self._reach[term.signal] for term in (a, b))
            self._adders.append((self._tap(a, end, a.weight), self._tap(b, end, a.weight)))
            self._reach[len(self._adders)] = end - start
            self._numbers[identity] = len(self._adders)
        return _Term(self._numbers[identity], start, a.weight)

    def _tap(self, term: _Term, now: int, unit: complex = 1) -> Tap:
        """The term as seen when sample `now` of the window is the newest."""
        delay = now - term.ahead - self._reach[term.signal]
        return Tap(term.signal, delay, _snapped(term.weight / unit))

    def finish(self, terms: list[_Term], length: int) -> AdderNetwork:
        """The network of the adders that these outputs need."""
        outputs = [self._tap(term, length - 1) for term in terms]
        needed = {tap.signal for tap in outputs}
        for number in range(len(self._adders), 0, -1):
            if number in needed:
                needed.update(tap.signal for tap in self._adders[number - 1])
        sums = sorted(signal for signal in needed if signal > 0)
        numbers = {old: new for new, old in enumerate(sums, 1)}

        def renumbered(tap: Tap) -> Tap:
            return Tap(numbers.get(tap.signal, tap.signal), tap.delay, tap.weight)

        kept = [self._adders[old - 1] for old in numbers]
        adders = tuple((renumbered(a), renumbered(b)) for a, b in kept)
        return AdderNetwork(adders, tuple(map(renumbered, outputs)), length)


def _best_partner(
    first: Sequence[_Term], others: Iterable[Sequence[_Term]], patterns: set[Hashable]
) -> int:
    """The input that needs the fewest different adders when it is added to `first`.

    In a tie, take one that divides the sums as an earlier pair did (`patterns`), so that the next
    level of the tree can share adders too.
    """
    choices = []
    for place, other in enumerate(islice(others, _MAX_PARTNERS)):
        labels: dict[Hashable, int] = {}
        pairs = zip(first, other, strict=True)
        pattern = tuple(labels.setdefault(_identity(a, b), len(labels)) for a, b in pairs)
        choices.append((len(labels), pattern not in patterns, place, pattern))
    *_, place, pattern = min(choices)
    patterns.add(pattern)
    return place

"""From the stages of a code to a checked network of adders.

The correlation with sum_t s[t] z^t is sum_t conj(s[t]) x[k + t]. So the samples pass through
the stages with conjugate weights, and z looks one sample ahead. A sum of many terms becomes a
tree of adders. Equal adders are built once, which finds the butterflies of DFT and Sylvester
matrices without knowing them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError, brief
from golaykit._codes.code import Code
from golaykit._codes.stage import Stage
from golaykit._signals.correlator.network import AdderNetwork, Tap, evaluate

MAX_TERMS = 2**20

# Weights are compared to this many decimal places.
_PLACES = 12
_UNITS = {unit: unit for unit in (1 + 0j, -1 + 0j, 1j, complex(0, -1))}
_MAX_PARTNERS = 64
# Paths that cancel add rounding errors. Without them the gain is L.
_MAX_GAIN_OVER_LENGTH = 64


class _Term(NamedTuple):
    """The value `weight * signal[k + ahead]`, where k is the start of the window."""

    signal: int
    ahead: int
    weight: complex


def adder_network(code: Code) -> AdderNetwork:
    """The correlator of a code as adders and delay lines, checked against the code's symbols.

    The sink `verilog` is written from it. Use it to write a correlator in another language.

    Parameters
    ----------
    code : Code
        A code whose `stages` are not None.

    Returns
    -------
    AdderNetwork
        One output for each sequence of the code.

    Raises
    ------
    GolaykitError
        If the code has no stages, or if they do not give its symbols.

    Examples
    --------
    >>> import golaykit
    >>> config = {"code": {"kind": "css", "m": 10}, "matrix": {"plugin": "dft", "size": 2}}
    >>> golaykit.adder_network(golaykit.build(config))
    <AdderNetwork: 20 adders, 2 outputs, length 1024>
    """
    if not isinstance(code, Code):
        raise GolaykitError(f"must be a golaykit.Code, not {brief(code)}", key="code")
    if code.stages is None:
        raise GolaykitError(
            "the construction of this code gives no stages, so it has no correlator made of adders"
        )
    terms = count_terms(code)
    limits.refuse_above(MAX_TERMS, terms, "the number of terms in the correlator")
    builder = _Builder()
    network = builder.finish(_outputs(builder, code.stages, code.grid), code.length)
    _check(network, code)
    return network


def count_terms(code: Code) -> int:
    """The products that the stages ask for with each sample, before any are shared."""
    return min(code.grid[:2]) * sum(len(stage.weights) for stage in code.stages or ())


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
    silence = _Term(0, 0, 0j)
    return [found.get((row, member), silence) for row in range(rows) for member in range(members)]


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
        self._reach = [0]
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
        waiting = list(parts)
        while len(waiting) > 1:
            paired = []
            patterns: set[Hashable] = set()
            while len(waiting) > 1:
                first = waiting.pop(0)
                second = waiting.pop(_best_partner(first, waiting, patterns))
                paired.append([self._add(a, b) for a, b in zip(first, second, strict=True)])
            waiting = [*paired, *waiting]
        return waiting[0]

    def _add(self, a: _Term, b: _Term) -> _Term:
        identity, start = _identity(a, b), min(a.ahead, b.ahead)
        if identity not in self._numbers:
            end = max(term.ahead + self._reach[term.signal] for term in (a, b))
            self._adders.append((self._tap(a, end, a.weight), self._tap(b, end, a.weight)))
            self._reach.append(end - start)
            self._numbers[identity] = len(self._adders)
        return _Term(self._numbers[identity], start, a.weight)

    def _tap(self, term: _Term, now: int, unit: complex = 1) -> Tap:
        """The term as seen when sample `now` of the window is the newest."""
        delay = now - term.ahead - self._reach[term.signal]
        return Tap(term.signal, delay, _snapped(term.weight / unit))

    def finish(self, terms: list[_Term], length: int) -> AdderNetwork:
        """The network of the adders that these outputs need."""
        outputs = [self._tap(term, length - 1) for term in terms]
        needed = {0} | {tap.signal for tap in outputs}
        for number in range(len(self._adders), 0, -1):
            if number in needed:
                needed.update(tap.signal for tap in self._adders[number - 1])
        numbers = {old: new for new, old in enumerate(sorted(needed))}

        def renumbered(tap: Tap) -> Tap:
            return Tap(numbers[tap.signal], tap.delay, tap.weight)

        kept = [self._adders[old - 1] for old in numbers if old]
        adders = tuple((renumbered(a), renumbered(b)) for a, b in kept)
        return AdderNetwork(adders, tuple(map(renumbered, outputs)), length)


def _best_partner(
    first: Sequence[_Term], others: list[Sequence[_Term]], patterns: set[Hashable]
) -> int:
    """The input that needs the fewest different adders when it is added to `first`.

    In a tie, take one that divides the sums as an earlier pair did (`patterns`), so that the next
    level of the tree can share adders too.
    """
    if len(first) <= 2 or len(others) == 1:
        return 0
    choices = []
    for place, other in enumerate(others[:_MAX_PARTNERS]):
        labels: dict[Hashable, int] = {}
        pairs = zip(first, other, strict=True)
        pattern = tuple(labels.setdefault(_identity(a, b), len(labels)) for a, b in pairs)
        choices.append((len(labels), pattern not in patterns, place, pattern))
    *_, place, pattern = min(choices)
    patterns.add(pattern)
    return place


def _check(network: AdderNetwork, code: Code) -> None:
    """The network is linear, so it is right if its response to one impulse is."""
    gains = [1.0]
    for adder in network.adders:
        gains.append(sum(abs(tap.weight) * gains[tap.signal] for tap in adder))
    gain = max(abs(tap.weight) * gains[tap.signal] for tap in network.outputs)
    if min(tap.delay for tap in network.outputs) < 0:
        raise GolaykitError(
            f"the delays in the stages of this code add up to more than {code.length - 1}, "
            "its last position"
        )
    if not gain <= _MAX_GAIN_OVER_LENGTH * code.length:
        raise GolaykitError(
            f"the weights in the stages of this code are too large: they give a gain of {gain:.3g} "
            f"for the length {code.length}"
        )
    symbols = code.symbols().reshape(-1, code.length)
    dtype = complex if any(weight.imag for weight in network.weights) else float
    impulse = np.zeros(2 * code.length - 1, dtype)
    impulse[code.length - 1] = 1
    response: Array = np.empty(symbols.shape, dtype)
    evaluate(network, impulse, response)
    wrong = ~(np.abs(response[:, ::-1] - symbols.conj()) < 1e-10)
    if wrong.any():
        row, member, position = np.unravel_index(np.argmax(wrong), code.grid)
        raise GolaykitError(
            "the stages of this code do not give its symbols: the first difference is in "
            f"row {row}, member {member}, at position {position}"
        )

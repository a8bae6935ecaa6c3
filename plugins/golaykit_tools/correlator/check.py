"""A network is linear, so it is right if its response to one impulse is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from golaykit import Code, GolaykitError
from golaykit.toolkit import Array
from golaykit_tools.correlator.network import AdderNetwork, Tap, last_readers

# Paths that cancel add rounding errors. Without them the gain is L.
_MAX_GAIN_OVER_LENGTH = 64
_TOLERANCE = 1e-10


def check_network(network: AdderNetwork, code: Code) -> None:
    """Raise unless the network is the correlator of the code."""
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
    for place, response in enumerate(_impulse_responses(network)):
        wrong = ~(np.abs(response[::-1] - symbols[place].conj()) < _TOLERANCE)
        if wrong.any():
            row, member = divmod(place, code.grid[1])
            raise GolaykitError(
                "the stages of this code do not give its symbols: the first difference is in "
                f"row {row}, member {member}, at position {np.argmax(wrong)}"
            )


def _impulse_responses(network: AdderNetwork) -> Iterator[Array]:
    """The response of each output at the times 0 to L - 1, after which it is zero."""
    responses, last_reader = {0: np.ones(1, complex)}, last_readers(network)

    def total(taps: Iterable[Tap], size: int) -> Array:
        result = np.zeros(size, complex)
        for signal, delay, weight in taps:
            result[delay : delay + len(responses[signal])] += weight * responses[signal]
        return result

    for number, adder in enumerate(network.adders, 1):
        size = max(tap.delay + len(responses[tap.signal]) for tap in adder)
        responses[number] = total(adder, size)
        for tap in adder:
            if last_reader.get(tap.signal) == number:
                responses.pop(tap.signal, None)
    for tap in network.outputs:
        yield total([tap], network.length)

"""A network is linear, so it is right if its response to an impulse at each input is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from golaykit import Code, GolaykitError
from golaykit.toolkit import Array
from golaykit_tools.correlator.network import AdderNetwork, Tap, last_readers

# Paths that cancel add rounding errors. Without them the gain is L.
_MAX_GAIN_OVER_LENGTH = 64
_TOLERANCE = 1e-10


def check_network(network: AdderNetwork, code: Code, summed: bool) -> None:
    """Raise unless the network is the correlator of the code, or its sum over the members."""
    inputs = code.grid[1] if summed else 1
    gains = dict.fromkeys(range(0, -inputs, -1), 1 / inputs)
    for number, adder in enumerate(network.adders, 1):
        gains[number] = sum(abs(tap.weight) * gains[tap.signal] for tap in adder)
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
    symbols = code.symbols().reshape(-1, inputs, code.length)
    for place, responses in enumerate(_impulse_responses(network, inputs)):
        wrong = ~(np.abs(responses[:, ::-1] - symbols[place].conj()) < _TOLERANCE)
        if wrong.any():
            which, position = divmod(int(np.argmax(wrong)), code.length)
            row, member = divmod(place * inputs + which, code.grid[1])
            raise GolaykitError(
                "the stages of this code do not give its symbols: the first difference is in "
                f"row {row}, member {member}, at position {position}"
            )


def _impulse_responses(network: AdderNetwork, inputs: int) -> Iterator[Array]:
    """The response of each output to each input, at the times 0 to L - 1. Later it is zero."""
    responses = {-number: impulse[:, None] for number, impulse in enumerate(np.eye(inputs))}
    last_reader = last_readers(network)

    def total(taps: Iterable[Tap], size: int) -> Array:
        result = np.zeros((inputs, size), complex)
        for signal, delay, weight in taps:
            result[:, delay : delay + responses[signal].shape[1]] += weight * responses[signal]
        return result

    for number, adder in enumerate(network.adders, 1):
        size = max(tap.delay + responses[tap.signal].shape[1] for tap in adder)
        responses[number] = total(adder, size)
        for tap in adder:
            if last_reader.get(tap.signal) == number:
                responses.pop(tap.signal, None)
    for tap in network.outputs:
        yield total([tap], network.length)

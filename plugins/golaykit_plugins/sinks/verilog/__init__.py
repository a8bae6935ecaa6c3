"""The `verilog` sink."""

from typing import Literal

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks._shared import label, symbol_count

_MAX_SYMBOLS = 2**24


@attrs.frozen
class Verilog:
    """A pipelined correlator with no multiplier, and its test bench in `NAME.tb.v`."""

    suffix = ".v"

    input_bits: int = option(
        "The width of a sample, in two's complement.", default=12, minimum=2, maximum=48
    )
    complex_input: bool = option(
        "Take complex samples with a binary code. A quaternary code always takes them.",
        default=False,
    )
    samples_per_clock: int = option(
        "How many samples it takes at once.", default=1, minimum=1, maximum=16
    )
    interface: Literal["valid", "axi-stream"] = option(
        "A valid flag for each direction, or AXI4-Stream with back-pressure.", default="valid"
    )

    def bytes_needed(self, code: Code) -> int:
        if symbol_count(code) > _MAX_SYMBOLS:
            raise GolaykitError(
                f"a Verilog correlator takes at most {_MAX_SYMBOLS:,} symbols, not "
                f"{symbol_count(code):,}; choose fewer sequences with rows and members"
            )
        return symbol_count(code)

    def write(self, code: Code, target: Target) -> None:
        from golaykit_plugins.sinks.verilog.bench import bench_text
        from golaykit_plugins.sinks.verilog.circuit import Circuit
        from golaykit_plugins.sinks.verilog.module import module_text
        from golaykit_plugins.sinks.verilog.names import module_name
        from golaykit_plugins.sinks.verilog.ports import Ports

        turns = _quarter_turns(code)
        network = golaykit.adder_network(code)
        if not network.weights <= {1, -1, 1j, -1j}:
            raise GolaykitError(
                "the stages of this code have weights other than 1, -1, i and -i, "
                "so its correlator would need multipliers"
            )
        rotates = any(weight.imag for weight in network.weights)
        is_complex = self.complex_input or code.q > 2 or rotates
        indices = list(np.ndindex(code.shape[:-1]))
        outputs = ["_".join(["out", *map(str, index)]) for index in indices]
        circuit = Circuit(network, outputs, self.input_bits, is_complex, self.samples_per_clock)
        ports = Ports(circuit, is_axi=self.interface == "axi-stream")
        name = module_name(target.path.stem)
        labels = [label(target, index) for index in indices]
        target.open_text().write(module_text(name, target.path.stem, code, ports, labels))
        bench = target.open_text(".tb" + (target.path.suffix or self.suffix))
        bench.write(bench_text(name, code, ports, turns))


def _quarter_turns(code: Code) -> np.ndarray:
    """Each symbol as a power of i, in the shape (sequences, L)."""
    turns, rest = np.divmod(4 * code.phases.astype(np.int32), code.q)
    if rest.any():
        raise GolaykitError(
            f"needs a binary or quaternary code, and this one has q = {code.q}; "
            "its correlator would need multipliers"
        )
    return turns.reshape(-1, code.length)

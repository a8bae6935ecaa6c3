"""The `mat` sink."""

from typing import ClassVar, Literal

import attrs

import golaykit
from golaykit import Code, Target, option
from golaykit.toolkit import limits
from golaykit_plugins.sinks import _shaped
from golaykit_plugins.sinks._shared import array_facts, array_shape, require_at_most, symbol_count

_MOST_SYMBOLS = 2**26


@attrs.frozen
class Mat:
    """A MATLAB file of doubles: `symbols` (signs for q = 2, else complex), `phases` and `q`.

    With `samples`, it holds `samples`, shaped as for `npy`, and `sample_rate`.
    """

    suffix = ".mat"

    # A run record from before this option existed makes the same file again.
    earlier_defaults: ClassVar = {"format_version": 1}

    format_version: Literal[1, 2] = option(
        "Version 1 has `phases` as unsigned integers, with which `1 - 2*phases` goes wrong.",
        default=2,
    )
    samples: _shaped.Samples | None = _shaped.samples_option()

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
        if self.samples:
            reals = _shaped.shaped(code, waveform, self.samples).reals
            limits.refuse_above(2 * _MOST_SYMBOLS, reals, "the count of numbers in a MAT-file")
            return 8 * reals
        require_at_most(_MOST_SYMBOLS, code, "a MAT-file")
        return symbol_count(code) * ((8 if code.q == 2 else 16) + 8)

    def write(self, code: Code, target: Target) -> None:
        import scipy.io

        variables: dict[str, object]
        if self.samples:
            train, shape = _shaped.shaped(code, target.waveform, self.samples)
            rate = train.waveform.sample_rate or float("nan")
            variables = {"samples": train.samples().reshape(shape), "sample_rate": float(rate)}
            _shaped.record(target)
        else:
            shape = array_shape(code)
            symbols = 1.0 - 2.0 * code.phases if code.q == 2 else code.symbols()
            phases = code.phases if self.format_version == 1 else code.phases.astype(float)
            variables = {
                "symbols": symbols.reshape(shape),
                "phases": phases.reshape(shape),
                "q": float(code.q),
            }
        variables |= {key: float(value) for key, value in array_facts(code).items()}
        stream = target.open()
        scipy.io.savemat(stream, variables | {"format_version": float(self.format_version)})
        # scipy puts the time in the header, which would change the file's hash on every run.
        stream.seek(0)
        stream.write(b"MATLAB 5.0 MAT-file, written by golaykit".ljust(116))

"""What the tests of the `verilog` sink share."""

import numpy as np

import golaykit
from support import chain, dft, scrambled, tool

GOLAY = {"construction": {"plugin": "golay", "length": 20}}
SYLVESTER = {"plugin": "kronecker", "factors": [dft(2)] * 3}
CASES = {
    "pair": (scrambled(2, 6, kind="css"), {"input_bits": 8}),
    "complex samples": (chain(2, 3), {"input_bits": 2, "complex_input": True}),
    "quaternary pair": (scrambled(2, 5, kind="css", q=4), {"input_bits": 48}),
    "quaternary set": (scrambled(4, 3, kind="css"), {"input_bits": 16}),
    "sylvester": (scrambled(SYLVESTER, 1, kind="css"), {"input_bits": 33}),
    "selection": (scrambled(4, 2), {"rows": [3, 1], "members": [2]}),
    "sequence": (scrambled(2, 4, kind="sequence"), {}),
    "golay": (GOLAY, {"input_bits": 5}),
    "length 1": ({"construction": {"plugin": "golay", "length": 1}}, {"input_bits": 4}),
}


def write(folder, config, path="c.v", **options):
    sink = {"plugin": "verilog", "path": path} | options
    code = golaykit.run(config | {"sink": [sink]}, folder).code
    values = code.symbols()
    if "rows" in options:
        values = values[np.ix_(options["rows"], options["members"])]
    return (folder / path).read_text(), values.reshape(-1, code.length)


def simulate(folder, *files):
    tool("iverilog", "-g2001", "-o", "simulation", *map(str, files), cwd=folder)
    return tool("vvp", "simulation", cwd=folder)


def full_scale(values, scale, is_complex, rng):
    """Samples as I and Q, and their exact correlations (sequences, parts, results)."""
    # Each sequence, turned so that each part of its output is as large or as small as it can be.
    matched = np.concatenate([values.ravel() * turn for turn in (1 + 1j, -1 - 1j)])
    extremes = np.where(np.array([matched.real, matched.imag]) > 0, scale - 1, -scale)
    constants = np.repeat([[-scale, scale - 1]] * 2, values.shape[1], axis=1)
    real, imaginary = np.hstack([extremes, constants, rng.integers(-scale, scale, (2, 100))])
    imaginary *= is_complex

    def exact(samples, signs):
        return golaykit.correlate(samples, signs, method="direct")

    parts = [exact(real, values.real) + exact(imaginary, values.imag)]
    if is_complex:
        parts.append(exact(imaginary, values.real) - exact(real, values.imag))
    return real, imaginary, np.stack(parts, axis=1)

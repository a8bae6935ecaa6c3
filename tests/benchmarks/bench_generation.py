"""Making at least 2^25 symbols, against copying them."""

from timing import chain, extremes_on_page, slower

import golaykit

CASES = [(2, 23, "dft"), (3, 14, "dft"), (5, 9, "dft"), (32, 3, "dft"), (32, 3, "field-hadamard")]


def rows():
    natural, mixed = [], []
    for size, m, plugin in CASES:
        name = f"N = {size}" + (", q = 2" if plugin != "dft" else "")
        natural.append(_row(f"Generate, natural order, {name}", chain(size, m, plugin), 2))
        shuffled = (
            chain(size, m, plugin, variable_order="random-digits", seed=seed) for seed in range(5)
        )
        job = f"Generate, worst of 5 digit orders, {name}"
        mixed.append(max((_row(job, config, 5) for config in shuffled), key=lambda row: row.ratio))
    yield from extremes_on_page(natural)
    yield from extremes_on_page(mixed)


def _row(job, config, limit):
    code = golaykit.build(config)
    result = code[...]
    return slower(job, "copying the result", lambda: code[...], result.copy, limit)

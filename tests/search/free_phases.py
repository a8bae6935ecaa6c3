"""Finds the pairs of seeds/free_phases.txt: `python tests/search/free_phases.py > FILE`.

With a = exp(i phi), it solves sum over both members and t of a[t + k] conj(a[t]) = 0 for k = 1 to
L - 1, by least squares from random starts. The result depends on the machine's rounding, which is
why the pairs are shipped.
"""

import numpy as np
import scipy.optimize

Q = 2**16
SOLVED = 1e-10


def side_lobes(phases):
    pair = np.exp(1j * phases.reshape(2, -1))
    sums = sum(np.correlate(row, row, "full")[len(row) :] for row in pair)
    return np.r_[sums.real, sums.imag]


def slopes(phases):
    pair = np.exp(1j * phases.reshape(2, -1))
    length = pair.shape[1]
    rows = np.zeros((length - 1, 2, length), complex)
    for shift in range(1, length):
        terms = 1j * pair[:, shift:] * pair[:, :-shift].conj()
        rows[shift - 1, :, shift:] += terms
        rows[shift - 1, :, :-shift] -= terms
    return np.r_[rows.real, rows.imag].reshape(2 * length - 2, -1)


def search(length):
    rng = np.random.default_rng(length)
    # The first phase of each member stays 0, which leaves as many unknowns as equations.
    free = np.arange(2 * length) % length > 0

    def whole(unknowns):
        phases = np.zeros(2 * length)
        phases[free] = unknowns
        return phases

    while True:
        found = scipy.optimize.least_squares(
            lambda unknowns: side_lobes(whole(unknowns)),
            rng.uniform(0, 2 * np.pi, free.sum()),
            lambda unknowns: slopes(whole(unknowns))[:, free],
            method="lm",
            max_nfev=400,
        )
        if np.abs(found.fun).max() < SOLVED:
            return np.rint(whole(found.x) * Q / (2 * np.pi)).astype(int).reshape(2, -1) % Q


if __name__ == "__main__":
    print(
        "# Pairs with free phases, found by tests/search/free_phases.py. A line is a length and two"
    )
    print("# sequences. Each phase is four hexadecimal digits, in 65,536ths of a turn.")
    for length in (7, 9, *range(15, 64, 2)):
        print(
            length,
            *("".join(f"{phase:04x}" for phase in row) for row in search(length)),
            flush=True,
        )

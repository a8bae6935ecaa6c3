"""The receiver against one that knows the channel: the picture and table in docs/link.md.

    python tests/benchmarks/link_loss.py

Every frame has a carrier offset of two subcarriers, 50 ppm of drift, and an unknown start and
phase. On the multipath channel each frame has its own five paths, which span the whole prefix.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import golaykit

sys.path.insert(0, str(Path(__file__).parents[1]))
from links import Link, random_taps
from support import CONFIGS, ROOT, chain

FRAMES, WORDS, RATE = 8, 400, 1e-2
CODES = {
    "Quinary, 125 subcarriers": (CONFIGS / "quinary-ccc.toml", [2, 2.5, 3, 3.5]),
    "QPSK, 32 subcarriers": (CONFIGS / "davis-jedwab.toml", [1.5, 2, 2.5, 3]),
    "Binary, 256 subcarriers, one coset": (
        chain(2, 8) | {"codebook": {"cosets": 1}},
        [1.5, 2, 2.5, 3],
    ),
}


def error_rates(book, multipath, ebn0_db):
    """Of our receiver, and of the ideal one."""
    totals = np.zeros(3)
    for seed in range(FRAMES):
        rng = np.random.default_rng([seed, round(10 * ebn0_db)])
        link = Link(book, 2, offset=2 * (-1) ** seed, drift_ppm=50 * (-1) ** (seed // 2))
        paths = random_taps(np.random.default_rng(seed), link.modem.cyclic_prefix, 3)
        link = link._replace(start=5000 * rng.random(), taps=paths if multipath else {0: 1})
        totals += link.word_errors(WORDS, ebn0_db, rng)
    return totals[:2] / totals[2]


def crossing(levels, rates):
    """Where a line through the logarithms of the nearby rates meets RATE."""
    near = (rates > RATE / 6) & (rates < RATE * 6)
    slope, height = np.polyfit(levels[near], np.log(rates[near]), 1, w=np.sqrt(rates[near]))
    return (np.log(RATE) - height) / slope


def main():
    figure = Figure(figsize=(11, 3.9), layout="constrained")
    for axes, (name, (config, grid)) in zip(
        figure.subplots(1, len(CODES), sharey=True), CODES.items(), strict=True
    ):
        book = golaykit.codebook(config)
        for multipath, channel in enumerate(("one path", "five paths")):
            levels = np.array(grid) + multipath
            ours, ideal = np.transpose([error_rates(book, multipath, level) for level in levels])
            for rates, style, label in (
                (ours, "o-", "decode --sync"),
                (ideal, "x--", "known channel"),
            ):
                seen, label = rates > 0, f"{channel}, {label}"
                axes.semilogy(
                    levels[seen], rates[seen], style, c=f"C{multipath}", ms=4, label=label
                )
            found, best = crossing(levels, ours), crossing(levels, ideal)
            print(
                f"| {name} | {channel} | {best:.1f} | {found:.1f} | {found - best:.1f} |",
                flush=True,
            )
        axes.set(title=name, xlabel="Eb/N0 (dB)")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("word error rate")
    figure.axes[0].legend(fontsize="small")
    figure.savefig(ROOT / "docs" / "img" / "link-loss.png", dpi=110)


if __name__ == "__main__":
    main()

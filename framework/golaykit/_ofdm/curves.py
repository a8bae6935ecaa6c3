"""The files of `golaykit simulate`: two tables, their settings, and two plots."""

from __future__ import annotations

import json
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from golaykit._base.arrays import Array
from golaykit._base.version import __version__
from golaykit._files.csv_text import RESULTS_VERSION, csv_text
from golaykit._files.staging import Staging
from golaykit._ofdm.codebook import family_in
from golaykit._ofdm.simulate import Point, Simulation

_CCDF_STEP_DB = 0.05
_LINES = {"soft": "o-", "hard": "s--", "ml": "x:"}


def write_curves(
    staging: Staging, prefix: Path, simulation: Simulation, points: list[Point], plots: bool
) -> None:
    """Stage the files whose names begin with `prefix`."""

    def write(ending: str) -> Any:
        return staging.open(prefix.with_name(prefix.name + ending))

    header = [field.name for field in attrs.fields(Point)]
    write("-errors.csv").write(csv_text([header, *map(attrs.astuple, points)]).encode())
    coded, uncoded = (np.sort(samples) for samples in simulation.pmepr_samples())
    levels = np.arange(0, max(coded[-1], uncoded[-1]) + _CCDF_STEP_DB, _CCDF_STEP_DB)
    above = [1 - np.searchsorted(s, levels, "right") / len(s) for s in (coded, uncoded)]
    table = [["pmepr_db", "codebook", "uncoded_psk"], *np.column_stack([levels, *above]).tolist()]
    write("-ccdf.csv").write(csv_text(table).encode())
    book = simulation.book
    about = {"format": "golaykit-simulation", "format_version": RESULTS_VERSION}
    about |= {"golaykit": __version__, "length": book.length, "q": book.q, "bits": book.bits}
    about |= {name: getattr(simulation, name) for name in ("seed", "words", "errors", "taps")}
    write(".simulation.json").write(json.dumps(about, indent=1).encode() + b"\n")
    if plots:
        title = f"{book.bits} bits on {book.length} subcarriers, q = {book.q}"
        _error_figure(points, title).savefig(write("-errors.png"), format="png", dpi=120)
        figure = _ccdf_figure(levels, above, family_in(book).order, title)
        figure.savefig(write("-ccdf.png"), format="png", dpi=120)


def _error_figure(points: Sequence[Point], title: str) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.2), layout="constrained")
    figure.suptitle(f"{title} (95 % intervals)")
    for axes, rate, name in zip(
        figure.subplots(1, 2), ("wer", "ber"), ("word", "bit"), strict=True
    ):
        for (channel, decoder), group in groupby(points, lambda p: (p.channel, p.decoder)):
            curve = list(group)
            keys = ("ebn0_db", rate, f"{rate}_low", f"{rate}_high")
            rows = sorted([getattr(p, key) for key in keys] for p in curve if p.word_errors)
            x, y, low, high = np.reshape(rows, (-1, 4)).T
            label = f"{channel}, {decoder}"
            bars = axes.errorbar(
                x, y, [y - low, high - y], fmt=_LINES[decoder], ms=4, lw=1, label=label
            )
            if (rate, decoder) == ("wer", "soft") and "ml" not in {p.decoder for p in points}:
                floor = [(p.ebn0_db, p.ml_errors_at_least / p.words) for p in curve]
                x, y = np.reshape([pair for pair in floor if pair[1]], (-1, 2)).T
                axes.plot(
                    x, y, ":", color=bars[0].get_color(), label=f"{channel}, lower bound on ML"
                )
        if not any(point.word_errors for point in points):
            axes.set_ylim(1e-6, 1)
        axes.set(yscale="log", xlabel="Eb/N0 (dB)", ylabel=f"{name} error rate")
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    return figure


def _ccdf_figure(levels: Array, above: list[Array], bound: int, title: str) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.add_subplot()
    for shares, label in zip(above, ("codebook", "uncoded PSK"), strict=True):
        axes.semilogy(levels, shares, label=label)
    axes.axvline(10 * np.log10(bound), color="k", ls="--", lw=1, label=f"bound: {bound}")
    axes.set(title=title, xlabel="PMEPR (dB)", ylabel="share of words above")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    return figure

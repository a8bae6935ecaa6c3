"""`golaykit simulate`."""

import importlib.util
from pathlib import Path

import attrs
import click
import numpy as np

from golaykit._base.errors import GolaykitError, brief
from golaykit._cli.common import PATH, Outcome, out_option, verb
from golaykit._cli.text import columns, facts
from golaykit._config.load import load
from golaykit._files.staging import staged
from golaykit._host.registry import Registry
from golaykit._ofdm.codebook import codebook_of
from golaykit._ofdm.curves import write_curves
from golaykit._ofdm.simulate import Simulation

_MAX_LEVELS = 200


@verb
@click.argument("config", type=PATH)
@click.option("--ebn0", default="0:16:1", show_default=True, help="In dB: FROM:TO:STEP, or 1,2,3.")
@click.option(
    "--channel",
    "channels",
    type=click.Choice(["awgn", "multipath"]),
    multiple=True,
    help="Repeat it for several; by default both.",
)
@click.option(
    "--decoder",
    "decoders",
    type=click.Choice(["soft", "hard", "ml"]),
    multiple=True,
    help="Repeat it for several; by default soft. ml searches a small code in full.",
)
@click.option(
    "--words", type=click.IntRange(1, 10**8), default=10_000, help="The most words for a point."
)
@click.option("--errors", type=click.IntRange(1), default=100, help="Enough errors for a point.")
@click.option("--taps", type=click.IntRange(1, 1000), default=4, help="Of the multipath channel.")
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), help="By default the config's.")
@out_option
def command(
    registry: Registry,
    config: Path,
    ebn0: str,
    channels: tuple[str, ...],
    decoders: tuple[str, ...],
    words: int,
    errors: int,
    taps: int,
    seed: int | None,
    out: Path,
) -> Outcome:
    """Writes CSV tables, and plots if matplotlib is installed. A curve ends at its first point
    with no error.
    """
    levels, loaded = _levels(ebn0), load(config, registry)
    simulation = Simulation(
        codebook_of(loaded), loaded.seed if seed is None else seed, words, errors, taps
    )
    plots = importlib.util.find_spec("matplotlib") is not None
    with staged(out) as staging:
        chosen = (
            [*dict.fromkeys(channels or ("awgn", "multipath"))],
            [*dict.fromkeys(decoders or ("soft",))],
        )
        points = list(simulation.points(*chosen, levels))
        write_curves(staging, out / str(loaded.stem), simulation, points, plots)
        files = list(staging.finish())
    rows = [
        (
            p.channel,
            p.decoder,
            f"{p.ebn0_db:g}",
            p.words,
            f"{p.wer:.2e}",
            f"{p.wer_low:.1e} to {p.wer_high:.1e}",
            f"{p.ber:.2e}",
        )
        for p in points
    ]
    table = columns(
        [("channel", "decoder", "Eb/N0", "words", "WER", "95 % interval", "BER"), *rows]
    )
    advice = None if plots else 'none; for them: pip install "golaykit[plot]"'
    data = {"seed": simulation.seed, "points": [attrs.asdict(p) for p in points], "files": files}
    return Outcome(data, f"{table}\n\n{facts({'Files': files, 'Plots': advice})}")


def _levels(text: str) -> list[float]:
    try:
        levels = [float(word) for word in text.split(":" if ":" in text else ",")]
        if ":" in text:
            first, last, step = levels if len(levels) == 3 else (*levels, 1.0)
            count = min(int((last - first) / step + 1e-9) + 1, _MAX_LEVELS + 1)
            levels = (first + step * np.arange(count)).round(9).tolist()
    except (ValueError, ArithmeticError):
        levels = []
    if not 0 < len(levels) <= _MAX_LEVELS or not all(abs(level) <= 100 for level in levels):
        rule = f"like 0:8:0.5 or 1,2,3: up to {_MAX_LEVELS} levels within 100 dB of 0"
        raise GolaykitError(f"must be {rule}, not {brief(text)}", key="--ebn0")
    return sorted(set(levels))

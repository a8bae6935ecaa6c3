"""The `sigmf` sink."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Target, option
from golaykit.toolkit import SAMPLE_FORMATS, write_sigmf_meta
from golaykit_plugins.sinks._shared import caveat, label
from golaykit_plugins.sinks.iq import Format, Iq


@attrs.frozen(kw_only=True)
class Sigmf(Iq):
    """A SigMF recording, `.sigmf-data` and `.sigmf-meta`, with an annotation for each sequence."""

    suffix = ".sigmf-data"

    format: Format | None = option("The format of the samples; by default cf32.", default=None)
    sample_rate: float | None = option(
        "Samples per second; [waveform] can set this too.", default=None, minimum=1, maximum=1e12
    )
    frequency: float | None = option(
        "The centre frequency in Hz.", default=None, minimum=-1e12, maximum=1e12
    )
    description: str | None = option("Free text for the metadata.", default=None)

    def __attrs_post_init__(self) -> None:
        if self.format and SAMPLE_FORMATS[self.format].datatype is None:
            cause = f"SigMF has no datatype for {self.format}; use the sink iq"
            raise GolaykitError(cause, key="format")

    def bytes_needed(
        self, code: Code, waveform: "golaykit.Waveform | None" = None, path: str = ""
    ) -> int:
        annotations = code.grid[0] * code.grid[1] * (waveform.repeats if waveform else 1)
        return super().bytes_needed(code, waveform) + 100 * annotations

    def own_waveform_keys(self) -> dict[str, Any]:
        return super().own_waveform_keys() | {"sample_rate": self.sample_rate}

    def write(self, code: Code, target: Target) -> None:
        suffix, waveform = target.path.suffix, self.merged(target.waveform)
        kept = "" if suffix.startswith(".sigmf") else suffix
        self.write_samples(code, target, target.open(kept + ".sigmf-data"), self.format or "cf32")
        is_plain = (waveform.samples_per_chip, waveform.repeats) == (1, 1)
        is_plain &= not waveform.unipolar and waveform.carrier is None
        keys = {
            "golaykit:q": code.q,
            # The shape says that the samples are the symbols.
            "golaykit:shape": code.shape if is_plain else None,
            "golaykit:waveform": waveform.table() if target.waveform else None,
        }
        write_sigmf_meta(
            target.open(kept + ".sigmf-meta"),
            self.format or "cf32",
            _annotations(code, target, waveform),
            keys,
            sample_rate=waveform.sample_rate,
            frequency=self.frequency,
            description=(self.description or "") + caveat(code, "; " * bool(self.description))
            or self.description,
        )


def _annotations(
    code: Code, target: Target, waveform: "golaykit.Waveform"
) -> Iterator[tuple[int, int, str]]:
    """One for each burst."""
    train = golaykit.PulseTrain(code, waveform)
    halves = (", +1 chips", ", -1 chips") if waveform.unipolar else ("", "")
    for row, burst in np.ndindex(code.grid[0], len(train.members)):
        index = (row, int(train.members[burst]))[3 - len(code.shape) :]
        start = row * train.length + burst * train.period
        yield start, train.burst_length, label(target, index) + halves[burst % 2]

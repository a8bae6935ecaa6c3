"""The `sigmf` sink."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

import golaykit
from golaykit import Code, Target, option
from golaykit_plugins.sinks._shared import FORMAT_VERSION, label
from golaykit_plugins.sinks.iq import Iq


@attrs.frozen(kw_only=True)
class Sigmf(Iq):
    """A SigMF recording, `.sigmf-data` and `.sigmf-meta`, with an annotation for each sequence."""

    suffix = ".sigmf-data"

    sample_rate: float | None = option(
        "Samples per second; [waveform] can set this too.", default=None, minimum=1, maximum=1e12
    )
    frequency: float | None = option(
        "The centre frequency in Hz.", default=None, minimum=-1e12, maximum=1e12
    )
    description: str | None = option("Free text for the metadata.", default=None)

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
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
        about = {
            "core:datatype": "ci16_le" if self.format == "sc16" else "cf32_le",
            "core:version": "1.2.0",
            "core:sample_rate": waveform.sample_rate,
            "core:description": self.description,
            "core:recorder": "golaykit",
            "core:extensions": [{"name": "golaykit", "version": "1.0.0", "optional": True}],
            "golaykit:format_version": FORMAT_VERSION,
            "golaykit:q": code.q,
            # The shape says that the samples are the symbols.
            "golaykit:shape": code.shape if is_plain else None,
            "golaykit:waveform": waveform.table() if target.waveform else None,
        }
        capture = {"core:sample_start": 0, "core:frequency": self.frequency}
        head = {"global": _present(about), "captures": [_present(capture)]}
        meta = target.open_text(kept + ".sigmf-meta")
        meta.write(json.dumps(head, indent=1)[:-2] + ',\n "annotations": [')
        for number, annotation in enumerate(_annotations(code, target, waveform)):
            meta.write(("," if number else "") + "\n  " + json.dumps(annotation))
        meta.write("\n ]\n}\n")


def _annotations(
    code: Code, target: Target, waveform: "golaykit.Waveform"
) -> Iterator[dict[str, object]]:
    """One for each burst."""
    train = golaykit.PulseTrain(code, waveform)
    halves = (", +1 chips", ", -1 chips") if waveform.unipolar else ("", "")
    for row, burst in np.ndindex(code.grid[0], len(train.members)):
        index = (row, int(train.members[burst]))[3 - len(code.shape) :]
        yield {
            "core:sample_start": row * train.length + burst * train.period,
            "core:sample_count": train.burst_length,
            "core:label": label(target, index) + halves[burst % 2],
        }


def _present(table: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in table.items() if value is not None}

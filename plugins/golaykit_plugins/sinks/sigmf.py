"""The `sigmf` sink."""

import json
from collections.abc import Mapping

import attrs
import numpy as np

from golaykit import Code, Target, option
from golaykit_plugins.sinks._shared import FORMAT_VERSION, label, symbol_count
from golaykit_plugins.sinks.iq import Iq


@attrs.frozen(kw_only=True)
class Sigmf(Iq):
    """A SigMF recording, `.sigmf-data` and `.sigmf-meta`, with an annotation for each sequence."""

    suffix = ".sigmf-data"

    sample_rate: float | None = option("Samples a second.", default=None, minimum=1, maximum=1e12)
    frequency: float | None = option(
        "The centre frequency in Hz.", default=None, minimum=-1e12, maximum=1e12
    )
    description: str | None = option("Free text for the metadata.", default=None)

    def bytes_needed(self, code: Code) -> int:
        return super().bytes_needed(code) + 100 * symbol_count(code) // code.length

    def write(self, code: Code, target: Target) -> None:
        suffix = target.path.suffix
        kept = "" if suffix.startswith(".sigmf") else suffix
        self.write_samples(code, target.open(kept + ".sigmf-data"), self.format or "cf32")
        about = {
            "core:datatype": "ci16_le" if self.format == "sc16" else "cf32_le",
            "core:version": "1.2.0",
            "core:sample_rate": self.sample_rate,
            "core:description": self.description,
            "core:recorder": "golaykit",
            "core:extensions": [{"name": "golaykit", "version": "1.0.0", "optional": True}],
            "golaykit:format_version": FORMAT_VERSION,
            "golaykit:q": code.q,
            "golaykit:shape": code.shape,
        }
        capture = {"core:sample_start": 0, "core:frequency": self.frequency}
        head = {"global": _present(about), "captures": [_present(capture)]}
        meta = target.open_text(kept + ".sigmf-meta")
        meta.write(json.dumps(head, indent=1)[:-2] + ',\n "annotations": [')
        for number, index in enumerate(np.ndindex(code.shape[:-1])):
            annotation = {
                "core:sample_start": number * (code.length + self.guard),
                "core:sample_count": code.length,
                "core:label": label(target, index),
            }
            meta.write(("," if number else "") + "\n  " + json.dumps(annotation))
        meta.write("\n ]\n}\n")


def _present(table: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in table.items() if value is not None}

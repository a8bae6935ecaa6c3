"""The `wav` sink."""

from typing import Literal

import attrs

import golaykit
from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks._shared import FORMAT_VERSION, caveat

DEFAULT_SAMPLE_RATE = 48000
_BYTES_OF = {"pcm16": 2, "pcm24": 3, "float32": 4}


@attrs.frozen
class Wav:
    """A WAV file with one channel for each row, shaped by [waveform]; by default at 48 kHz."""

    suffix = ".wav"

    format: Literal["pcm16", "pcm24", "float32"] = option(
        "16-bit or 24-bit integers, or floats.", default="pcm16"
    )

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
        return code.grid[0] * _train(code, waveform).length * _BYTES_OF[self.format]

    def write(self, code: Code, target: Target) -> None:
        train = _train(code, target.waveform)
        shape, rate = (code.grid[0], train.length), train.waveform.sample_rate or 0
        comment = f"golaykit-waveform format={FORMAT_VERSION}{caveat(code, '; ')}"
        golaykit.write_wav(target.open(), train.blocks(), shape, rate, self.format, comment=comment)
        target.record_waveform(train.waveform, simultaneous=True)


def _train(code: Code, waveform: "golaykit.Waveform | None") -> "golaykit.PulseTrain":
    waveform = waveform or golaykit.Waveform()
    rate = waveform.sample_rate or DEFAULT_SAMPLE_RATE
    train = golaykit.PulseTrain(code, attrs.evolve(waveform, sample_rate=rate))
    if not train.is_real:
        raise GolaykitError(
            f"a WAV file holds real samples, and a code with q = {code.q} is complex; "
            "set a carrier in [waveform], take a binary code, or use the sink iq or sigmf"
        )
    return train

"""The `iq` sink."""

import warnings
from typing import Any, BinaryIO, Literal

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Target, option, unit_roots
from golaykit_plugins.sinks._shared import pieces

_FORMAT_OF = dict.fromkeys((".cf32", ".fc32", ".cfile"), "cf32")
_FORMAT_OF |= dict.fromkeys((".sc16", ".cs16", ".ci16"), "sc16")


@attrs.frozen(kw_only=True)
class Iq:
    """Raw interleaved I and Q, one sequence after another: cf32 for GNU Radio, sc16 for UHD."""

    suffix = ".cf32"

    format: Literal["cf32", "sc16"] | None = option(
        "Little-endian floats or 16-bit integers; by default cf32, or sc16 for a path in .sc16.",
        default=None,
    )
    guard: int = option(
        "Zero samples after each sequence; [waveform] can set this too.",
        default=0,
        minimum=0,
        maximum=2**32,
    )
    backoff_db: float = option(
        "How far the samples stay below full scale (1.0, or 32767); [waveform] can set this too.",
        default=0.0,
        minimum=0,
        maximum=60,
    )

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
        rows, members, length = code.grid
        samples = members * (length + self.guard)
        if waveform is not None:
            samples = golaykit.PulseTrain(code, self.merged(waveform)).length
        return rows * samples * (4 if self.format == "sc16" else 8)

    def write(self, code: Code, target: Target) -> None:
        suffix = target.path.suffix.lower()
        named = _FORMAT_OF.get(suffix)
        if named and self.format not in (None, named):
            raise GolaykitError(f"is {self.format}, but the path says {named}", key="format")
        if suffix in (".wav", ".wave"):
            warnings.warn(
                f"{target.path} gets raw IQ samples with no WAV header, so audio programs cannot "
                'open it; for a WAV file, use plugin = "wav"',
                stacklevel=1,
            )
        self.write_samples(code, target, target.open(), self.format or named or "cf32")

    def own_waveform_keys(self) -> dict[str, Any]:
        return {"guard": self.guard, "backoff_db": self.backoff_db}

    def merged(self, waveform: "golaykit.Waveform | None") -> "golaykit.Waveform":
        """The config's waveform with the keys that this sink sets. They must not contradict it."""
        shared = waveform or golaykit.Waveform()
        own = {key: value for key, value in self.own_waveform_keys().items() if value}
        for key, value in own.items():
            if (other := getattr(shared, key)) and other != value:
                cause = f"is {value:.12g}, but [waveform] has {other:.12g}; leave one of them out"
                raise GolaykitError(cause, key=key)
        return golaykit.Waveform(**shared.table() | own)

    def write_samples(
        self, code: Code, target: Target, stream: BinaryIO, sample_format: str
    ) -> None:
        waveform = self.merged(target.waveform)
        table = _encoded(unit_roots(code.q) * 10 ** (-waveform.backoff_db / 20), sample_format)
        if len(np.unique(table)) < code.q:
            cause = f"leaves too few levels in {sample_format} to tell {code.q} phases apart"
            raise GolaykitError(cause, key="backoff_db")
        if target.waveform is None:
            _write_chips(code, stream, table, waveform.guard)
        else:
            train = golaykit.PulseTrain(code, waveform)
            for row in range(code.grid[0]):
                for block in train.blocks([row]):
                    stream.write(_encoded(block[0], sample_format).data)
        target.record_waveform(waveform, simultaneous=False)


def _encoded(samples: np.ndarray, sample_format: str) -> np.ndarray:
    """Each sample as one word that holds its I and Q."""
    parts = np.ascontiguousarray(samples, complex).view(float)
    # Full scale is 32767, not 32768: +1.0 must not wrap round to the most negative value.
    if sample_format == "sc16":
        return np.rint(parts * 32767).astype("<i2").view(np.uint32)
    return parts.astype("<f4").view(np.uint64)


def _write_chips(code: Code, stream: BinaryIO, table: np.ndarray, guard: int) -> None:
    """One sample for each symbol needs only a table, which is several times faster."""
    zeros = np.zeros(min(guard, 2**20), table.dtype)
    for _, phases, _, last in pieces(code):
        stream.write(table.take(phases, mode="clip").data)
        for done in range(0, guard if last else 0, 2**20):
            stream.write(zeros[: guard - done].data)

"""The `iq` sink."""

from typing import BinaryIO, Literal

import attrs
import numpy as np

from golaykit import Code, GolaykitError, Target, option, unit_roots
from golaykit_plugins.sinks._shared import pieces, symbol_count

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
    guard: int = option("Zero samples after each sequence.", default=0, minimum=0, maximum=2**32)
    backoff_db: float = option(
        "How far below full scale (1.0, or 32767) the samples stay.",
        default=0.0,
        minimum=0,
        maximum=60,
    )

    def bytes_needed(self, code: Code) -> int:
        samples = symbol_count(code) // code.length * (code.length + self.guard)
        return samples * (4 if self.format == "sc16" else 8)

    def write(self, code: Code, target: Target) -> None:
        named = _FORMAT_OF.get(target.path.suffix.lower())
        if named and self.format not in (None, named):
            raise GolaykitError(f"is {self.format}, but the path says {named}", key="format")
        self.write_samples(code, target.open(), self.format or named or "cf32")

    def write_samples(self, code: Code, stream: BinaryIO, sample_format: str) -> None:
        parts = unit_roots(code.q).view(float) * 10 ** (-self.backoff_db / 20)
        # Full scale is 32767, not 32768: +1.0 must not wrap round to the most negative value.
        if sample_format == "sc16":
            table = np.rint(parts * 32767).astype("<i2").view(np.uint32)
        else:
            table = parts.astype("<f4").view(np.uint64)
        if len(np.unique(table)) < code.q:
            cause = f"leaves too few levels in {sample_format} to tell {code.q} phases apart"
            raise GolaykitError(cause, key="backoff_db")
        zeros = np.zeros(min(self.guard, 2**20), table.dtype)
        for _, phases, _, last in pieces(code):
            stream.write(table.take(phases, mode="clip").data)
            for done in range(0, self.guard if last else 0, 2**20):
                stream.write(zeros[: self.guard - done].data)

"""The `iq` sink."""

import warnings
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, TypeAlias

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Target, option, unit_roots
from golaykit.toolkit import SAMPLE_FORMATS, format_to_write, recording_format
from golaykit_plugins.sinks._shared import pieces

if TYPE_CHECKING:
    Format: TypeAlias = str
else:
    Format = Literal[tuple(SAMPLE_FORMATS)]

# Between these, a format that contradicts the suffix is an error. Configs that set one of them
# beside any other suffix must keep running, so those get a warning.
_FIRST_FORMATS = {"cf32", "sc16"}


@attrs.frozen(kw_only=True)
class Iq:
    """Raw samples, one sequence after another, in the format that the path's suffix names.

    cf32 is for GNU Radio, sc16 for UHD, sc8 for a HackRF, and sc16q11 for a bladeRF.
    """

    suffix = ".cf32"

    format: Format | None = option(
        "The format of the samples; by default that of the suffix, or else cf32.",
        default=None,
    )
    guard: int = option(
        "Zero samples after each sequence; [waveform] can set this too.",
        default=0,
        minimum=0,
        maximum=2**32,
    )
    backoff_db: float = option(
        "How far the samples stay below full scale; [waveform] can set this too.",
        default=0.0,
        minimum=0,
        maximum=60,
    )

    def bytes_needed(
        self, code: Code, waveform: "golaykit.Waveform | None" = None, path: str = ""
    ) -> int:
        named = name if (name := recording_format(path)) in SAMPLE_FORMATS else None
        rows, members, length = code.grid
        samples = members * (length + self.guard)
        if waveform is not None:
            samples = golaykit.PulseTrain(code, self.merged(waveform)).length
        return rows * samples * SAMPLE_FORMATS[self.format or named or "cf32"].sample_bytes

    def write(self, code: Code, target: Target) -> None:
        path, named = target.path, recording_format(target.path)
        if {named, self.format} == _FIRST_FORMATS and path.suffix.lower() != ".iq":
            raise GolaykitError(f"is {self.format}, but the path says {named}", key="format")
        if named == "wav" or path.suffix.lower() == ".wave":
            warnings.warn(
                f"{path} gets raw IQ samples with no WAV header, so audio programs cannot "
                'open it; for a WAV file, use plugin = "wav"',
                stacklevel=1,
            )
        sample_format = format_to_write("" if named == "wav" else path, self.format)
        self.write_samples(code, target, target.open(), sample_format)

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
        waveform, stored = self.merged(target.waveform), SAMPLE_FORMATS[sample_format]
        if not (stored.is_complex or code.q == 2 or waveform.carrier):
            raise GolaykitError(
                f"{sample_format} holds real samples, and a code with q = {code.q} is complex; "
                "set a carrier in [waveform], or take a complex format such as cf32",
                key="format",
            )
        values = unit_roots(code.q) * 10 ** (-waveform.backoff_db / 20)
        levels = attrs.evolve(stored, is_complex=True).encode(values)
        if len(np.unique(levels)) < code.q:
            cause = f"leaves too few levels in {sample_format} to tell {code.q} phases apart"
            raise GolaykitError(cause, key="backoff_db" if waveform.backoff_db else "format")
        if target.waveform is None:
            table = levels if stored.is_complex else stored.encode(values.real)
            _write_chips(code, stream, table, stored.encode(np.zeros(1)), waveform.guard)
        else:
            train = golaykit.PulseTrain(code, waveform)
            for row in range(code.grid[0]):
                for block in train.blocks([row]):
                    stream.write(stored.encode(block[0]).view(np.uint8).data)
        target.record_waveform(waveform, simultaneous=False, sample_format=sample_format)


def _write_chips(
    code: Code, stream: BinaryIO, table: np.ndarray, zero: np.ndarray, guard: int
) -> None:
    """One sample for each symbol needs only a table, which is several times faster."""
    zeros = zero.repeat(min(guard, 2**20))
    for _, phases, _, last in pieces(code):
        stream.write(table.take(phases, mode="clip").view(np.uint8).data)
        for done in range(0, guard if last else 0, 2**20):
            stream.write(zeros[: guard - done].view(np.uint8).data)

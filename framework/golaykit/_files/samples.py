"""How samples lie in a file: their number format, and where they begin and end."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError, brief


@attrs.frozen
class SampleFormat:
    """The number format of one sample. Full scale is 1."""

    kind: str
    """`f`, `i` or `u`: float, signed or unsigned."""
    width: int
    """The bytes of one real number."""
    is_complex: bool = False
    byte_order: str = "<"
    bits: int | None = None
    """How many low bits of an integer are used, if not all."""

    @classmethod
    def from_sigmf(cls, datatype: object) -> SampleFormat:
        """From a name such as `cf32_le` or `ru8`."""
        match = re.fullmatch(r"([cr])(f32|f64|[iu](?:8|16|32))(_le|_be)?", str(datatype))
        if match is None:
            cause = f"the datatype {brief(datatype)} is not one of SigMF's, such as cf32_le"
            raise GolaykitError(cause)
        byte_order = ">" if match[3] == "_be" else "<"
        return cls(match[2][0], int(match[2][1:]) // 8, match[1] == "c", byte_order)

    @property
    def datatype(self) -> str | None:
        """Its name in SigMF, if it has one."""
        order = "" if self.width == 1 else "_le" if self.byte_order == "<" else "_be"
        name = f"{'c' if self.is_complex else 'r'}{self.kind}{8 * self.width}{order}"
        return None if self.bits else name

    @property
    def sample_bytes(self) -> int:
        """The bytes of one sample."""
        return self.width * (2 if self.is_complex else 1)

    @property
    def resolution(self) -> float:
        """The distance between two integer levels, with full scale at 1; 0 for floats."""
        return 0.0 if self.kind == "f" else 2.0 ** (1 - (self.bits or 8 * self.width))

    def encode(self, samples: Array) -> Array:
        """The stored form of samples (n,), as an array with one item for each. None may clip."""
        parts = samples
        if self.is_complex:
            pairs = np.ascontiguousarray(samples, np.result_type(samples, np.complex64))
            parts = pairs.view(pairs.real.dtype)
        elif samples.dtype.kind == "c":
            raise GolaykitError("a format of real numbers cannot hold complex samples")
        if self.kind != "f":
            # The top level is 32767, not 32768: +1.0 must not wrap round to the lowest one.
            top = round(1 / self.resolution) - 1
            parts = np.rint(parts * top)
            if not np.abs(parts).max(initial=0) <= top:
                raise GolaykitError(f"a sample of {np.abs(samples).max():.6g} would clip")
            if self.kind == "u":
                parts += top + 1
        if self.width == 3:
            words = parts.astype("<i4").view(np.uint8).reshape(-1, 4)
            return np.ascontiguousarray(words[:, :3]).view("V3")[:, 0]
        stored = np.ascontiguousarray(parts, f"{self.byte_order}{self.kind}{self.width}")
        return stored.view(f"u{self.sample_bytes}" if self.sample_bytes <= 8 else np.complex128)

    def decode(self, content: bytes) -> Array:
        """The samples, in a float type that holds them exactly, with full scale at 1."""
        numbers: Array
        if self.width == 3:
            numbers = self._from_three_bytes(content)
        else:
            numbers = np.frombuffer(content, f"{self.byte_order}{self.kind}{self.width}")
        if self.bits and self.width == 4:
            # The unused top bits may be zeros, or copies of the sign.
            numbers = numbers << (32 - self.bits) >> (32 - self.bits)
        single = self.width < 4 or (self.kind, self.width) == ("f", 4)
        values: Array = numbers.astype(np.float32 if single else np.float64)
        if self.kind != "f":
            values *= self.resolution
        if self.kind == "u":
            values -= 1
        if self.is_complex:
            return values.view(np.complex64 if single else np.complex128)
        return values

    def _from_three_bytes(self, content: bytes) -> Array:
        triples = np.frombuffer(content, np.uint8).reshape(-1, 3)
        words = np.zeros((len(triples), 4), np.uint8)
        words[:, 1:] = triples if self.byte_order == "<" else triples[:, ::-1]
        return words.view("<i4")[:, 0] >> 8


@attrs.frozen
class SampleLayout:
    """What a file's header or metadata says. A frame is one sample of each channel."""

    encoding: SampleFormat
    channels: int = 1
    sample_rate: float | None = None
    chunks: tuple[tuple[int, int], ...] = ((0, 0),)
    """The first frame and the first byte of each run of frames."""
    end: int | None = None
    """The byte after the last frame. Negative: counted from the end. None: the end of the file."""
    metadata: Mapping[str, Any] = attrs.Factory(dict)
    annotations: tuple[tuple[int, int | None], ...] = ()
    """The first frame and the length of each; None stands for the rest of the file."""

    @property
    def frame_bytes(self) -> int:
        return self.channels * self.encoding.sample_bytes

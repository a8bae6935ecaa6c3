"""The header of a WAV file. scipy and `wave` cannot stream 24-bit, float or large files."""

from __future__ import annotations

import os
import re
import struct
from collections.abc import Iterable
from typing import BinaryIO, Literal, TypeAlias

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._base.arrays import Array, as_integer
from golaykit._base.errors import GolaykitError, brief, suggest
from golaykit._files.formats import recording_format
from golaykit._files.samples import SampleFormat, SampleLayout

WavFormat: TypeAlias = Literal["pcm16", "pcm24", "float32"]

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_SUBFORMAT_TAIL = bytes.fromhex("00001000800000aa00389b71")
_FORMATS = {
    "pcm16": SampleFormat("i", 2),
    "pcm24": SampleFormat("i", 3),
    "float32": SampleFormat("f", 4),
}
_MAX_SIZE = 2**32 - 1
# What recorders write for the size of the data when they cannot seek back, or are interrupted.
_UNKNOWN_SIZES = (0, 0x7FFFFFFF, 0x80000000, _MAX_SIZE)
# sox writes this, rounded down to whole frames.
_UNKNOWN_TO_SOX = 0x7FFFF000
# After the samples, so many bytes may be padding or a tag.
_MOST_JUNK = 4096
# So many stretches of so many bytes show where 24 bits lie in 32.
_PROBES, _PROBE_BYTES = 64, 4096


def wav_layout(stream: BinaryIO) -> SampleLayout:
    """Read the chunks of a WAV file up to its samples."""
    head = stream.read(12)
    if recording_format("", head) != "wav":
        raise GolaykitError("it is not a WAV file: it does not begin with RIFF and WAVE")
    order = ">" if head[:4] == b"RIFX" else "<"
    chunks: dict[bytes, bytes] = {}
    while len(header := stream.read(8)) == 8 and any(header):
        name, size = struct.unpack(order + "4sI", header)
        start = stream.tell()
        if name == b"data":
            if size == _MAX_SIZE and len(chunks.get(b"ds64", b"")) >= 16:
                size = struct.unpack_from("<Q", chunks[b"ds64"], 8)[0]
            about = chunks.get(b"fmt ", b"")
            layout = SampleLayout(*_format(about, order), ((0, start),))
            if size not in _UNKNOWN_SIZES and not 0 <= _UNKNOWN_TO_SOX - size < layout.frame_bytes:
                layout = attrs.evolve(layout, end=_end(stream, start + size, order))
            tag, bits = struct.unpack_from("<H12xH", about)
            if (tag, bits, layout.encoding.width) == (_PCM, 24, 4):
                return _with_24_of_32_bits(stream, layout)
            return layout
        if name in (b"fmt ", b"ds64"):
            chunks[name] = stream.read(min(size, 64))
        stream.seek(start + size + size % 2)
    raise GolaykitError("the WAV file ends before its samples begin; is it cut off?")


def _end(stream: BinaryIO, stated: int, order: str) -> int | None:
    """The byte after the samples. Above 4 GiB the size wraps round, and a crash leaves it short."""
    size = stream.seek(0, os.SEEK_END)
    for end in range(stated, max(size, stated) + 1, 2**32):
        stream.seek(min(end + end % 2, size))
        header = stream.read(8).ljust(8, b"\0")
        length = struct.unpack_from(order + "I", header, 4)[0]
        is_chunk = re.match(rb"[A-Za-z_][\w ]{3}", header) and end + 8 + length <= size
        if size - end <= _MOST_JUNK or is_chunk or header.startswith(b"ID3"):
            return end
    return None


def _with_24_of_32_bits(stream: BinaryIO, layout: SampleLayout) -> SampleLayout:
    """The format puts such samples in the high bits, but `arecord -f S24_LE` uses the low ones."""
    start = layout.chunks[0][1]
    words = (min(layout.end or 2**63, stream.seek(0, os.SEEK_END)) - start) // 4
    probes = []
    for first in range(0, words, words // _PROBES + 1):
        stream.seek(start + 4 * first)
        probes.append(stream.read(min(_PROBE_BYTES, 4 * (words - first))))
    parts = np.frombuffer(b"".join(probes), np.uint8).reshape(-1, 4)
    if parts.any() and not parts[:, 0].any():
        return layout
    if not np.isin(parts[:, 3], (0, 255)).all():
        raise GolaykitError("the WAV header says 24 bits, but its samples use all 32")
    return attrs.evolve(layout, encoding=attrs.evolve(layout.encoding, bits=24))


def _format(chunk: bytes, order: str) -> tuple[SampleFormat, int, float]:
    if len(chunk) < 16:
        raise GolaykitError("the WAV header is damaged: its format chunk is missing or too short")
    tag, channels, sample_rate, _, frame_bytes, _ = struct.unpack_from(order + "HHIIHH", chunk)
    if tag == _EXTENSIBLE and len(chunk) >= 26:
        tag = struct.unpack_from(order + "H", chunk, 24)[0]
    if tag not in (_PCM, _FLOAT):
        raise GolaykitError(f"the WAV file is compressed (format {tag}); save it as PCM or float")
    widths = (1, 2, 3, 4) if tag == _PCM else (4, 8)
    if not channels or not sample_rate or frame_bytes / channels not in widths:
        raise GolaykitError(
            f"the WAV header is damaged: it gives {channels} channels, "
            f"{frame_bytes} bytes a frame and {sample_rate} Hz"
        )
    width = frame_bytes // channels
    kind = "f" if tag == _FLOAT else "u" if width == 1 else "i"
    return SampleFormat(kind, width, False, order), channels, float(sample_rate)


def write_wav(
    stream: BinaryIO,
    blocks: Iterable[ArrayLike],
    shape: tuple[int, int],
    sample_rate: float,
    sample_format: WavFormat = "pcm16",
    *,
    comment: str = "",
) -> None:
    """Write real samples as a WAV file, block by block.

    Parameters
    ----------
    stream : binary file
        It need not be able to seek.
    blocks : iterable of arrays (channels, n)
        The samples in order, with full scale at 1. A block of one channel may be (n,).
        The integer formats refuse a larger value; they never clip.
    shape : (channels, length)
        The size of all blocks together.
    sample_rate : float
        In hertz, a whole number.
    sample_format : {"pcm16", "pcm24", "float32"}
    comment : str
        Text for the file's INFO chunk.

    Examples
    --------
    >>> import io
    >>> stream = io.BytesIO()
    >>> write_wav(stream, [[0.5, -0.5]], (1, 2), 48000)
    >>> len(stream.getvalue())
    48
    """
    if sample_format not in _FORMATS:
        cause = f"{brief(sample_format)} is unknown; {suggest(str(sample_format), _FORMATS)}"
        raise GolaykitError(cause, key="sample_format")
    channels, length = (as_integer(size, "shape", 1) for size in shape)
    stream.write(_header(channels, length, sample_rate, sample_format, comment))
    written = 0
    for block in blocks:
        samples = np.atleast_2d(block)
        if samples.shape[:-1] != (channels,) or samples.dtype.kind not in "iuf":
            cause = f"must be real, of shape ({channels}, n), not {samples.dtype} {samples.shape}"
            raise GolaykitError(cause, key="blocks")
        stream.write(_encoded(samples.T, sample_format))
        written += samples.shape[1]
    if written != length:
        raise GolaykitError(f"hold {written:,} samples, but shape says {length:,}", key="blocks")
    stream.write(bytes(channels * length * _FORMATS[sample_format].width % 2))


def _header(channels: int, length: int, rate: float, sample_format: str, comment: str) -> bytes:
    width = _FORMATS[sample_format].width
    frame_bytes, is_float = channels * width, sample_format == "float32"
    if frame_bytes >= 2**16:
        raise GolaykitError(f"a WAV file cannot hold {channels:,} channels")
    if not 1 <= rate <= _MAX_SIZE // frame_bytes or rate % 1:
        raise GolaykitError(
            f"this WAV file needs a whole sample rate up to {_MAX_SIZE // frame_bytes:,} Hz, "
            f"not {rate:,.12g}"
        )
    extensible = not is_float and (channels > 2 or width > 2)
    tag = _FLOAT if is_float else _EXTENSIBLE if extensible else _PCM
    fields = (tag, channels, int(rate), int(rate) * frame_bytes, frame_bytes, 8 * width)
    about = struct.pack("<HHIIHH", *fields)
    if extensible:
        # The channel mask is 0: the channels stand for no particular loudspeakers.
        about += struct.pack("<HHII", 22, 8 * width, 0, _PCM) + _SUBFORMAT_TAIL
    chunks = b"WAVE" + _chunk(b"fmt ", about + bytes(2 * is_float))
    size = length * frame_bytes
    if size > _MAX_SIZE - 2**10 - 4 * len(comment):
        raise GolaykitError(f"a WAV file holds at most 4 GiB, not {size:,} bytes; use SigMF")
    if is_float:
        chunks += _chunk(b"fact", struct.pack("<I", length))
    if comment:
        text = comment.encode() + b"\0"
        chunks += _chunk(b"LIST", b"INFO" + _chunk(b"ICMT", text + bytes(-len(text) % 4)))
    chunks += b"data" + struct.pack("<I", size)
    return b"RIFF" + struct.pack("<I", len(chunks) + size + size % 2) + chunks


def _chunk(name: bytes, content: bytes) -> bytes:
    return name + struct.pack("<I", len(content)) + content


def _encoded(frames: Array, sample_format: str) -> bytes:
    try:
        return _FORMATS[sample_format].encode(frames.astype(float).ravel()).tobytes()
    except GolaykitError as error:
        raise GolaykitError(f"{error} in {sample_format}", key="blocks") from None

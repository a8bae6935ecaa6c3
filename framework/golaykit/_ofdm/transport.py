"""Files as OFDM samples and back, in bounded memory.

The bit stream is the frame version (1 byte), the file's size (8 bytes, big-endian), the file,
and the first 8 bytes of the SHA-256 of all that, with zero bits to fill the last word.
"""

from __future__ import annotations

import hashlib
import json
import math
import os
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import attrs
import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, IntArray, as_integer
from golaykit._base.errors import CheckFailedError, GolaykitError, describe_os_error, located_at
from golaykit._base.progress import track
from golaykit._files import hardware
from golaykit._files.staging import atomic_file, require_space, staged
from golaykit._files.table import FORMAT_VERSION
from golaykit._ofdm.codebook import MAP_VERSION, Codebook, family_in

FRAME_VERSION = 1
_HEADER_BYTES, _DIGEST_BYTES = 9, 8
_PIECE_SAMPLES = 2**19
_MAX_SYMBOL_SAMPLES = 2**24


@attrs.frozen
class Modem:
    """Each word is one OFDM symbol, with its subcarriers centred on frequency 0."""

    book: Codebook
    oversampling: int
    cyclic_prefix: int
    """In samples."""
    sample_format: str

    def __attrs_post_init__(self) -> None:
        as_integer(self.oversampling, "oversampling", 1)
        limits.refuse_above(_MAX_SYMBOL_SAMPLES, self.points, "the number of samples in a symbol")
        prefix = as_integer(self.cyclic_prefix, "cyclic prefix", 0)
        limits.refuse_above(self.points, prefix, "the cyclic prefix, in samples,")
        if self.sample_format == "sc16" and self.book.q**2 * family_in(self.book).order > 2**28:
            raise GolaykitError(f"sc16 is too coarse for q = {self.book.q}; use cf32")

    @property
    def points(self) -> int:
        return self.book.length * self.oversampling

    @property
    def symbol_bytes(self) -> int:
        itemsize = hardware.SAMPLE_TYPES[self.sample_format].itemsize
        return (self.points + self.cyclic_prefix) * 2 * itemsize

    @property
    def piece(self) -> int:
        """Words at a time: a multiple of 8, so that they hold whole bytes."""
        return 8 * max(1, _PIECE_SAMPLES // (8 * self.points))

    def words_for(self, file_bytes: int) -> int:
        return -(-8 * (_HEADER_BYTES + file_bytes + _DIGEST_BYTES) // self.book.bits)

    def modulate(self, words: IntArray) -> Array:
        """The samples as stored. The PMEPR bound scales them so that none passes full scale."""
        peak = math.sqrt(family_in(self.book).order * self.book.length)
        carriers = np.zeros((len(words), self.points), np.complex64)
        carriers[:, self._bins()] = (unit_roots(self.book.q) / peak)[words]
        samples = np.fft.ifft(carriers, norm="forward")
        parts = np.hstack([samples[:, self.points - self.cyclic_prefix :], samples]).view(
            np.float32
        )
        if self.sample_format == "sc16":
            parts = np.rint(parts * 32767)
        return parts.astype(hardware.SAMPLE_TYPES[self.sample_format])

    def demodulate(self, samples: ComplexArray) -> ComplexArray:
        symbols = samples.reshape(-1, self.cyclic_prefix + self.points)[:, self.cyclic_prefix :]
        return np.fft.fft(symbols.astype(complex))[:, self._bins()]

    def _bins(self) -> IntArray:
        return (np.arange(self.book.length) - self.book.length // 2) % self.points


def is_sigmf(path: Path) -> bool:
    return path.suffix in (*hardware.SIGMF_SUFFIXES, ".sigmf")


def sample_files(path: Path) -> list[Path]:
    """The samples' file, and then that of their metadata if they are a SigMF recording."""
    return (
        [path.with_suffix(s) for s in hardware.SIGMF_SUFFIXES[::-1]] if is_sigmf(path) else [path]
    )


def fingerprint(book: Codebook) -> str:
    """A short name for a codebook, so that a recording can tell when it meets another."""
    probes = [0, *((2**book.bits - 1) // divisor for divisor in (1, 3, 7))]
    words = book.word(probes).astype("<u2").tobytes()
    return hashlib.sha256(f"{book.q} {book.bits} ".encode() + words).hexdigest()[:16]


def encode_file(
    modem: Modem, source: Path, target: Path, sample_rate: float | None
) -> tuple[int, list[Path]]:
    """Write the samples of a file. Returns the number of symbols, and the files written."""
    book = modem.book
    files = sample_files(target)
    with _opened(source) as (stream, size), staged(target.parent) as staging:
        words = modem.words_for(size)
        require_space(target.parent, words * modem.symbol_bytes)
        out = staging.open(files[0])
        with track("Encoding", words) as advance:
            for piece in _frame(stream, size, modem.piece * book.bits // 8):
                bits: IntArray = np.unpackbits(np.frombuffer(piece, np.uint8))
                bits = np.pad(bits, (0, -len(bits) % book.bits)).reshape(-1, book.bits)
                out.write(modem.modulate(book.encode(bits)).data)
                advance(len(bits))
        if is_sigmf(target):
            staging.open(files[1]).write(_metadata(modem, words, sample_rate))
    return words, files


def recorded_settings(book: Codebook, source: Path) -> dict[str, object]:
    """The fields of a `Modem` that a SigMF recording states."""
    about, _, sample_format = hardware.read_sigmf_meta(source)
    if about.get("golaykit:codebook") not in (None, fingerprint(book)):
        raise GolaykitError("it was encoded with another codebook than this one", file=str(source))
    stated = {key: about.get(f"golaykit:{key}") for key in ("oversampling", "cyclic_prefix")}
    return {k: v for k, v in stated.items() if v is not None} | {"sample_format": sample_format}


def decode_file(modem: Modem, source: Path, target: Path) -> tuple[int, int]:
    """Recover a file. Returns its size, and the number of symbols read."""
    data = sample_files(source)[0]
    with (
        _opened(data) as (stream, stored),
        located_at(file=str(data)),
        atomic_file(target) as out,
    ):
        present, extra = divmod(stored, modem.symbol_bytes)
        if extra or present < modem.words_for(0):
            raise GolaykitError(
                f"its {stored:,} bytes are not {modem.words_for(0)} or more whole symbols of "
                f"{modem.symbol_bytes:,} bytes; it is cut off, or the oversampling, cyclic prefix, "
                "format or config is not the one that it was encoded with"
            )
        doubtful: list[int] = []
        pieces = _decoded(modem, stream, present, doubtful)
        pending = bytearray()
        while len(pending) < _HEADER_BYTES:
            pending += next(pieces)
        size = _frame_size(modem, pending, present, doubtful)
        digest, left = hashlib.sha256(pending[:_HEADER_BYTES]), size
        del pending[:_HEADER_BYTES]
        while left or len(pending) < _DIGEST_BYTES:
            payload = pending[:left] if pending else b""
            if not payload:
                pending += next(pieces)
            del pending[: len(payload)]
            digest.update(payload)
            out.write(payload)
            left -= len(payload)
        pieces.close()
        if pending[:_DIGEST_BYTES] != digest.digest()[:_DIGEST_BYTES]:
            raise _damaged("the checksum is wrong", doubtful)
    return size, modem.words_for(size)


@contextmanager
def _opened(path: Path) -> Iterator[tuple[BinaryIO, int]]:
    if path.exists() and not path.is_file():
        raise GolaykitError("it is not a regular file", file=str(path))
    try:
        stream = path.open("rb")
    except OSError as error:
        raise GolaykitError(f"cannot read it: {describe_os_error(error)}", file=str(path)) from None
    with stream:
        yield stream, os.fstat(stream.fileno()).st_size


def _frame(stream: BinaryIO, size: int, piece: int) -> Iterator[bytes]:
    """The frame in pieces of exactly `piece` bytes, but for the last."""
    pending = bytes([FRAME_VERSION]) + size.to_bytes(8, "big")
    digest, left = hashlib.sha256(pending), size
    while left:
        more = stream.read(min(left, piece))
        if not more:
            raise GolaykitError("the input shrank while it was being read")
        digest.update(more)
        pending, left = pending + more, left - len(more)
        while len(pending) >= piece:
            yield pending[:piece]
            pending = pending[piece:]
    pending += digest.digest()[:_DIGEST_BYTES]
    yield from (pending[start : start + piece] for start in range(0, len(pending), piece))


def _decoded(
    modem: Modem, stream: BinaryIO, present: int, doubtful: list[int]
) -> Generator[bytes, None, None]:
    """The decoded bytes, piece by piece. The first doubtful symbols are added to `doubtful`."""
    with track("Decoding", present) as advance:
        for first in range(0, present, modem.piece):
            content = stream.read(modem.piece * modem.symbol_bytes)
            samples = hardware.samples_from(content, modem.sample_format)
            if not (finite := np.isfinite(samples)).all():
                place = first * (modem.points + modem.cyclic_prefix) + int(finite.argmin())
                raise GolaykitError(f"sample {place:,} is {samples[finite.argmin()]}, not finite")
            found = modem.book.decode_with_status(modem.demodulate(samples))
            doubtful += (first + np.flatnonzero(~found.ok))[: 5 - len(doubtful)].tolist()
            advance(len(found.bits))
            yield np.packbits(found.bits).tobytes()


def _frame_size(modem: Modem, header: bytearray, present: int, doubtful: list[int]) -> int:
    size = int.from_bytes(header[1:_HEADER_BYTES], "big")
    unsure = doubtful and doubtful[0] * modem.book.bits < 8 * _HEADER_BYTES
    if unsure and (header[0] != FRAME_VERSION or modem.words_for(size) > present):
        raise _damaged("the header cannot be read", doubtful)
    if header[0] != FRAME_VERSION:
        raise GolaykitError(
            f"its header says frame version {header[0]}, not {FRAME_VERSION}: it is damaged, from "
            "a later golaykit, or was encoded with other settings"
        )
    if modem.words_for(size) > present:
        needed = modem.words_for(size)
        raise GolaykitError(f"it is cut off: it has {present:,} of the {needed:,} symbols sent")
    return size


def _damaged(cause: str, doubtful: list[int]) -> CheckFailedError:
    where = f"; the first doubtful symbols are {', '.join(map(str, doubtful))}" if doubtful else ""
    return CheckFailedError(
        f"nothing was written: {cause}, from too much noise or other settings than were used to "
        f"encode{where}"
    )


def _metadata(modem: Modem, words: int, sample_rate: float | None) -> bytes:
    datatype = next(
        name for name, ours in hardware.SIGMF_TYPES.items() if ours == modem.sample_format
    )
    about = {
        "core:datatype": datatype,
        "core:version": "1.2.0",
        "core:recorder": "golaykit",
        "core:extensions": [{"name": "golaykit", "version": "1.0.0", "optional": True}],
        "golaykit:format_version": FORMAT_VERSION,
        "golaykit:map_version": MAP_VERSION,
        "golaykit:codebook": fingerprint(modem.book),
        "golaykit:subcarriers": modem.book.length,
        "golaykit:oversampling": modem.oversampling,
        "golaykit:cyclic_prefix": modem.cyclic_prefix,
    } | ({"core:sample_rate": sample_rate} if sample_rate else {})
    whole = {
        "core:sample_start": 0,
        "core:sample_count": words * (modem.points + modem.cyclic_prefix),
        "core:label": f"{words} OFDM symbols",
    }
    document = {"global": about, "captures": [{"core:sample_start": 0}], "annotations": [whole]}
    return json.dumps(document, indent=1).encode() + b"\n"

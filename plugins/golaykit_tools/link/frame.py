"""A file as a stream of bits and back: a stored format, which `docs/link.md` defines."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import BinaryIO, NamedTuple

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import IntArray, randomness

_FIELD_BYTES, _CHECK_BYTES, _DIGEST_BYTES = 9, 4, 8
_SCRAMBLER_PERIOD = 65_521


class Header(NamedTuple):
    """What the first bytes of a frame say."""

    version: int
    size: int
    """Of the file, in bytes."""
    intact: bool
    """False if its checksum is wrong. Version 1 has none."""


class Received(NamedTuple):
    """A frame that came through."""

    size: int
    symbols: int
    doubtful: int


@attrs.frozen
class Framing:
    """One version of the frame, in words of `bits` bits."""

    version: int
    bits: int

    @property
    def header_bytes(self) -> int:
        return _FIELD_BYTES + (_CHECK_BYTES if self.version > 1 else 0)

    @property
    def header_words(self) -> int:
        return -(-8 * self.header_bytes // self.bits)

    def words_for(self, file_bytes: int) -> int:
        return -(-8 * (self.header_bytes + file_bytes + _DIGEST_BYTES) // self.bits)

    def pack(self, stream: BinaryIO, size: int, piece: int) -> Iterator[IntArray]:
        """The bits (words, bits) of a file's frame, `piece` words at a time, a multiple of 8."""
        done, piece_bytes = 0, piece * self.bits // 8
        for content in _in_pieces(self._content(stream, size, piece_bytes), piece_bytes):
            bits = np.unpackbits(np.frombuffer(self._scrambled(content, done), np.uint8))
            yield np.pad(bits, (0, -len(bits) % self.bits)).reshape(-1, self.bits)
            done += len(content)

    def header(self, words: IntArray) -> Header:
        """From the bits of the first `header_words` words."""
        content = self._scrambled(np.packbits(words).tobytes()[: self.header_bytes], 0)
        size = int.from_bytes(content[1:_FIELD_BYTES], "big")
        return Header(content[0], size, content == self._header(content[:_FIELD_BYTES]))

    def unpack(
        self, words: Iterable[IntArray], size: int, write: Callable[[bytes], object]
    ) -> bool:
        """Write the file from the bits of all words, and say whether its checksum is right."""
        first, last = self.header_bytes, self.header_bytes + size
        digest, tail, done = hashlib.sha256(), b"", 0
        spare = np.zeros(0, np.uint8)
        for some in words:
            bits = np.concatenate([spare, some.ravel()])
            bits, spare = np.split(bits, [len(bits) // 8 * 8])
            content = self._scrambled(np.packbits(bits).tobytes(), done)
            start, stop = max(first - done, 0), max(last - done, 0)
            digest.update(content[:stop])
            write(content[start:stop])
            tail += content[stop:]
            done += len(content)
        return tail[:_DIGEST_BYTES] == digest.digest()[:_DIGEST_BYTES]

    def _header(self, fields: bytes) -> bytes:
        return (fields + hashlib.sha256(fields).digest())[: self.header_bytes]

    def _content(self, stream: BinaryIO, size: int, piece: int) -> Iterator[bytes]:
        header = self._header(bytes([self.version]) + size.to_bytes(8, "big"))
        yield header
        digest, left = hashlib.sha256(header), size
        while left:
            more = stream.read(min(left, piece))
            if not more:
                raise GolaykitError("the input became shorter while it was being read")
            digest.update(more)
            left -= len(more)
            yield more
        yield digest.digest()[:_DIGEST_BYTES]

    def _scrambled(self, content: bytes, first: int) -> bytes:
        """Its own inverse. A file of zeros would repeat one symbol, which has spectral lines."""
        if self.version == 1:
            return content
        key = _scrambler()[(first + np.arange(len(content))) % _SCRAMBLER_PERIOD]
        return bytes(np.frombuffer(content, np.uint8) ^ key)


@cache
def _scrambler() -> IntArray:
    rng = randomness.stream(2, "scrambler")
    return randomness.draw_phases(rng, (_SCRAMBLER_PERIOD,), 256).astype(np.uint8)


def _in_pieces(parts: Iterable[bytes], piece: int) -> Iterator[bytes]:
    """The same bytes in pieces of exactly `piece` bytes, but for the last."""
    pending = b""
    for part in parts:
        pending += part
        while len(pending) >= piece:
            yield pending[:piece]
            pending = pending[piece:]
    if pending:
        yield pending

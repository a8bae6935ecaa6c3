"""The arguments that `encode_file` and `decode_file` share, and SigMF metadata about them."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias, cast

import attrs

from golaykit import CheckFailedError, GolaykitError, option
from golaykit.toolkit import (
    SAMPLE_FORMATS,
    as_path,
    brief,
    check_fields,
    recording_format,
    write_sigmf_meta,
)
from golaykit_tools.codebook import MAP_VERSION, Codebook
from golaykit_tools.link.modem import Audio, Modem, fingerprint

FileLike: TypeAlias = "str | os.PathLike[str] | BinaryIO"

FORMAT_VERSION = 1
"""The newest version of our keys in SigMF metadata that can be read."""
DEFAULT_AUDIO = Audio(carrier=2000.0, bandwidth=2000.0)
_SIGMF_SUFFIXES = (".sigmf-data", ".sigmf-meta")


@attrs.frozen
class Settings:
    """What the caller gave. None stands for the default."""

    sync: bool
    oversampling: int | None = option("", minimum=1)
    cyclic_prefix: int | None = option("", minimum=0)
    carrier: float | None = option("", minimum=1, maximum=1e12)
    bandwidth: float | None = option("", minimum=1, maximum=1e12)
    sample_rate: float | None = option("", default=None, minimum=1, maximum=1e12)

    def __attrs_post_init__(self) -> None:
        check_fields(self)

    def modem(self, book: Codebook, is_audio: bool) -> Modem:
        given = {"carrier": self.carrier, "bandwidth": self.bandwidth}
        hertz = {key: value for key, value in given.items() if value is not None}
        if hertz and not (is_audio and self.sync):
            raise GolaykitError("is only for a WAV file with --sync", key=next(iter(hertz)))
        if is_audio and not self.sync:
            raise GolaykitError("audio needs the frame with synchronization; add --sync")
        oversampling = 4 if self.oversampling is None else self.oversampling
        usual_prefix = book.length * oversampling // 4 if self.sync else 0
        prefix = usual_prefix if self.cyclic_prefix is None else self.cyclic_prefix
        audio = attrs.evolve(DEFAULT_AUDIO, **hertz) if is_audio else None
        return Modem(book, oversampling, prefix, self.sync, audio)

    def with_metadata(self, book: Codebook, about: Mapping[str, Any]) -> Settings:
        """Completed by the global table of a SigMF recording, which they must not contradict."""
        for name, latest in (("format", FORMAT_VERSION), ("map", MAP_VERSION), ("frame", 2)):
            if (found := about.get(f"golaykit:{name}_version", 1)) not in range(1, latest + 1):
                raise GolaykitError(
                    f"it has {name} version {brief(found)}, and this golaykit reads up to {latest}"
                )
        version = about.get("golaykit:frame_version", 1)
        sync = self.sync or version == 2
        error = CheckFailedError if sync else GolaykitError
        if "golaykit:codebook" in about:
            if about["golaykit:codebook"] != fingerprint(book):
                raise error("other settings: it was encoded with another codebook than this one")
            if sync and version == 1:
                raise error("other settings: it was encoded without --sync")
        stated = {}
        for key in ("oversampling", "cyclic_prefix"):
            ours, theirs = getattr(self, key), about.get(f"golaykit:{key}")
            if None not in (ours, theirs) and ours != theirs:
                name = key.replace("_", " ")
                raise error(f"other settings: its {name} is {brief(theirs)}, not {ours}")
            stated[key] = ours if theirs is None else theirs
        return attrs.evolve(self, sync=sync, **stated)


def is_real(sample_format: str | None) -> bool:
    """Whether a format holds real samples, which carry a frame as audio."""
    stored = SAMPLE_FORMATS.get(sample_format or "")
    return sample_format == "wav" or (stored is not None and not stored.is_complex)


def as_file(value: object, key: str, method: str) -> Path | BinaryIO:
    """A path, or a binary file that is open and has the `method` "read" or "write"."""
    if not hasattr(value, method):
        return as_path(value, key)
    stream = cast(BinaryIO, value)
    try:
        usable = stream.read(0) == b"" if method == "read" else stream.write(b"") in (0, None)
    except (TypeError, ValueError, OSError):
        usable = False
    if not usable:
        raise GolaykitError(f"must be open to {method} in binary mode", key=key)
    return stream


def scratch_file(stack: ExitStack) -> BinaryIO:
    """A file that lasts as long as `stack`, and stays in memory while it is small."""
    return cast(BinaryIO, stack.enter_context(tempfile.SpooledTemporaryFile(2**24)))


def sample_files(file: Path | BinaryIO) -> list[Path]:
    """The samples' file, and then that of their metadata if they are a SigMF recording."""
    if not isinstance(file, Path):
        return []
    is_sigmf = recording_format(file) == "sigmf"
    return [file.with_suffix(suffix) for suffix in _SIGMF_SUFFIXES] if is_sigmf else [file]


def write_metadata(
    stream: BinaryIO, modem: Modem, sample_format: str, symbols: int, sample_rate: float | None
) -> None:
    """The SigMF document of a frame."""
    keys = {
        "golaykit:map_version": MAP_VERSION,
        "golaykit:codebook": fingerprint(modem.book),
        "golaykit:subcarriers": modem.book.length,
        "golaykit:oversampling": modem.oversampling,
        "golaykit:cyclic_prefix": modem.cyclic_prefix,
        "golaykit:frame_version": 2 if modem.sync else None,
    }
    whole = (0, symbols * modem.period, f"{symbols} OFDM symbols")
    write_sigmf_meta(stream, sample_format, [whole], keys, sample_rate=sample_rate)

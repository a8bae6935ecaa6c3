"""Sound files other than WAV. The lossless ones are read through soundfile, which is an extra."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError

HEAD_BYTES = 16
_CONVERT = "convert it with: ffmpeg -i FILE -c:a pcm_s24le recording.wav"
_LOSSLESS = {
    "FLAC": rb"fLaC",
    "AIFF": rb"FORM....AIF[FC]",
    "W64": rb"riff\x2e\x91\xcf\x11",
    "CAF": rb"caff\x00\x01",
}
_OTHERS = {
    "MPEG-4 (m4a)": rb"....ftyp",
    "Ogg": rb"OggS\x00",
    "MP3": rb"ID3[\x02-\x04]\x00",
    "WebM": rb"\x1a\x45\xdf\xa3",
}
# An MP3 or AAC stream with no tag has nothing but 12 set bits to know it by.
_SUFFIXES = {".mp3": "MP3", ".aac": "AAC"}


def lossless_kind(head: bytes, suffix: str) -> str | None:
    """The kind of a file that soundfile reads. Any other sound file is refused by its name."""
    signs = (_LOSSLESS | _OTHERS).items()
    kind = next((k for k, sign in signs if re.match(sign, head, re.DOTALL)), _SUFFIXES.get(suffix))
    if kind is None or kind in _LOSSLESS:
        return kind
    raise GolaykitError(
        f"it is {kind} sound, which is not read; {_CONVERT}. Lossy compression adds errors at "
        "about -20 dB, so record as WAV or FLAC if you can"
    )


def audio_facts(stream: BinaryIO, kind: str) -> tuple[int, int, float, float]:
    """The channels, the length, the sample rate and the resolution."""
    with _sound_file(stream, kind) as sound:
        if not re.fullmatch(r"PCM_\w+|FLOAT|DOUBLE|ALAC_\d+", sound.subtype):
            raise GolaykitError(f"the {kind} file is compressed as {sound.subtype}; {_CONVERT}")
        # A FLAC file that was written to a pipe does not state its length.
        if sound.frames >= 2**62:
            raise GolaykitError(f"the {kind} file does not state its length; {_CONVERT}")
        bits = re.search(r"\d+", sound.subtype)
        resolution = 2.0 ** (1 - int(bits[0])) if bits else 0.0
        return sound.channels, sound.frames, float(sound.samplerate), resolution


def audio_samples(stream: BinaryIO, kind: str, start: int, stop: int) -> Array:
    """(channels, stop - start), with full scale at 1."""
    with _sound_file(stream, kind) as sound:
        if start < stop:
            sound.seek(start)
        samples = sound.read(stop - start, always_2d=True)
    if len(samples) != stop - start:
        raise GolaykitError(f"the {kind} file ends sooner than its header says; is it cut off?")
    return samples.T


@contextmanager
def _sound_file(stream: BinaryIO, kind: str) -> Iterator[Any]:
    try:
        import soundfile
    except (ImportError, OSError):
        raise GolaykitError(
            f"it is a {kind} file, which needs soundfile; add that with: pip install "
            f'"golaykit[audio]", or {_CONVERT}'
        ) from None
    stream.seek(0)
    try:
        with soundfile.SoundFile(stream) as sound:
            yield sound
    except RuntimeError as error:
        reason = getattr(error, "error_string", error)
        raise GolaykitError(f"it is not a whole {kind} file: {reason}") from None

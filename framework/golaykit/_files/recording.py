"""Recordings of any size, of which any part is read on demand: sound, SigMF and raw samples."""

from __future__ import annotations

import io
import os
import shutil
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import attrs
import numpy as np

from golaykit._base.arrays import Array, as_integer
from golaykit._base.errors import GolaykitError, brief, describe_os_error, located_at
from golaykit._files import audio, sigmf, sigmf_sets, wav
from golaykit._files.formats import SAMPLE_FORMATS, recording_format, require_format
from golaykit._files.inputs import protect_input
from golaykit._files.samples import SampleLayout


@attrs.frozen(eq=False)
class Recording:
    """Samples of one or more channels. `open_recording` makes one.

    Attributes
    ----------
    name : str
        The file's name, for messages.
    channels, length : int
        The number of channels, and of samples in each.
    is_complex : bool
    sample_rate : float or None
        In hertz, if the file states it.
    resolution : float
        The distance between two integer levels, with full scale at 1. It is 0 for floats.
    cut_off : bool
        True if the file ends within a sample, or sooner than its header says.
    metadata : dict
        The whole SigMF document; empty for other formats.
    annotations : tuple of (int, int)
        The first sample and the length of each SigMF annotation.

    Examples
    --------
    >>> recording = open_recording(io.BytesIO(bytes(24)), "cf32")
    >>> recording.channels, recording.length, recording.is_complex
    (1, 3, True)
    """

    _load: Callable[[int, int], Array] = attrs.field(repr=False)
    name: str
    channels: int
    length: int
    is_complex: bool
    sample_rate: float | None = None
    resolution: float = 0.0
    cut_off: bool = False
    metadata: Mapping[str, Any] = attrs.field(factory=dict, repr=False)
    annotations: tuple[tuple[int, int], ...] = attrs.field(default=(), repr=False)

    def read(self, start: int = 0, stop: int | None = None) -> Array:
        """Read the samples from `start` up to `stop`. Those outside the recording are 0.

        Parameters
        ----------
        start, stop : int
            Sample numbers; `start` may be negative. By default, the whole recording.

        Returns
        -------
        ndarray (channels, stop - start)
            Floats or complex values. Integers are scaled so that full scale is 1.

        Examples
        --------
        >>> open_recording(io.BytesIO(bytes([0, 64])), "s16").read(-1, 2).tolist()
        [[0.0, 0.5, 0.0]]
        """
        start = as_integer(start, "start")
        stop = as_integer(self.length if stop is None else stop, "stop", start)
        first, last = (min(max(place, 0), self.length) for place in (start, stop))
        with located_at(file=self.name):
            inside = self._load(first, last)
            finite = np.isfinite(inside).all(axis=0)
            if not finite.all():
                raise GolaykitError(f"sample {first + int(finite.argmin()):,} is NaN or infinite")
        samples = np.zeros((self.channels, stop - start), inside.dtype)
        samples[:, first - start : last - start] = inside
        return samples


def open_recording(
    source: str | os.PathLike[str] | BinaryIO, sample_format: str | None = None
) -> Recording:
    """Open a WAV file, a SigMF recording or raw samples. Only the header is read.

    FLAC, AIFF, W64 and CAF need the extra ``audio``. A compressed SigMF archive is unpacked into a
    temporary folder. The recordings of a SigMF collection become the channels of one.

    Parameters
    ----------
    source : path or binary file
        An open file must be able to seek, and must stay open. SigMF needs a path.
    sample_format : {"cf32", "sc16", "sc8", "cu8", "cf64", "sc16q11", "f32", "s16"}, optional
        The little-endian format of raw samples; by default the suffix says it. WAV and SigMF
        state their own.

    Returns
    -------
    Recording

    Examples
    --------
    >>> open_recording(io.BytesIO(bytes([0, 64, 0, 32])), "sc16").read().tolist()
    [[(0.5+0.25j)]]
    """
    require_format(sample_format)
    layout = None
    file: Path | BinaryIO
    if isinstance(source, str | os.PathLike):
        file = Path(source)
        if file.suffix.lower() == sigmf_sets.COLLECTION:
            return _collection(file)
        if sigmf_sets.needs_unpacking(file):
            return _from_archive(file)
        if recording_format(file) == "sigmf":
            file, layout = sigmf.sigmf_layout(file)
        name = str(file)
    elif hasattr(source, "read") and not isinstance(source, io.TextIOBase):
        file, name = source, str(getattr(source, "name", "the open file"))
    else:
        raise GolaykitError(f"a recording is a path or an open binary file, not {brief(source)}")
    protect_input(name)
    with located_at(file=name), _opened(file) as stream:
        size = stream.seek(0, os.SEEK_END)
        stream.seek(0)
        head = stream.read(audio.HEAD_BYTES)
        if not layout and (kind := audio.lossless_kind(head, Path(name).suffix.lower())):
            channels, length, rate, resolution = audio.audio_facts(stream, kind)
            load = partial(_load_audio, file, kind)
            return Recording(load, name, channels, length, False, rate, resolution)
        layout = layout or _own_layout(stream, head, name, sample_format)
    end = layout.end or 0
    end = end if end > 0 else size + end
    first_frame, first_byte = layout.chunks[-1]
    frames, rest = divmod(min(end, size) - first_byte, layout.frame_bytes)
    length = max(first_frame + frames, 0)
    return Recording(
        partial(_load, file, layout),
        name,
        layout.channels,
        length,
        layout.encoding.is_complex,
        layout.sample_rate,
        layout.encoding.resolution,
        end > size or rest > 0 or frames < 0,
        layout.metadata,
        tuple((start, length - start if n is None else n) for start, n in layout.annotations),
    )


def _from_archive(path: Path) -> Recording:
    import tempfile

    protect_input(path)
    folder = Path(tempfile.mkdtemp())

    def load(start: int, stop: int) -> Array:
        return inner.read(start, stop)

    # The files stay as long as anything can read them.
    remove = weakref.finalize(load, shutil.rmtree, folder, ignore_errors=True)
    try:
        inner = open_recording(sigmf_sets.unpacked(path, folder))
    except GolaykitError as error:
        remove()
        place = f"{Path(error.file).name}: " if error.file else ""
        raise GolaykitError(place + error.cause, file=str(path)) from None
    return attrs.evolve(inner, load=load, name=str(path))


def _collection(path: Path) -> Recording:
    members = [open_recording(meta) for meta in sigmf_sets.members_of(path)]
    if len({(member.is_complex, member.sample_rate) for member in members}) > 1:
        cause = "its recordings differ in their sample rate or type; give them one by one"
        raise GolaykitError(cause, file=str(path))
    return attrs.evolve(
        members[0],
        load=lambda *span: np.vstack([member.read(*span) for member in members]),
        name=str(path),
        channels=sum(member.channels for member in members),
        length=max(member.length for member in members),
        resolution=max(member.resolution for member in members),
        cut_off=any(member.cut_off for member in members),
        annotations=(),
    )


def _load_audio(file: Path | BinaryIO, kind: str, start: int, stop: int) -> Array:
    with _opened(file) as stream:
        return audio.audio_samples(stream, kind, start, stop)


def _own_layout(
    stream: BinaryIO, head: bytes, name: str, sample_format: str | None
) -> SampleLayout:
    stream.seek(0)
    sample_format = recording_format("", head) or sample_format or recording_format(name)
    if sample_format == "wav":
        return wav.wav_layout(stream)
    if sample_format is None or sample_format not in SAMPLE_FORMATS:
        raise GolaykitError(
            "it is not WAV or SigMF, and its suffix names no sample format; "
            f"for raw samples, give one of the formats {', '.join(SAMPLE_FORMATS)}"
        )
    return SampleLayout(SAMPLE_FORMATS[sample_format])


def _load(file: Path | BinaryIO, layout: SampleLayout, start: int, stop: int) -> Array:
    pieces = []
    ends = [frame for frame, _ in layout.chunks[1:]] + [stop]
    with _opened(file) as stream:
        for (frame, byte), end in zip(layout.chunks, ends, strict=True):
            first, last = max(start, frame), min(stop, end)
            if first < last:
                stream.seek(byte + (first - frame) * layout.frame_bytes)
                pieces.append(stream.read((last - first) * layout.frame_bytes))
    content = b"".join(pieces)
    if len(content) != (stop - start) * layout.frame_bytes:
        raise GolaykitError("it became shorter while it was being read")
    return layout.encoding.decode(content).reshape(-1, layout.channels).T


@contextmanager
def _opened(file: Path | BinaryIO) -> Iterator[BinaryIO]:
    try:
        if isinstance(file, Path) and file.exists() and not file.is_file():
            raise GolaykitError("it is not a regular file")
        with file.open("rb") if isinstance(file, Path) else nullcontext(file) as stream:
            yield stream
    except GolaykitError:
        raise
    except OSError as error:
        raise GolaykitError(f"cannot read it: {describe_os_error(error)}") from None
    except ValueError as error:
        raise GolaykitError(f"cannot read it: {error}") from None

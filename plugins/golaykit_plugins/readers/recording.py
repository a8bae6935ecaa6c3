"""Samples for radios and sound cards: the readers `sigmf`, `wav` and `iq`."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

import golaykit
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_SIGMF_SUFFIXES = (".sigmf-meta", ".sigmf-data", ".sigmf")
_RAW_SUFFIXES = ".cf32 .fc32 .cfile .iq .sc16 .cs16 .ci16 .sc8 .cs8 .ci8 .cu8 .cf64 .fc64 .f32 .s16"


class Sigmf:
    """SigMF recordings and archives. Each annotation, or else each channel, is a sequence."""

    order = 10

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if file.path.suffix.lower() not in _SIGMF_SUFFIXES:
            return None
        recording = golaykit.open_recording(file.path)
        about = recording.metadata["global"]
        _shared.check_version(about.get("golaykit:format_version", 1))
        with _shared.reporting_damage("SigMF"):
            stated = tuple(map(int, about.get("golaykit:shape", ()))) or None
        waveform = about.get("golaykit:waveform", {})
        return _parts(recording, file.shape or stated, waveform, about.get("golaykit:q"))


class Wav:
    """WAV files. Each channel is a sequence, or holds several with silence between them."""

    order = 20

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if file.data[:4] not in (b"RIFF", b"RIFX", b"RF64") or file.data[8:12] != b"WAVE":
            return None
        return _parts(_opened(file, None), file.shape, file.recorded.get("waveform", {}), None)


class Iq:
    """Raw samples such as `.cf32` and `.sc16`. They have no header, so the suffix names them."""

    order = 10

    def read(self, file: golaykit.InputFile) -> Parts | None:
        is_named = file.path.suffix.lower() in _RAW_SUFFIXES.split()
        if not is_named and file.recorded.get("plugin") != "iq":
            return None
        recording = _opened(file, file.recorded.get("format") or (None if is_named else "cf32"))
        return _parts(recording, file.shape, file.recorded.get("waveform", {}), None)


def _opened(file: golaykit.InputFile, sample_format: str | None) -> golaykit.Recording:
    stream = io.BytesIO(file.data)
    stream.name = str(file.path)
    return golaykit.open_recording(stream, sample_format)


def _parts(
    recording: golaykit.Recording, shape: tuple[int, ...] | None, waveform: object, q: int | None
) -> Parts:
    from golaykit_plugins.readers._bursts import recording_parts

    return recording_parts(recording, shape, waveform if isinstance(waveform, dict) else {}, q)

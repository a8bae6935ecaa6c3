"""Samples for radios and sound cards: the readers `sigmf`, `wav` and `iq`."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

import golaykit
from golaykit.toolkit import SAMPLE_FORMATS, recording_format
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts


class Sigmf:
    """SigMF recordings and archives. Each annotation, or else each channel, is a sequence."""

    order = 10

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if recording_format(file.path) != "sigmf":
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
        if recording_format("", file.data[:12]) != "wav":
            return None
        return _parts(_opened(file, None), file.shape, file.recorded.get("waveform", {}), None)


class Iq:
    """Raw samples such as `.cf32` and `.sc16`. They have no header, so the suffix names them."""

    order = 10

    def read(self, file: golaykit.InputFile) -> Parts | None:
        named = recording_format(file.path)
        if file.recorded.get("plugin") == "iq":
            # A record that names no format is from a release that wrote only these two.
            named = "sc16" if named == "sc16" else "cf32"
        if named not in SAMPLE_FORMATS:
            return None
        recording = _opened(file, file.recorded.get("format") or named)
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

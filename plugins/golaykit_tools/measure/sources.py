"""The recordings of a measurement: files or arrays, with the channels that were chosen."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from golaykit import GolaykitError, Recording, open_recording
from golaykit.toolkit import Array, brief, describe_os_error, located_at, protect_input
from golaykit_tools.measure.settings import Settings

# So many stretches of so many samples show whether a file holds floats. No sample is this large.
_PROBES, _PROBE_SAMPLES, _WILD = 16, 256, 1e15


def items_of(sources: object) -> list[Any]:
    """One source, or each in a list."""
    several = isinstance(sources, list | tuple) and not any(
        isinstance(item, int | float | complex | np.number) for item in sources[:1]
    )
    items = list(sources) if isinstance(sources, list | tuple) and several else [sources]
    if not items:
        raise GolaykitError("must hold at least one recording", key="recordings")
    return items


def recordings_of(sources: object, sample_format: str | None) -> list[Recording]:
    items = enumerate(items_of(sources))
    return [opened(item, f"recordings[{number}]", sample_format) for number, item in items]


def opened(source: Any, name: str, sample_format: str | None) -> Recording:
    if isinstance(source, Recording):
        return source
    is_path = isinstance(source, str | os.PathLike)
    if is_path and str(source).lower().endswith(".npy"):
        protect_input(source)
        with located_at(file=str(source)):
            return _from_array(mapped_npy(source), str(source))
    if is_path and not sample_format and str(source).lower().endswith((".csv", ".mat")):
        cause = "such a file is read as triggered shots; give --axes, as in --axes shot,sample"
        raise GolaykitError(cause, file=str(source))
    if is_path or hasattr(source, "read"):
        recording = open_recording(source, sample_format)
        if sample_format is None and recording.name.lower().endswith(".iq"):
            _require_floats(recording)
        return recording
    with located_at(name):
        return _from_array(as_array(source), name)


def mapped_npy(path: str | os.PathLike[str]) -> np.memmap:
    try:
        mapped = np.load(path, mmap_mode="r")
    except OSError as error:
        raise GolaykitError(f"cannot read it: {describe_os_error(error)}") from None
    except Exception:
        # NumPy raises many types for a damaged header.
        mapped = None
    if not isinstance(mapped, np.memmap):
        raise GolaykitError("it is not a whole NumPy file of numbers")
    return mapped


def as_array(source: Any) -> Array:
    try:
        return np.asarray(source)
    except ValueError:
        raise GolaykitError("the rows differ in length") from None


def integer_scale(dtype: np.dtype[Any]) -> tuple[float, float, float]:
    """What makes full scale 1: a factor and an offset. Then the step, which is 0 for floats."""
    # Sound libraries give 16-bit and 32-bit samples as the file holds them.
    if dtype.kind not in "iu" or dtype.itemsize == 8:
        return 1.0, 0.0, 0.0
    step = 2.0 ** (1 - 8 * dtype.itemsize)
    return step, float(dtype.kind == "u"), step


def float_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """Single precision if that holds the values exactly, else double."""
    is_single = np.result_type(dtype, np.complex64) == np.complex64
    return np.dtype(
        ("c8" if is_single else "c16") if dtype.kind == "c" else "f4" if is_single else "f8"
    )


def as_floats(samples: Array, dtype: np.dtype[Any]) -> Array:
    """With integers scaled as in a file. It is copied only if it must be."""
    scale, middle, _ = integer_scale(samples.dtype)
    floats = samples.astype(dtype, copy=False)
    if scale != 1:
        floats *= scale
    return floats - middle if middle else floats


def _require_floats(recording: Recording) -> None:
    """People give the suffix .iq to every format. Integers, read as floats, are of wild sizes."""
    if recording.sample_rate or not recording.is_complex:
        return
    starts = range(0, recording.length, recording.length // _PROBES + 1)
    try:
        probes = [recording.read(start, start + _PROBE_SAMPLES) for start in starts]
        sizes = np.abs(np.hstack([np.zeros((1, 0), np.complex64), *probes]).view(np.float32))
        is_wild = (
            np.mean((sizes > _WILD) | ((sizes > 0) & (sizes < _WILD**-2))) > 0.1
            if probes
            else False
        )
    except GolaykitError:
        is_wild = True
    if is_wild:
        raise GolaykitError(
            "its samples are not the floats that the suffix .iq stands for; give their format with "
            "--format, such as sc16, sc8 or cu8",
            file=recording.name,
        )


def hints(recording: Recording, settings: Settings, sample_format: str | None) -> str:
    """Sentences about other ways to read a recording in which the signal does not fit."""
    found = ""
    if recording.name.lower().endswith(".iq") and sample_format is None:
        found += " It was read as floats; if they are integers, give --format."
    if recording.channels == 2 and not (recording.is_complex or settings.stereo_iq):
        found += " If its two channels are I and Q, give --stereo-iq."
    if settings.start is not None:
        found += " Without --start, the whole recording is searched."
        found += " With --axes channel,shot,sample, a dead channel only gives a warning." * (
            recording.channels > 1
        )
    return found


def _from_array(array: Array, name: str) -> Recording:
    if array.dtype.kind not in "iufc" or array.ndim not in (1, 2) or not array.size:
        found = f"{array.dtype} of shape {array.shape}" if array.ndim else brief(array.item())
        hint = "; for triggered shots, give --axes" * (array.ndim > 2)
        raise GolaykitError(f"must be samples, of shape (n,) or (channels, n), not {found}{hint}")
    samples = np.atleast_2d(array)
    if samples.shape[0] > samples.shape[1]:
        samples = samples.T
    is_complex, resolution = array.dtype.kind == "c", integer_scale(array.dtype)[2]

    def load(start: int, stop: int) -> Array:
        return as_floats(samples[:, start:stop], np.dtype(complex if is_complex else float))

    channels, length = samples.shape
    return Recording(load, name, channels, length, is_complex, resolution=resolution)


def channel_numbers(count: int, is_complex: bool, settings: Settings) -> list[int]:
    """The channels to use, of so many."""
    numbers = list(range(count)) if settings.channels is None else settings.channels
    if not numbers or not all(0 <= number < count for number in numbers):
        cause = f"must be numbers from 0 to {count - 1}, not {brief(numbers)}"
        raise GolaykitError(cause, key="channels")
    if settings.stereo_iq and (is_complex or len(numbers) % 2):
        raise GolaykitError("needs pairs of real channels, I and then Q", key="stereo_iq")
    return numbers


def chosen(recording: Recording, settings: Settings) -> tuple[Recording, list[int]]:
    """The receivers in a recording, and the number of each one's channel."""
    numbers = channel_numbers(recording.channels, recording.is_complex, settings)
    if not settings.stereo_iq:
        if settings.channels is None:
            return recording, numbers
        picked = attrs.evolve(recording, load=lambda *span: recording.read(*span)[numbers])
        return attrs.evolve(picked, channels=len(numbers)), numbers

    def load(start: int, stop: int) -> Array:
        samples = recording.read(start, stop)
        return samples[numbers[::2]] + 1j * samples[numbers[1::2]]

    paired = attrs.evolve(recording, load=load, channels=len(numbers) // 2, is_complex=True)
    return paired, numbers[::2]


def stacked(recordings: Sequence[Recording]) -> Recording:
    """The channels of several recordings that began at the same moment."""
    return Recording(
        lambda *span: np.vstack([recording.read(*span) for recording in recordings]),
        "",
        sum(recording.channels for recording in recordings),
        max(recording.length for recording in recordings),
        recordings[0].is_complex,
    )

"""The result of `delay_doppler`, and the files that it can be saved as."""

from __future__ import annotations

import os
from typing import Any, BinaryIO

import attrs
import numpy as np

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure import saving, views

FORMAT = "golaykit-delay-doppler"
FORMAT_VERSION = 1
FILE_FORMATS = ("npy", "mat", "csv", *saving.PICTURES)


@attrs.frozen(eq=False)
class DelayDoppler:
    """The result of `delay_doppler`.

    Attributes
    ----------
    values : complex ndarray, shape (receivers, transmitters, dopplers, taps)
        An echo of gain g peaks at g, and a little lower between two Doppler bins.
    doppler_hz : ndarray, shape (dopplers,)
        Rising, with 0 in the middle. It is positive for an echo that comes back too high.
    sample_rate : float
        Of the taps, in hertz.
    rows : tuple of int
        The row of the code that each transmitter sent.
    pulse_rate_hz : float
    window : str
    ghost_hz, ghost_db : float
        Each target has a ghost this far above or below its own Doppler shift, within a burst's
        length of its delay, and at this level relative to it.
    warnings : tuple of str

    Examples
    --------
    >>> import golaykit
    >>> pair = np.array(golaykit.golay_pair(16))
    >>> shots = np.pad(np.tile(pair, (8, 1)), ((0, 0), (0, 9))) + 0j
    >>> golaykit.delay_doppler(pair, shots, sample_rate=1e6, pulse_rate_hz=1e3).values.shape
    (1, 1, 16, 10)
    """

    values: Array = attrs.field(repr=lambda array: f"<array {array.shape}>")
    doppler_hz: FloatArray = attrs.field(repr=False)
    sample_rate: float
    rows: tuple[int, ...]
    pulse_rate_hz: float
    window: str
    ghost_hz: float
    ghost_db: float
    warnings: tuple[str, ...]

    @property
    def delay_s(self) -> FloatArray:
        """The time of each tap after tap 0, in seconds."""
        return np.arange(self.values.shape[-1]) / self.sample_rate

    def save(
        self,
        file: str | os.PathLike[str] | BinaryIO,
        file_format: str | None = None,
        *,
        speed: float | None = None,
    ) -> None:
        """Write the map. A path is written whole or not at all.

        Parameters
        ----------
        file : path or binary file
        file_format : {"npy", "mat", "csv", "png", "svg", "pdf"}, optional
            By default, the suffix of the file's name.
        speed : float, optional
            Of the wave, in metres a second. With it, a picture or a CSV file shows distances.

        Examples
        --------
        >>> import golaykit
        >>> pair = np.array(golaykit.golay_pair(16))
        >>> shots = np.pad(np.tile(pair, (8, 1)), ((0, 0), (0, 9))) + 0j
        >>> golaykit.delay_doppler(pair, shots, sample_rate=1e6, pulse_rate_hz=1e3).save("map.npy")
        >>> np.load("map.npy").shape
        (1, 1, 16, 10)
        """
        speed = views.View(None, speed).speed

        def write(stream: BinaryIO, name: str) -> None:
            if name == "npy":
                np.lib.format.write_array(stream, self.values)
            elif name == "mat":
                variables = {"values": self.values, "doppler_hz": self.doppler_hz}
                variables |= {"delay_s": self.delay_s, "rows": np.array(self.rows, float)}
                facts = {key: float(getattr(self, key)) for key in _FIGURES}
                saving.write_mat(
                    stream, variables | facts | {"format_version": float(FORMAT_VERSION)}
                )
            elif name == "csv":
                places = views.places(self.delay_s, self.sample_rate, speed)
                places = {"doppler_hz": self.doppler_hz[:, None]} | places
                saving.write_csv(stream, places | views.paths(self.values, self.rows))
            else:
                from golaykit_tools import plot

                axes = plot.image(self, views.new_figure(9, 6).subplots(), speed=speed)
                plot.save(axes, stream, name)

        saving.save(file, file_format, FILE_FORMATS, write)


_FIGURES = ("sample_rate", "pulse_rate_hz", "ghost_hz", "ghost_db")


def summary(result: DelayDoppler) -> dict[str, Any]:
    """All but the arrays, as JSON values."""
    facts = attrs.asdict(result, filter=lambda _, value: not isinstance(value, np.ndarray))
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "shape": result.values.shape,
    } | facts

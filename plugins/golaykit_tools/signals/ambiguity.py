"""The ambiguity function of a pulse train: its correlation with a Doppler-shifted copy."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs
import numpy as np
import scipy.fft
from numpy.typing import ArrayLike

from golaykit import Code, GolaykitError, Waveform
from golaykit.toolkit import ComplexArray, FloatArray, as_integer, brief, limits, select
from golaykit_tools.signals.carrier import phasors
from golaykit_tools.signals.search import power
from golaykit_tools.signals.train import PulseTrain, bursts_of

MAX_VALUES = 2**26
MAX_SET_SAMPLES = 2**23


@attrs.frozen(eq=False)
class Ambiguity:
    """The result of `ambiguity`.

    Attributes
    ----------
    delay_s : ndarray, shape (delays,)
        In seconds, one sample apart.
    doppler_hz : ndarray, shape (dopplers,)
        In hertz.
    values : complex ndarray, shape (dopplers, delays)
        The matched filter's output for an echo with that Doppler shift, at that delay after
        the echo's own. It is 1 where both are 0.

    Examples
    --------
    >>> import golaykit
    >>> found = golaykit.ambiguity(golaykit.build({"golay": {"length": 2}}), doppler_hz=[0])
    >>> found.delay_s.tolist(), np.abs(found.values).round(9).tolist()
    ([-1.0, 0.0, 1.0], [[0.0, 1.0, 0.0]])
    """

    delay_s: FloatArray
    doppler_hz: FloatArray
    values: ComplexArray


def ambiguity(
    code: Code,
    waveform: Waveform | None = None,
    *,
    row: int = 0,
    max_delay_s: float | None = None,
    doppler_hz: ArrayLike | None = None,
) -> Ambiguity:
    """The ambiguity function of the whole train that sends one row of a code.

    For the complex envelope x at the sample rate r, it is the sum over n of
    ``x[n + k] * exp(2j * pi * f * (n + k) / r) * conj(x[n])``, divided by the energy.

    Parameters
    ----------
    code : Code
    waveform : Waveform, optional
        By default one sample for each chip, and a guard as long as a member. Without a sample
        rate, the rate is 1 Hz, so that delays are in samples.
    row : int
        Which set of the code is sent.
    max_delay_s : float, optional
        By default the length of a burst; at most that of a burst and its guard.
    doppler_hz : array_like, shape (dopplers,), optional
        By default 81 shifts around 0, up to two cycles in the whole train.

    Returns
    -------
    Ambiguity

    Examples
    --------
    >>> import golaykit
    >>> pair = golaykit.build({"golay": {"length": 64}})
    >>> for order in ("natural", "thue-morse"):
    ...     train = golaykit.Waveform(sample_rate=1e8, guard=9936, repeats=8, order=order)
    ...     found = golaykit.ambiguity(pair, train, doppler_hz=[50])
    ...     side_lobes = np.abs(found.values[0, found.delay_s != 0])
    ...     print(order, round(20 * np.log10(side_lobes.max())), "dB")
    natural -50 dB
    thue-morse -98 dB
    """
    surface = Surface(code, waveform, row)
    reach = surface.reach(max_delay_s)
    dopplers = surface.default_dopplers() if doppler_hz is None else _as_dopplers(doppler_hz)
    what, advice = "the number of values", "give a smaller max_delay_s or fewer Doppler shifts"
    limits.refuse_above(MAX_VALUES, len(dopplers) * (2 * reach + 1), what, advice=advice)
    values = np.empty((len(dopplers), 2 * reach + 1), complex)
    for place, cut in enumerate(surface.cuts(dopplers, reach)):
        values[place] = cut
    return Ambiguity(np.arange(-reach, reach + 1) / surface.rate, dopplers, values)


class Surface:
    """Computes the function for one Doppler shift at a time, from one burst of each member."""

    def __init__(self, code: Code, waveform: Waveform | None, row: int) -> None:
        if waveform is None:
            waveform = Waveform(guard=min(getattr(code, "length", 0), 2**32))
        PulseTrain(code, waveform)
        if waveform.unipolar:
            cause = "an ambiguity function needs a bipolar waveform; leave out unipolar"
            raise GolaykitError(cause, key="waveform")
        if as_integer(row, "row", 0) >= code.grid[0]:
            raise GolaykitError(f"must be below {code.grid[0]}, not {row}", key="row")
        one_set = select(code, [int(row)], None) if len(code.shape) == 3 else code
        self.train = PulseTrain(one_set, attrs.evolve(waveform, carrier=None, backoff_db=0.0))
        size = code.grid[1] * self.train.burst_length
        limits.refuse_above(MAX_SET_SAMPLES, size, "the number of samples in the bursts of a set")
        self.rate = waveform.sample_rate or 1.0

    def reach(self, max_delay_s: object) -> int:
        """A delay in samples."""
        if max_delay_s is None:
            return self.train.burst_length - 1
        longest = self.train.period / self.rate
        is_number = isinstance(max_delay_s, int | float | np.integer | np.floating)
        if not is_number or not 0 <= (delay := float(max_delay_s)) <= longest:  # type: ignore[arg-type]
            cause = f"must be from 0 to {longest:.6g}, a burst and its guard"
            raise GolaykitError(f"{cause}, not {brief(max_delay_s)}", key="max_delay_s")
        return math.floor(delay * self.rate + 1e-6)

    def default_dopplers(self) -> FloatArray:
        bursts = len(self.train.members)
        if bursts == 1:
            return np.arange(-40, 41) / 40 * 6 * self.rate / self.train.burst_length
        return np.arange(-40, 41) / 40 * min(2, bursts / 2) * self.rate / self.train.length

    def cuts(self, dopplers: FloatArray, reach: int) -> Iterator[ComplexArray]:
        """For each Doppler shift in hertz, the values at -reach to reach samples."""
        train, members = self.train, self.train.members
        bursts, width = bursts_of(train)[0], train.burst_length
        size = scipy.fft.next_fast_len(2 * width - 1)
        filters = scipy.fft.fft(bursts, size).conj() / power(bursts).sum(axis=1)[members].sum()
        times = np.arange(len(members)) * train.period
        # With a short guard, a burst also meets the filters of its two neighbours.
        sides = (0, -1, 1) if reach > train.waveform.guard and len(members) > 1 else (0,)
        for frequency in dopplers / self.rate:
            echoes = scipy.fft.fft(bursts * phasors(frequency * np.arange(width)), size, workers=-1)
            turns, cut = phasors(frequency * times), np.zeros(2 * reach + 1, complex)
            for side in sides:
                sent = np.arange(max(side, 0), len(members) + min(side, 0))
                pairs, which = np.unique(
                    members[sent] * len(bursts) + members[sent - side], return_inverse=True
                )
                weights = np.zeros(len(pairs), complex)
                np.add.at(weights, which, turns[sent])
                total = np.zeros(size, complex)
                for pair, weight in zip(pairs, weights, strict=True):
                    total += weight * echoes[pair // len(bursts)] * filters[pair % len(bursts)]
                lags = np.arange(-reach, reach + 1) - side * train.period
                inside = np.abs(lags) < width
                cut[inside] += scipy.fft.ifft(total)[lags[inside]]
            yield cut


def _as_dopplers(values: ArrayLike) -> FloatArray:
    try:
        dopplers = np.atleast_1d(np.asarray(values))
    except ValueError:
        dopplers = np.array([])
    is_list = dopplers.dtype.kind in "iuf" and dopplers.ndim == 1 and dopplers.size
    if not is_list or not np.isfinite(dopplers).all():
        raise GolaykitError(f"must be a list of numbers, not {brief(values)}", key="doppler_hz")
    return dopplers.astype(float)

"""The `[waveform]` section. Every run imports this file, so it stays light."""

from typing import Any, Literal

import attrs
import numpy as np

from golaykit._base.errors import GolaykitError
from golaykit._options.checker import check_fields
from golaykit._options.declare import option

DEFAULT_ROLLOFF = 0.25


@attrs.frozen(kw_only=True)
class Waveform:
    """How the sinks `wav`, `iq` and `sigmf` turn a code into samples.

    Each member is sent as one burst of pulses, followed by a guard of zeros.

    Parameters
    ----------
    sample_rate : float, optional
        In hertz.
    samples_per_chip : int
        A chip is one symbol of the code.
    pulse : {"rect", "rrc"}
        Rectangular or root-raised-cosine.
    rolloff : float, optional
        The excess bandwidth of the "rrc" pulse; by default 0.25.
    carrier : float, optional
        In hertz. The samples are then real, and each burst starts at carrier phase 0.
    unipolar : bool
        Send each member a of a binary code as two bursts, (1 + a) / 2 and (1 - a) / 2.
    guard : int
        Zero samples after each burst.
    repeats : int
        How many times each member is sent.
    order : {"natural", "thue-morse"}
        The members in turn, or in an order that keeps side lobes out of the average of a moving
        scene. The first suits a map of delay and Doppler.
    backoff_db : float
        How far the samples stay below full scale.

    Examples
    --------
    >>> Waveform(sample_rate=48000, repeats=4, order="thue-morse").schedule(2).tolist()
    [0, 1, 1, 0, 1, 0, 0, 1]
    """

    sample_rate: float | None = option(
        "Samples per second. A carrier needs it.", default=None, minimum=1, maximum=1e12
    )
    samples_per_chip: int = option(
        "Samples for each symbol of the code.", default=1, minimum=1, maximum=4096
    )
    pulse: Literal["rect", "rrc"] = option(
        "Rectangular or root-raised-cosine pulses.", default="rect"
    )
    rolloff: float | None = option(
        'The excess bandwidth of "rrc"; by default 0.25.', default=None, minimum=0, maximum=1
    )
    carrier: float | None = option(
        "The frequency in Hz of a real carrier, as for ultrasound.", default=None, minimum=0
    )
    unipolar: bool = option(
        "Send each member of a binary code as two on-off bursts, as for OTDR.", default=False
    )
    guard: int = option(
        "Zero samples after each burst. Make it longer than the echoes.",
        default=0,
        minimum=0,
        maximum=2**32,
    )
    repeats: int = option(
        "How many times each member is sent.", default=1, minimum=1, maximum=2**20
    )
    order: Literal["natural", "thue-morse"] = option(
        "The members in turn, or in an order for the average of a moving scene.", default="natural"
    )
    backoff_db: float = option(
        "How far the samples stay below full scale, in dB.", default=0.0, minimum=0, maximum=60
    )

    def __attrs_post_init__(self) -> None:
        check_fields(self)
        if self.pulse == "rrc":
            if self.samples_per_chip < 2:
                raise GolaykitError('must be at least 2 for "rrc" pulses', key="samples_per_chip")
            if self.rolloff is None:
                object.__setattr__(self, "rolloff", DEFAULT_ROLLOFF)
        elif self.rolloff is not None:
            raise GolaykitError('has a meaning only with pulse = "rrc"', key="rolloff")
        if self.unipolar and (self.pulse == "rrc" or self.carrier is not None):
            cause = 'cannot be used with a carrier or "rrc" pulses, which have negative samples'
            raise GolaykitError(cause, key="unipolar")
        if self.carrier is not None:
            self._check_carrier(self.carrier)

    def _check_carrier(self, carrier: float) -> None:
        if self.sample_rate is None:
            raise GolaykitError("is missing, and the carrier needs it", key="sample_rate")
        bandwidth = self.sample_rate / self.samples_per_chip * (1 + (self.rolloff or 0))
        low, high, nyquist = carrier - bandwidth / 2, carrier + bandwidth / 2, self.sample_rate / 2
        rounding = 1e-9 * nyquist
        if low < -rounding or high > nyquist + rounding:
            advice = "raise samples_per_chip" if 0 < carrier < nyquist else "change the carrier"
            raise GolaykitError(
                f"the signal would reach from {low:,.8g} to {high:,.8g} Hz, but it must lie "
                f"between 0 and {nyquist:,.8g} Hz, half the sample rate; {advice}",
                key="carrier",
            )

    def schedule(self, members: int) -> np.ndarray:
        """The order in which the members of a set are sent.

        In Thue-Morse order, place i holds the sum of the digits of i in base N, modulo N.

        Parameters
        ----------
        members : int
            N, the size of the set.

        Returns
        -------
        ndarray of int, shape (repeats * N,)

        Examples
        --------
        >>> Waveform(repeats=3, order="thue-morse").schedule(3).tolist()
        [0, 1, 2, 1, 2, 0, 2, 0, 1]
        """
        places = np.arange(self.repeats * members)
        if self.order == "natural" or members == 1:
            return places % members
        digit_sums = np.zeros_like(places)
        while places[-1]:
            places, digits = np.divmod(places, members)
            digit_sums += digits
        return digit_sums % members

    def table(self) -> dict[str, Any]:
        """The keys that are set, as a config or a run record holds them.

        Returns
        -------
        dict

        Examples
        --------
        >>> Waveform(samples_per_chip=4, pulse="rrc").table()["rolloff"]
        0.25
        """
        return attrs.asdict(self, filter=lambda _, value: value is not None)

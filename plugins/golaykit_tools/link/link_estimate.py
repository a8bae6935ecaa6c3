"""What the receiver reports about a recording."""

from __future__ import annotations

import math

import attrs

from golaykit.toolkit import ComplexArray
from golaykit_tools.link.acquisition import Lock
from golaykit_tools.link.front_end import FrontEnd

_MAX_SNR = 1e10


@attrs.frozen(eq=False)
class LinkEstimate:
    """What `decode_file` estimated about the link, for a frame with synchronization.

    Attributes
    ----------
    start_sample : float
        Where the frame begins in the recording, by its strongest path.
    carrier_offset : float
        The mean carrier offset, in subcarrier spacings.
    carrier_offset_hz : float or None
        The same in hertz, if the recording states its sample rate.
    drift_ppm : float
        How many more samples were recorded than sent, in parts per million.
    snr_db : float
        The signal-to-noise ratio on the subcarriers, Es/N0. Echoes that come later than the
        cyclic prefix count as noise.
    ebn0_db : float
        The same for one bit, without the energy of the prefix and the preamble.
    delay_spread_samples : float
        The RMS delay spread of the channel, in samples of the recording.
    recording_channel : int
        Which channel of the recording held the frame, from 0.
    gains : ndarray (L,)
        The channel's complex gain on each subcarrier at the end of the frame, up to a common
        factor and a delay.

    Examples
    --------
    >>> import io, golaykit
    >>> config = {"code": {"m": 5}, "matrix": {"plugin": "dft", "size": 2}}
    >>> signal = io.BytesIO(bytes(8 * 1000))
    >>> _ = signal.seek(0, io.SEEK_END)
    >>> _ = golaykit.encode_file(config, io.BytesIO(b"hello"), signal, sync=True)
    >>> link = golaykit.decode_file(config, signal, io.BytesIO(), sync=True).link
    >>> round(link.start_sample), abs(link.carrier_offset) < 0.01
    (1000, True)
    """

    start_sample: float
    carrier_offset: float
    carrier_offset_hz: float | None
    drift_ppm: float
    snr_db: float
    ebn0_db: float
    delay_spread_samples: float
    recording_channel: int
    gains: ComplexArray = attrs.field(repr=False)


def start_of(front: FrontEnd, lock: Lock) -> float:
    """The first sample of the frame. Only a lock that has not moved on knows it."""
    delay = lock.channel.delays(front.modem.guard)[0]
    prefix = front.modem.cyclic_prefix / front.modem.points
    return lock.clock.position + (delay - prefix) * lock.clock.window


def estimate_of(front: FrontEnd, lock: Lock, start: float) -> LinkEstimate:
    """The estimates so far."""
    channel, book, rate = lock.channel, front.modem.book, front.recording.sample_rate
    drift, frequency = lock.clock.averages()
    offset = frequency - front.carrier
    snr = min(max(channel.signal / (channel.noise + 1e-300), 1 / _MAX_SNR), _MAX_SNR)
    return LinkEstimate(
        start_sample=start,
        carrier_offset=offset / front.spacing,
        carrier_offset_hz=offset * rate if rate else None,
        drift_ppm=1e6 * drift,
        snr_db=10 * math.log10(snr),
        ebn0_db=10 * math.log10(snr * book.length / book.bits),
        delay_spread_samples=channel.delays(front.modem.guard)[1] * lock.clock.window,
        recording_channel=front.channel,
        gains=channel.gains,
    )

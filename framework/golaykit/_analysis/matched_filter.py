"""Channel sounding with complementary sets."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.inference import as_numbers
from golaykit._algebra.roots import unit_roots
from golaykit._analysis.verify import phases_and_alphabet
from golaykit._base.arrays import ComplexArray
from golaykit._base.errors import GolaykitError, located_at
from golaykit._codes.code import Code


def matched_filter(
    received: ArrayLike, code: ArrayLike | Code, q: int | None = None
) -> ComplexArray:
    """The impulse response of a channel, from what it made of each member of a set.

    `received[..., v, :]` holds the samples from the start of member v to the end of its echoes:
    L + taps - 1 of them. For a set (N, L) the result is (..., taps). For a complete code
    (N, N, L), whose rows N transmitters send at once, it is (..., N, taps). Without noise it is
    exact to rounding. `code` is a `Code`, or phases with their `q`.

    >>> pair = [[0, 0], [0, 1]]
    >>> matched_filter([[2, 3, 1], [2, -1, -1]], pair, q=2).real.round(12).tolist()
    [2.0, 1.0]
    """
    phases, q = phases_and_alphabet(code, q)
    if phases.ndim not in (2, 3) or (isinstance(code, Code) and code.kind == "zcz"):
        raise GolaykitError("must be a complementary set or a complete code", key="code")
    with located_at("received"):
        samples = as_numbers(received).astype(complex)
    members, length = phases.shape[-2:]
    if samples.ndim < 2 or samples.shape[-2] != members or samples.shape[-1] < length:
        cause = f"needs {members} rows of at least {length} samples, not the shape {samples.shape}"
        raise GolaykitError(cause, key="received")
    size = 1 << (samples.shape[-1] - 1).bit_length()
    filters = np.fft.fft(unit_roots(q)[phases], size).conj()
    spectra = np.fft.fft(samples, size)
    sums = np.einsum("uvf,...vf->...uf" if phases.ndim == 3 else "vf,...vf->...f", filters, spectra)
    return np.fft.ifft(sums)[..., : samples.shape[-1] - length + 1] / (members * length)

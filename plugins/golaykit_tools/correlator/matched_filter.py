"""Channel sounding with complementary sets."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Claim, Code, GolaykitError
from golaykit.toolkit import ComplexArray, as_numbers, located_at, refuse_bare_phases
from golaykit_tools.correlator.inputs import as_values, require_alphabet


def matched_filter(
    received: ArrayLike, code: ArrayLike | Code, q: int | None = None
) -> ComplexArray:
    """The impulse response of a channel, from what it made of each member of a set.

    Without noise, the result is exact up to rounding. The samples must be aligned and cut into
    rows; `measure` does that for a recording.

    Parameters
    ----------
    received : array_like, shape (..., N, L + taps - 1)
        For each member, the samples from its start to the end of its echoes.
    code : Code or array_like, shape (N, L) or (K, N, L)
        The set that was sent, or the K sets that K transmitters sent at the same time. Without
        `q`, an array holds signs or complex values. With `q`, it holds phases.
    q : int, optional
        The size of the alphabet, if the array holds phases.

    Returns
    -------
    ndarray of complex, shape (..., taps) or (..., K, taps)

    Examples
    --------
    >>> import golaykit
    >>> pair = [[1, 1], [1, -1]]
    >>> golaykit.matched_filter([[2, 3, 1], [2, -1, -1]], pair).real.round(12).tolist()
    [2.0, 1.0]
    """
    if isinstance(code, Code):
        require_alphabet(code, q)
        symbols = code.symbols()
    else:
        if q is None:
            refuse_bare_phases(code)
        symbols = as_values(code, q).astype(complex)
    claim = (code.claim if isinstance(code, Code) else None) or Claim()
    if symbols.ndim not in (2, 3) or claim.periodic:
        raise GolaykitError("must be a complementary set or a complete code", key="code")
    energies = (np.abs(symbols) ** 2).sum(axis=(-2, -1), keepdims=True)
    if not energies.all():
        raise GolaykitError("has a set whose values are all 0", key="code")
    with located_at("received"):
        samples = as_numbers(received).astype(complex)
    members, length = symbols.shape[-2:]
    if samples.ndim < 2 or samples.shape[-2] != members or samples.shape[-1] < length:
        cause = f"needs {members} rows of at least {length} samples, not the shape {samples.shape}"
        raise GolaykitError(cause, key="received")
    taps = samples.shape[-1] - length + 1
    if claim.zone is not None and taps > claim.zone + 1:
        cause = f"the code's side lobes cancel only up to the shift {claim.zone}"
        warnings.warn(f"{cause}, and the response has {taps} taps", stacklevel=2)
    size = 1 << (samples.shape[-1] - 1).bit_length()
    filters = np.fft.fft(symbols / energies, size).conj()
    spectra = np.fft.fft(samples, size)
    sums = np.einsum(
        "uvf,...vf->...uf" if symbols.ndim == 3 else "vf,...vf->...f", filters, spectra
    )
    return np.fft.ifft(sums)[..., :taps]

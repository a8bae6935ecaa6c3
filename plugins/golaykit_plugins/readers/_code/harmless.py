"""The functions and members that are known to only read an array. Names are in lower case."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


ANY_ARGUMENT = _names(
    """print println printf fprintf pprint puts display show write writeline log
    info debug warning error format join str repr tostring deeptostring string dump dumps
    writerow writerows save savez savez_compressed savetxt savemat digitalwrite analogwrite
    plot stem step stairs bar scatter imshow matshow hist semilogy psd acorr listplot listlineplot
    correlate correlate2d convolve fftconvolve oaconvolve xcorr conv listcorrelate vdot inner kron
    dot_product matrixform len length size sizeof strlen range isinstance type assert assert_eq
    allclose isclose array_equal equals where delete pad roll tile repeat
    array tensor copyof deepcopy complex zeros_like ones_like polyval polymul
    corrcoef upfirdn lfilter freqz resample verify pmepr int float bool dataframe"""
)
"""These change none of their arguments."""

FIRST_ARGUMENT = _names(
    """abs absolute fabs cabs conj conjugate angle sign sqrt exp square sin cos round negative
    sum cumsum prod mean average median std var max min amax amin argmax argmin any all diff unique
    count_nonzero nonzero concatenate hstack vstack stack column_stack block shape ndim norm det
    fft ifft rfft fftshift fourier total sorted creal cimag clip trace"""
)
"""A later argument of these may receive the result."""

TWO_ARGUMENTS = _names("add subtract multiply divide power mod dot matmul outer maximum minimum")
"""A third argument of these may receive the result."""

SOURCE_LAST = _names("memcpy memmove copy copyto sprintf snprintf")
"""These write to their first argument, and read the others."""

VIEWS = _names(
    """asarray asanyarray ascontiguousarray asmatrix from_numpy as_tensor atleast_1d atleast_2d
    reshape ravel squeeze transpose flip fliplr flipud real imag t flat view conj conjugate"""
)
"""These functions and members may give the very same memory."""

SIZES = _names("length len size shape ndim dtype nbytes")
"""These members say nothing but how large an array is."""

MEMBERS = SIZES | _names(
    """count index indexof includes contains empty is_empty
    copy clone astype tolist tobytes tofile flatten slice concat to_vec toarray inspect join
    jointostring mkstring tostring contenttostring sum cumsum prod mean std var max min argmax
    argmin any all dot round repeat nonzero iter map filter reduce foreach each cbegin cend"""
)
"""These members and methods of an array leave it as it is."""


def only_reads(function: str, position: int) -> bool:
    """Whether a function leaves its argument at `position`, counted from 0, as it is."""
    return (
        function in ANY_ARGUMENT
        or (position == 0 and function in FIRST_ARGUMENT)
        or (position < 2 and function in TWO_ARGUMENTS)
        or (position > 0 and function in SOURCE_LAST)
    )

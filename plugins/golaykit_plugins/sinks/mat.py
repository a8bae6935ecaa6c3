"""The `mat` sink."""

import attrs

from golaykit import Code, Target
from golaykit_plugins.sinks._shared import FORMAT_VERSION, require_at_most, symbol_count


@attrs.frozen
class Mat:
    """A MATLAB file with `symbols` (doubles: signs for q = 2, else complex), `phases` and `q`."""

    suffix = ".mat"

    def bytes_needed(self, code: Code) -> int:
        require_at_most(2**26, code, "a MAT-file")
        return symbol_count(code) * ((8 if code.q == 2 else 16) + code.dtype.itemsize)

    def write(self, code: Code, target: Target) -> None:
        import scipy.io

        symbols = 1.0 - 2.0 * code.phases if code.q == 2 else code.symbols()
        variables = {"symbols": symbols, "phases": code.phases, "q": float(code.q)}
        stream = target.open()
        scipy.io.savemat(stream, variables | {"format_version": float(FORMAT_VERSION)})
        # scipy puts the time in the header, which would change the file's hash on every run.
        stream.seek(0)
        stream.write(b"MATLAB 5.0 MAT-file, written by golaykit".ljust(116))

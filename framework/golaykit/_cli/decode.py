"""`golaykit decode`."""

from pathlib import Path
from typing import Any

from golaykit._base.errors import GolaykitError
from golaykit._cli.common import Outcome, verb
from golaykit._cli.modem import guarded_codebook, make_modem, modem_parameters
from golaykit._host.registry import Registry
from golaykit._ofdm.transport import decode_file, is_sigmf, recorded_settings, sample_files


@verb
@modem_parameters
def command(registry: Registry, config: Path, source: Path, target: Path, **flags: Any) -> Outcome:
    """A SigMF recording carries its settings; raw IQ needs the flags that `encode` had. Exits
    with 1, and writes nothing, if the file does not come through whole.
    """
    book = guarded_codebook(config, registry, sample_files(source), [target])
    for key, value in recorded_settings(book, source).items() if is_sigmf(source) else ():
        if flags[key] not in (None, value):
            cause = f"its {key.replace('_', ' ')} is {value}, not {flags[key]}"
            raise GolaykitError(cause, file=str(source))
        flags[key] = value
    size, symbols = decode_file(make_modem(book, source, flags), source, target)
    text = f"Wrote {target}: {size:,} bytes from {symbols:,} symbols; the checksum is right."
    return Outcome({"file": target, "bytes": size, "symbols": symbols}, text)

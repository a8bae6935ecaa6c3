"""Files as OFDM samples, and back through a real channel."""

from golaykit import hookimpl

_RESERVED_NAMES = "encode decode"


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    return {
        "encode": (f"{__name__}.commands.encode:main", "Turn a file into low-PMEPR OFDM samples."),
        "decode": (f"{__name__}.commands.decode:main", "Recover a file from OFDM samples."),
    }

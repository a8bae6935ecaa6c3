"""The verdict on the sequences in somebody's files, and the matrices in such files."""

from typing import TYPE_CHECKING

from golaykit import hookimpl
from golaykit.toolkit import lazy_names

# For the other tools.
_NAMES_OF = {
    ".reading.matrices": ("read_matrices",),
}

if TYPE_CHECKING:
    from golaykit_tools.verify.reading.matrices import read_matrices
else:
    __getattr__ = lazy_names(__name__, _NAMES_OF)

__all__ = ["read_matrices"]

_RESERVED_NAMES = "verify"


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    return {
        "verify": (
            f"{__name__}.command:main",
            "Say what the sequences in a file are, or where they fail.",
        ),
    }

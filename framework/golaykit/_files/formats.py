"""The formats of raw samples, and which format a file's name or first bytes show."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Mapping
from pathlib import PurePath
from types import MappingProxyType

from golaykit._base.errors import GolaykitError, brief, suggest
from golaykit._files.samples import SampleFormat

SAMPLE_FORMATS: Mapping[str, SampleFormat] = MappingProxyType(
    {
        "cf32": SampleFormat("f", 4, True),
        "sc16": SampleFormat("i", 2, True),
        "sc8": SampleFormat("i", 1, True),
        "cu8": SampleFormat("u", 1, True),
        "cf64": SampleFormat("f", 8, True),
        "sc16q11": SampleFormat("i", 2, True, bits=12),
        "f32": SampleFormat("f", 4),
        "s16": SampleFormat("i", 2),
    }
)
"""The formats of raw samples by name. All are little-endian, with I before Q."""

_FORMAT_OF_SUFFIX = {f".{name}": name for name in (*SAMPLE_FORMATS, "wav")}
_FORMAT_OF_SUFFIX |= dict.fromkeys((".fc32", ".cfile", ".iq"), "cf32")
_FORMAT_OF_SUFFIX |= dict.fromkeys((".cs16", ".ci16"), "sc16")
_FORMAT_OF_SUFFIX |= {".cs8": "sc8", ".ci8": "sc8", ".fc64": "cf64"}
_FORMAT_OF_SUFFIX |= dict.fromkeys((".sigmf-meta", ".sigmf-data", ".sigmf"), "sigmf")
_FORMAT_OF_SUFFIX[".sigmf-collection"] = "sigmf"
COMPRESSED_SIGMF = (".sigmf.gz", ".sigmf.xz", ".sigmf.bz2", ".sigmf.zip")
# Radio programs name many more formats in this style, such as .cu16, .sc12 and .complex16s.
_LIKE_A_FORMAT = re.compile(r"\.(?:[cr]?[fisu]|[fisu]c|complex)\d+\w*")
_WAV_MAGIC = (b"RIFF", b"RIFX", b"RF64", b"BW64")


def recording_format(path: str | os.PathLike[str], head: bytes = b"") -> str | None:
    """The format that a file's first 12 bytes or its suffix show, if any.

    It is ``"wav"``, ``"sigmf"``, or a key of `SAMPLE_FORMATS`.
    """
    if head[:4] in _WAV_MAGIC and head[8:12] == b"WAVE":
        return "wav"
    if PurePath(path).name.lower().endswith(COMPRESSED_SIGMF):
        return "sigmf"
    return _FORMAT_OF_SUFFIX.get(PurePath(path).suffix.lower())


def require_format(name: object, key: str = "sample_format") -> None:
    """Refuse what is neither None nor a key of `SAMPLE_FORMATS`."""
    if name is not None and name not in tuple(SAMPLE_FORMATS):
        cause = f"{brief(name)} is unknown; {suggest(str(name), SAMPLE_FORMATS)}"
        raise GolaykitError(cause, key=key)


def format_to_write(path: str | os.PathLike[str], given: str | None = None) -> str:
    """The key of `SAMPLE_FORMATS` for a new file: the one given, that of its suffix, or cf32.

    It warns if the suffix promises another format.
    """
    require_format(given)
    suffix, named = PurePath(path).suffix.lower(), recording_format(path)
    chosen = given or (named if named and named in SAMPLE_FORMATS else "cf32")
    # People give the suffix .iq to samples of every format.
    is_other = named not in (None, "sigmf", chosen) and suffix != ".iq"
    if is_other or (not named and not given and _LIKE_A_FORMAT.fullmatch(suffix)):
        warnings.warn(f"{path} gets raw {chosen} samples, despite its name", stacklevel=2)
    return chosen

"""Reading back the formats of radios and FPGAs: IQ samples, SigMF, and memory images."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from golaykit._base.arrays import ComplexArray
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._files.json_text import parse_json
from golaykit._files.table import MAX_TEXT_BYTES, check_version
from golaykit._files.text import decode_text, read_bytes

SAMPLE_TYPES: dict[str, np.dtype[Any]] = {"cf32": np.dtype("<f4"), "sc16": np.dtype("<i2")}
SIGMF_TYPES = {"cf32_le": "cf32", "ci16_le": "sc16"}
SIGMF_SUFFIXES = (".sigmf-meta", ".sigmf-data")
IQ_SUFFIXES = dict.fromkeys((".cf32", ".fc32", ".cfile", ".iq"), "cf32")
IQ_SUFFIXES |= dict.fromkeys((".sc16", ".cs16", ".ci16"), "sc16")


def format_named_by(path: Path) -> str:
    """The sample format that a raw file's suffix implies."""
    return IQ_SUFFIXES.get(path.suffix.lower(), "cf32")


def samples_from(content: bytes, sample_format: str) -> ComplexArray:
    """Interleaved I and Q as complex values, unscaled."""
    dtype = SAMPLE_TYPES[sample_format]
    if not content or len(content) % (2 * dtype.itemsize):
        cause = f"{len(content)} bytes are not a whole number of {sample_format} samples"
        raise GolaykitError(f"{cause}; is it cut off?")
    return np.frombuffer(content, dtype).astype(np.float32).view(np.complex64)


def read_sigmf_meta(path: Path) -> tuple[dict[str, Any], list[Any], str]:
    """The global table, the annotations and the sample format of a recording."""
    meta = path.with_suffix(".sigmf-meta")
    with located_at(file=str(meta)):
        document = parse_json(decode_text(read_bytes(meta, MAX_TEXT_BYTES)))
        about = document.get("global") if isinstance(document, dict) else None
        if not isinstance(about, dict):
            raise GolaykitError("it is not SigMF metadata: the table 'global' is missing")
        datatype = about.get("core:datatype")
        if not isinstance(datatype, str) or datatype not in SIGMF_TYPES:
            raise GolaykitError(f"the datatype {brief(datatype)} is not cf32_le or ci16_le")
        check_version(about.get("golaykit:format_version", 1))
    return about, document.get("annotations") or [], SIGMF_TYPES[datatype]

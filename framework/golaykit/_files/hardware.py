"""Reading back the formats of radios and FPGAs: IQ samples, SigMF, and memory images."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from golaykit._base.arrays import Array, ComplexArray
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._files.containers import parse_json
from golaykit._files.table import MAX_FILE_BYTES, MAX_TEXT_BYTES, Table, check_version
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


def iq_tables(content: bytes, sample_format: str, shape: tuple[int, ...] | None) -> list[Table]:
    """Raw samples. Without a known shape, the gaps of zeros part the sequences."""
    samples = samples_from(content, sample_format)
    live = samples != 0
    known = bool(shape)
    if not shape:
        edges = np.flatnonzero(np.diff(live, prepend=False, append=False))
        lengths = set((edges[1::2] - edges[::2]).tolist())
        if len(lengths) != 1:
            raise GolaykitError("its bursts of samples differ in length, or there are none")
        shape = (len(edges) // 2, lengths.pop())
    return [Table(_reshaped(samples[live], shape), shaped=known)]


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


def sigmf_tables(path: Path) -> list[Table]:
    """A recording with an annotation for each sequence."""
    about, annotations, sample_format = read_sigmf_meta(path)
    content = read_bytes(path.with_suffix(".sigmf-data"), MAX_FILE_BYTES)
    if not annotations:
        return iq_tables(content, sample_format, None)
    samples = samples_from(content, sample_format)
    try:
        spans = [(int(a["core:sample_start"]), int(a["core:sample_count"])) for a in annotations]
        shape = tuple(map(int, about.get("golaykit:shape", (len(spans), spans[0][1]))))
    except (KeyError, TypeError, ValueError, OverflowError):
        raise GolaykitError("an annotation lacks its start or its count of samples") from None
    if any(
        count != spans[0][1] or not 0 <= start <= len(samples) - count for start, count in spans
    ):
        raise GolaykitError("the annotations differ in length or pass the end; is it cut off?")
    if len(spans) * spans[0][1] > len(samples):
        raise GolaykitError("the annotations overlap, so they are not one for each sequence")
    values = np.concatenate([samples[start : start + count] for start, count in spans])
    return [
        Table(_reshaped(values, shape), about.get("golaykit:q"), shaped="golaykit:shape" in about)
    ]


def memory_tables(text: str, q: int, shape: tuple[int, ...]) -> list[Table]:
    """Our readmemh and coe files, which hold hexadecimal words, and our C headers."""
    body = re.sub(r"(?m)//.*|^\s*[;#].*", "", text)
    base = 16
    if "memory_initialization_vector" in body:
        body = body.partition("memory_initialization_vector")[2]
    elif "{" in body:
        body, base = body.partition("{")[2], 10
    words = re.findall(r"[^\s,;={}]+", body)
    for word in words:
        if not re.fullmatch("[0-9a-fA-F]{1,8}" if base == 16 else "-?[0-9]{1,9}", word):
            raise GolaykitError(f"{brief(word, 30)} is not a number")
    return [Table(_reshaped(np.array([int(w, base) for w in words]), shape), q, shaped=True)]


def _reshaped(values: Array, shape: tuple[int, ...]) -> Array:
    if not 0 < len(shape) < 4 or min(shape) < 1 or values.size != math.prod(shape):
        cause = f"it holds {values.size} symbols, which do not fill the shape {brief(shape)}"
        raise GolaykitError(f"{cause}; is it cut off?")
    return values.reshape(shape)

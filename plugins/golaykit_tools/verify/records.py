"""What a run record says about a file. It applies only to the very bytes that the run wrote."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from golaykit import Claim
from golaykit.toolkit import as_alphabet, as_integer, limits, read_bytes

_FOLDERS_ABOVE = 3


def recorded_output(path: Path) -> dict[str, Any]:
    """The file's entry in a record at or above it, with the code's `q`, `kind` and `zone`."""
    real = path.absolute()
    for folder in real.parents[:_FOLDERS_ABOVE]:
        for record in sorted(folder.glob("*.record.json")):
            # A damaged or foreign record says nothing, and the file is then read by itself.
            with suppress(OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
                document = json.loads(read_bytes(record, limits.CONFIG_BYTES))
                if document["format"] == "golaykit-run-record" and (
                    found := _entry(document, folder, real)
                ):
                    return found
    return {}


def _entry(document: dict[str, Any], folder: Path, file: Path) -> dict[str, Any]:
    outputs = {folder / output["path"]: output for output in document["outputs"]}
    # A SigMF recording is two files, and a change in either one changes what it holds.
    is_sigmf = file.suffix in (".sigmf-meta", ".sigmf-data")
    paths = [file.with_suffix(s) for s in (".sigmf-meta", ".sigmf-data")] if is_sigmf else [file]
    if not all(path in outputs and _is_unchanged(path, outputs[path]) for path in paths):
        return {}
    output, code, zone = outputs[file], document["code"], document["check"]["zone"]
    return output | {
        "shape": tuple(as_integer(size, "shape", 1) for size in output["shape"][:3]),
        "q": as_alphabet(code["q"]),
        "kind": code["kind"],
        "zone": None if zone is None else as_integer(zone, "zone", 0),
        "claim": Claim(**{key: code.get(key) for key in ("array", "sidelobe_db", "subarray")}),
    }


def _is_unchanged(path: Path, output: dict[str, Any]) -> bool:
    if not path.is_file() or path.stat().st_size != output["bytes"]:
        return False
    with path.open("rb") as stream:
        return bool(hashlib.file_digest(stream, "sha256").hexdigest() == output["sha256"])

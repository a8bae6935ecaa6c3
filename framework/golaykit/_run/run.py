"""The main job: build, check, write the sinks, and leave a record."""

from __future__ import annotations

import copy
import hashlib
import json
import math
import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path, PurePath, PureWindowsPath
from typing import Any, BinaryIO, cast

import attrs
import numpy as np

from golaykit._base import limits
from golaykit._base.errors import CheckFailedError, GolaykitError, brief, located_at
from golaykit._base.paths import as_path
from golaykit._base.version import __version__
from golaykit._codes.code import Code
from golaykit._codes.inspection import proof_set
from golaykit._codes.waveform import Waveform
from golaykit._config.build import assemble, check_claim
from golaykit._config.load import (
    RECORD_FORMAT,
    RECORD_SUFFIX,
    RECORD_VERSION,
    ConfigLike,
    LoadedConfig,
    from_table,
    table_and_path,
)
from golaykit._files.inputs import guarding_inputs, note_output, refuse_if_input
from golaykit._files.staging import Staging, require_space, staged
from golaykit._host.configured import ConfiguredPlugin, SinkKeys
from golaykit._host.registry import Registry
from golaykit._host.resolve import claim_keys
from golaykit._host.target import Target, recorded_facts
from golaykit._proof.check import Checked
from golaykit._proof.pmepr import pmepr
from golaykit._proof.verification import Verification, about_selection
from golaykit._run.rows import one_for_each_row


@attrs.frozen
class RunResult:
    """What a run made.

    Attributes
    ----------
    code : Code
        The code.
    verification : Verification
        The check that the code passed.
    pmepr : float or None
        The largest PMEPR of a member, as a linear ratio. None if the code is too large to measure.
    files : tuple of Path
        What the sinks wrote.
    record : Path
        The run record. `run` and `build` take it in place of a config.

    Examples
    --------
    >>> import golaykit
    >>> result = golaykit.run({"golay": {"length": 10}})
    >>> result.verification.exact, result.record.name
    (True, 'run.record.json')
    """

    code: Code
    verification: Verification
    pmepr: float | None
    files: tuple[Path, ...]
    record: Path


def run(
    config: ConfigLike | Code,
    out: str | os.PathLike[str] = "out",
    *,
    registry: Registry | None = None,
    sinks: Sequence[Mapping[str, Any]] = (),
    waveform: Waveform | None = None,
) -> RunResult:
    """Build a code, check it, and write its files and a run record.

    Either every file appears, or none does and earlier outputs stay as they were.

    Parameters
    ----------
    config : str, path, open file, dict or Code
        A TOML file, a run record, a dict with the same structure as the TOML, or a finished code.
    out : str or path
        The folder to write in. It is created if it does not exist.
    registry : Registry, optional
        The plugins to use; by default the installed ones.
    sinks : list of dict, optional
        Sinks to add to those of the config, each with the keys of a ``[[sink]]``.
    waveform : Waveform, optional
        Takes the place of the config's ``[waveform]``.

    Returns
    -------
    RunResult

    Examples
    --------
    >>> import golaykit
    >>> code = golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
    >>> result = golaykit.run(code, "out", sinks=[{"plugin": "csv", "path": "pair.csv"}])
    >>> print(result.files[0].read_text(), end="")
    0,0
    0,1
    """
    folder = as_path(out, "out")
    with guarding_inputs():
        loaded = _loaded(config, sinks, registry)
        if waveform is not None:
            if not isinstance(waveform, Waveform):
                raise GolaykitError(f"must be a Waveform, not {brief(waveform)}", key="waveform")
            loaded = attrs.evolve(loaded, sections=attrs.evolve(loaded.sections, waveform=waveform))
        return _run(loaded, folder)


def _loaded(config: ConfigLike | Code, sinks: object, registry: Registry | None) -> LoadedConfig:
    if isinstance(config, Code):
        kind = {"kind": "sequence"} if config.kind == "sequence" else {}
        config = {"code": kind, "construction": proof_set(config)}
    if not isinstance(sinks, list | tuple):
        raise GolaykitError(f"must be a list of dicts, not {brief(sinks)}", key="sinks")
    table, path = table_and_path(config)
    with located_at(file=str(path or "")):
        return from_table(table, path, registry, more_sinks=sinks)


def _run(loaded: LoadedConfig, folder: Path) -> RunResult:
    code, resolved = assemble(loaded)
    sinks = cast("list[ConfiguredPlugin]", loaded.sections.sink or [])
    with located_at(file=loaded.file):
        symbols = math.prod(proof_set(code).shape)
        advice = "golaykit.build gives any block of such a code"
        what = "the number of symbols to check"
        limits.refuse_above(limits.SYMBOLS_IN_RUN, symbols, what, key="code", advice=advice)
        sinks, waveform = one_for_each_row(sinks, code), loaded.sections.waveform
        paths = _sink_paths(sinks, folder)
        stem = loaded.stem or (paths[0].stem if paths else "run")
        record = folder / (stem + RECORD_SUFFIX)
        require_space(folder, sum(sink.bytes_needed(code, waveform) for sink in sinks))
        with staged(folder) as staging:
            checked = check_claim(code, loaded)
            if loaded.record and loaded.record["code"]["sha256"] != checked.sha256:
                raise CheckFailedError(
                    "nothing was written: the symbols differ from those of the record, "
                    "so the record was edited or a plugin has changed"
                )
            outputs: list[dict[str, Any]] = []
            for sink, path in zip(sinks, paths, strict=True):
                part = sink.selection(checked.code)
                opener = partial(_open, staging, folder)
                shown = about_selection(checked.verification, part, checked.code)
                # Each sink gets its own copy, so that it cannot change the record.
                target = Target(path, opener, part, copy.deepcopy(resolved), shown, waveform)
                sink.write(part, target)
                written = _new_outputs(staging, folder, outputs, sink, part)
                outputs += [output | recorded_facts(target) for output in written]
            peak = _largest_pmepr(code)
            document = _record(loaded, resolved, checked, peak, outputs)
            if loaded.record and loaded.path:
                note_output(loaded.path)
            staging.open(record).write(json.dumps(document, indent=1).encode() + b"\n")
    files = tuple(folder / output["path"] for output in outputs)
    return RunResult(code, checked.verification, peak, files, record)


def _sink_paths(sinks: list[ConfiguredPlugin], folder: Path) -> list[PurePath]:
    owners: dict[Path, str] = {}
    paths = []
    for sink in sinks:
        text = cast(SinkKeys, sink.sink_keys).path
        with located_at(f"{sink.key}.path"):
            # Read as Windows would, so that a config means the same on every system.
            typed = PureWindowsPath(text)
            path = PurePath(typed.as_posix())
            if not path.name or path.name == ".." or text[-1] in "/\\" or not text.isprintable():
                raise GolaykitError(f"{brief(text)} does not name a file")
            if typed.anchor:
                raise GolaykitError(f"{brief(text)} is outside the output folder {folder}")
            owner = owners.setdefault(_inside(folder, path), sink.key)
            if owner != sink.key:
                raise GolaykitError(f"{brief(text)} is also the path of {owner}")
        paths.append(PurePath(os.path.normpath(path)))
    return paths


def _inside(folder: Path, path: PurePath) -> Path:
    """Where `path` really leads, links included, if it is a place that a sink may write."""
    real = Path(os.path.realpath(folder / os.path.normpath(path)))
    if not real.is_relative_to(os.path.realpath(folder)):
        raise GolaykitError(f"{brief(str(path))} is outside the output folder {folder}")
    if real.is_dir():
        raise GolaykitError(f"{brief(str(path))} is a folder")
    refuse_if_input(folder / path)
    return real


def _open(staging: Staging, folder: Path, path: PurePath) -> BinaryIO:
    _inside(folder, path)
    return staging.open(folder / path)


def _new_outputs(
    staging: Staging,
    folder: Path,
    earlier: list[dict[str, Any]],
    sink: ConfiguredPlugin,
    part: Code,
) -> list[dict[str, Any]]:
    sample_format = getattr(sink.instance, "format", None)
    return [
        {
            "path": path.relative_to(folder).as_posix(),
            "plugin": sink.plugin.name,
            "shape": list(part.shape),
            "bytes": size,
            "sha256": sha256,
        }
        | ({"format": sample_format} if isinstance(sample_format, str) else {})
        for path, (size, sha256) in list(staging.finish().items())[len(earlier) :]
    ]


def _largest_pmepr(code: Code) -> float | None:
    if math.prod(code.shape) > limits.RUN_PMEPR_SYMBOLS:
        return None
    return float(np.max(pmepr(code)))


def _record(
    config: LoadedConfig,
    resolved: dict[str, Any],
    checked: Checked,
    peak: float | None,
    outputs: list[dict[str, Any]],
) -> dict[str, Any]:
    code = checked.code
    return {
        "format": RECORD_FORMAT,
        "format_version": RECORD_VERSION,
        "golaykit": __version__,
        "config": resolved,
        "plugins": [
            {"name": name, "kind": kind, "provider": provider, "version": version}
            for name, kind, provider, version in sorted({p[:4] for p in config.plugins})
        ],
        "inputs": (config.record["inputs"] if config.record else [])
        + [
            {"name": path.name, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
            for path in dict.fromkeys(config.inputs)
            if path.is_file()
        ],
        "code": {"kind": code.kind, "shape": code.shape, "q": code.q, "sha256": checked.sha256}
        | claim_keys(code.claim),
        "check": {key: getattr(checked.verification, key) for key in ("exact", "message", "zone")},
        "pmepr": peak,
        "outputs": outputs,
    }

"""The matrices of files, configs and plugins, each with a name for messages and tables."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Mapping
from typing import IO, Any, TypeAlias

import numpy as np

from golaykit import ButsonMatrix, GolaykitError, Registry
from golaykit.toolkit import Array, Config, brief, located_at, make_plugin
from golaykit_tools.research.family import family_matrices
from golaykit_tools.verify import read_matrices

MatrixLike: TypeAlias = (
    "ButsonMatrix | Array | str | os.PathLike[str] | IO[Any] | Mapping[str, Any]"
)
Matrices: TypeAlias = "MatrixLike | Iterable[MatrixLike]"
Named: TypeAlias = list[tuple[str, ButsonMatrix]]

_FILE = (str, os.PathLike, io.IOBase)


def named_matrices(given: Matrices, registry: Registry | None, key: str = "matrices") -> Named:
    """Every matrix of one source or of several. There is at least one."""
    is_table = isinstance(given, np.ndarray) and given.ndim != 3
    is_one = is_table or isinstance(given, (*_FILE, Mapping)) or not isinstance(given, Iterable)
    sources: list[Any] = [given] if is_one else list(given)  # type: ignore[arg-type]
    if not sources:
        raise GolaykitError("must be one or more golaykit.ButsonMatrix, not []", key=key)
    return [
        item
        for place, source in enumerate(sources)
        for item in _matrices_of(source, registry, key if is_one else f"{key}[{place}]")
    ]


def _matrices_of(source: Any, registry: Registry | None, key: str) -> Named:
    if isinstance(source, ButsonMatrix):
        return [(key, source)]
    if isinstance(source, _FILE):
        return file_matrices(source, None, registry)
    if isinstance(source, Mapping) and "code" in source:
        return _config_matrices(source, key, registry)
    if not isinstance(source, Mapping | np.ndarray):
        kinds = "a golaykit.ButsonMatrix, a NumPy array, a file, a config or a plugin's table"
        raise GolaykitError(f"must be {kinds}, not {brief(source)}", key=key)
    return [(key, make_plugin("matrix", source, registry, key).matrix())]


def file_matrices(file: Any, q: int | None, registry: Registry | None) -> Named:
    """The matrices of a config's family, or all those in a file of matrices."""
    name = str(getattr(file, "name", "the file") if isinstance(file, io.IOBase) else file)
    if name.endswith(".toml"):
        return _config_matrices(file, name, registry)
    matrices = read_matrices(file, q, registry)
    return [(f"{name}[{i}]" if len(matrices) > 1 else name, m) for i, m in enumerate(matrices)]


def _config_matrices(config: Any, name: str, registry: Registry | None) -> Named:
    with located_at(file=name):
        return [
            (f"{name}: {k}", m) for k, m in family_matrices(Config.load(config, registry)).items()
        ]

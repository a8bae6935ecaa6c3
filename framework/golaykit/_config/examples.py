"""The example configs, which a wheel carries inside the package."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Sequence
from itertools import takewhile
from pathlib import Path

from golaykit._base.errors import GolaykitError, brief, suggest
from golaykit._base.paths import as_path
from golaykit._files.staging import staged


def examples_folder() -> Path:
    """In an editable install, the checkout's `configs`."""
    package = Path(__file__).parents[1]
    return (
        package / "_examples"
        if (package / "_examples").is_dir()
        else package.parents[1] / "configs"
    )


def list_examples() -> dict[str, str]:
    """The example configs that come with golaykit.

    Returns
    -------
    dict
        The name of each example, with one sentence about it.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.list_examples()["golay-260"]
    'A binary Golay pair of length 260, from the kernels of lengths 10 and 26.'
    """
    found = {}
    for path in sorted(examples_folder().glob("*.toml")):
        lines = takewhile(lambda line: line.startswith("# "), path.read_text("utf-8").splitlines())
        found[path.stem] = re.split(r"(?<=\.) ", " ".join(line[2:] for line in lines))[0]
    return found


def copy_examples(names: str | Sequence[str], out: str | os.PathLike[str] = ".") -> list[Path]:
    """Copy example configs, with the files that they read. An edited file is never replaced.

    Parameters
    ----------
    names : str or list of str
        Names from `list_examples`.
    out : str or path
        The folder to copy them to.

    Returns
    -------
    list of Path
        The files that were written.

    Examples
    --------
    >>> import golaykit
    >>> (config,) = golaykit.copy_examples("quinary-ccc")
    >>> golaykit.build(config).shape
    (5, 5, 125)
    """
    folder = as_path(out, "out")
    names = [names] if isinstance(names, str) else names
    if not isinstance(names, Collection) or not all(isinstance(name, str) for name in names):
        raise GolaykitError(f"must be a list of names, not {brief(names)}", key="names")
    source, known = examples_folder(), list_examples()
    files: dict[str, bytes] = {}
    for name in (name.removesuffix(".toml") for name in names):
        if name not in known:
            raise GolaykitError(f"there is no example {brief(name)}; {suggest(name, known)}")
        text = files[f"{name}.toml"] = (source / f"{name}.toml").read_bytes()
        inputs = [path for path in source.glob("*.txt") if f'"{path.name}"'.encode() in text]
        files |= {path.name: path.read_bytes() for path in inputs}
    with staged(folder) as staging:
        for name, content in files.items():
            if (folder / name).is_file() and (folder / name).read_bytes() != content:
                raise GolaykitError(f"{folder / name} exists and differs; choose another folder")
            staging.open(folder / name).write(content)
    return [folder / name for name in files]

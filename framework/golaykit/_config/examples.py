"""The example configs, which a wheel carries inside the package."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from golaykit._base.errors import GolaykitError, brief, suggest
from golaykit._files.staging import staged


def examples_folder() -> Path:
    """In an editable install, the checkout's `configs`."""
    package = Path(__file__).parents[1]
    return (
        package / "_examples"
        if (package / "_examples").is_dir()
        else package.parents[1] / "configs"
    )


def summaries() -> dict[str, str]:
    """The first sentence of each example's opening comment, by name."""
    found = {}
    for path in sorted(examples_folder().glob("*.toml")):
        lines = takewhile(lambda line: line.startswith("# "), path.read_text("utf-8").splitlines())
        found[path.stem] = re.split(r"(?<=\.) ", " ".join(line[2:] for line in lines))[0]
    return found


def copy_examples(names: Sequence[str], folder: Path) -> list[Path]:
    """Copy examples, with the files that they read. A file that was edited is never replaced."""
    source, known = examples_folder(), summaries()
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

"""One reading of some files, which stands only if no other plausible reading contradicts it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import attrs

from golaykit import Claim, GolaykitError, InputFile, Registry, Skipped, Table, Verification
from golaykit.toolkit import Symbols, ask_readers, located_at
from golaykit_tools.verify.meaning import symbols_of
from golaykit_tools.verify.reading.arrange import arrange
from golaykit_tools.verify.reading.options import Choices, Options, as_flags
from golaykit_tools.verify.reading.pieces import Piece
from golaykit_tools.verify.reading.sources import FileLike, Part, path_and_data
from golaykit_tools.verify.records import recorded_output

# A reading that is less likely than ours is tried only for so many symbols.
_MAX_RETRIED = 2**20


@attrs.frozen
class Files:
    """What the readers found."""

    parts: list[tuple[str, list[Part]]]
    claim: Claim
    is_recorded: bool
    """Whether a run record describes every file."""

    @property
    def names(self) -> str:
        return ", ".join(name for name, _ in self.parts)


def read_files(sources: Sequence[FileLike], options: Options, registry: Registry | None) -> Files:
    """Read each file, with what its run record says."""
    parts, claims, is_recorded = [], set(), True
    for source in sources:
        path, data = path_and_data(source)
        recorded = recorded_output(path) if data is None and not options.skip_lines else {}
        shape = recorded.get("shape") or _share_of(options.shape, len(sources))
        file = InputFile(path, data, shape=shape, skip_lines=options.skip_lines, recorded=recorded)
        found = ask_readers(file, registry, options.reader)
        left_out = sorted(options.skip_lines) if options.skip_lines and file.text else []
        lines = (InputFile(path, file.data).text or "").split("\n") if left_out else []
        found += [
            Skipped(number, lines[number - 1], "left out with --skip-lines", file=str(path))
            for number in left_out
            if number <= len(lines)
        ]
        parts.append((str(path), _as_recorded(found, recorded)))
        is_recorded &= bool(recorded)
        zone, kind = recorded.get("zone"), recorded.get("kind")
        claims.add(
            Claim(zone, kind == "zcz") if zone is not None and kind in ("zcz", "zcs") else Claim()
        )
    return Files(parts, claims.pop() if len(claims) == 1 else Claim(), is_recorded)


def _share_of(shape: tuple[int, ...] | None, count: int) -> tuple[int, ...] | None:
    """The shape of each of `count` files that together have `shape`."""
    if shape is None or count == 1:
        return shape
    sequences, rest = divmod(math.prod(shape[:-1]), count)
    return None if rest else (sequences, shape[-1])


def _as_recorded(parts: list[Part], recorded: dict[str, Any]) -> list[Part]:
    tables = [part for part in parts if isinstance(part, Table)]
    if not recorded or len(tables) != 1 or isinstance(tables[0].values, tuple):
        return parts
    if tables[0].values.size != math.prod(recorded["shape"]):
        return parts
    table = attrs.evolve(
        tables[0],
        values=tables[0].values.reshape(recorded["shape"]),
        q=recorded["q"],
        layout="fixed",
        row_names=(),
        column_names=(),
    )
    return [table if part is tables[0] else part for part in parts]


class Reading:
    """The sets of some files under one choice of options."""

    def __init__(self, files: Files, options: Options) -> None:
        self.files, self.choices = files, Choices(options)
        self.pieces, self.skipped = arrange(files.parts, self.choices)
        self.symbols: list[Symbols] = []
        self.names = _distinct_names(self.pieces)
        for name, piece in zip(self.names, self.pieces, strict=True):
            with located_at(name if len(self.pieces) > 1 else ""):
                if piece.values.ndim > 3:
                    shape = piece.values.shape
                    raise GolaykitError(f"sequences need 1 to 3 axes, not the shape {shape}")
                if piece.values.shape[-1] < 2:
                    raise GolaykitError("a sequence needs at least 2 symbols, and it has 1")
                self.symbols.append(symbols_of(piece, self.choices))
            if piece.layout == "stream" and piece.values.ndim == 1:
                _consider_cutting(piece, self.choices)

    @cached_property
    def reports(self) -> list[Verification]:
        return [symbols.check(self.files.claim) for symbols in self.symbols]

    @property
    def ok(self) -> bool:
        return all(self.reports)

    def passes_with(self, changes: dict[str, Any]) -> bool | None:
        """The verdict under other options; None if the files cannot be read that way."""
        try:
            return Reading(self.files, attrs.evolve(self.choices.options, **changes)).ok
        except GolaykitError:
            return None

    def refuse_if_contradicted(self) -> None:
        """Never choose between two readings by which of them passes: ask the user."""
        is_small = sum(piece.values.size for piece in self.pieces) <= _MAX_RETRIED
        for other in self.choices.alternatives:
            is_relevant = other.is_as_likely or (is_small and not self.ok)
            if is_relevant and self.passes_with(other.theirs) == (not self.ok):
                ours, theirs = as_flags(other.ours), as_flags(other.theirs)
                passing, failing = (ours, theirs) if self.ok else (theirs, ours)
                raise GolaykitError(
                    f"the file does not say {other.question}. With {passing} the check passes, "
                    f"and with {failing} it fails; give the one that is meant"
                )


def _distinct_names(pieces: list[Piece]) -> list[str]:
    """Each set's name, with its place where the name is missing or repeats."""
    counts, found = Counter(piece.name for piece in pieces), []
    for piece in pieces:
        if not piece.name:
            found.append(piece.place or piece.file)
        else:
            repeats = counts[piece.name] > 1 and piece.place
            found.append(f"{piece.name} ({piece.place})" if repeats else piece.name)
    return found


def _consider_cutting(piece: Piece, choices: Choices) -> None:
    size = len(piece.values)
    for count in range(2, 65):
        if size % count == 0 and size // count >= max(2, count // 4):
            choices.either("where a sequence ends", "shape", (size,), (count, size // count))

"""One reading of some files, which stands only if no other plausible reading contradicts it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

from golaykit import Claim, GolaykitError, InputFile, Registry, Skipped, Table, Verification
from golaykit.toolkit import Symbols, ask_readers, located_at
from golaykit_tools.verify.meaning import symbols_of
from golaykit_tools.verify.reading.arrange import arrange
from golaykit_tools.verify.reading.audit import Audit
from golaykit_tools.verify.reading.options import Choices, Options, UnsettledError, Way
from golaykit_tools.verify.reading.pieces import Piece
from golaykit_tools.verify.reading.sources import Part
from golaykit_tools.verify.records import recorded_output

# A reading that is less likely than ours is tried only for so many symbols.
_MAX_RETRIED = 2**20


@attrs.frozen
class Files:
    """What the readers found."""

    parts: list[tuple[str, list[Part]]]
    audits: dict[str, Audit]
    claim: Claim
    is_recorded: bool
    """Whether a run record describes every file."""

    @property
    def names(self) -> str:
        return ", ".join(name for name, _ in self.parts)


def read_files(
    sources: Sequence[tuple[Path, bytes | None]], options: Options, registry: Registry | None
) -> Files:
    """Read each file, with what its run record says."""
    parts, audits, claims, is_recorded = [], {}, set(), True
    for path, data in sources:
        recorded = recorded_output(path) if data is None and not options.skip_lines else {}
        if "waveform" in recorded and recorded.get("plugin") in ("csv", "npy", "mat"):
            cause = "it holds the samples of a waveform; verify a file of the symbols"
            raise GolaykitError(cause, file=str(path))
        file = InputFile(
            path,
            data,
            shape=recorded.get("shape") or _share_of(options.shape, len(sources)),
            skip_lines=options.skip_lines,
            recorded=recorded,
            as_written=options.as_written,
        )
        audits[str(path)] = Audit(file, ask_readers(file, registry, options.reader))
        found = audits[str(path)].parts() + _left_out(file)
        parts.append((str(path), _as_recorded(found, recorded)))
        is_recorded &= bool(recorded)
        zone, kind = recorded.get("zone"), recorded.get("kind")
        has_zone = zone is not None and kind in ("zcz", "zcs")
        claims.add(Claim(zone, kind == "zcz") if has_zone else recorded.get("claim", Claim()))
    return Files(parts, audits, claims.pop() if len(claims) == 1 else Claim(), is_recorded)


def _left_out(file: InputFile) -> list[Part]:
    if not (file.skip_lines and file.text):
        return []
    lines = (InputFile(file.path, file.data).text or "").split("\n")
    return [
        Skipped(number, lines[number - 1], "left out with --skip-lines", file=str(file.path))
        for number in sorted(file.skip_lines)
        if number <= len(lines)
    ]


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
        if sides := files.claim.array:
            if options.ndim not in (None, len(sides)):
                raise GolaykitError(f"its run record says that its arrays have {len(sides)} axes")
            options = attrs.evolve(options, ndim=None)
        self.files, self.choices = files, Choices(options)
        self.pieces, self.skipped = arrange(files.parts, files.audits, self.choices)
        self.symbols: list[Symbols] = []
        self.names = _distinct_names(self.pieces)
        for name, piece in zip(self.names, self.pieces, strict=True):
            with located_at(name if len(self.pieces) > 1 else ""):
                if piece.values.ndim > 3:
                    shape = piece.values.shape
                    raise GolaykitError(
                        f"sequences need 1 to 3 axes, not the shape {shape}; arrays need --ndim"
                    )
                if piece.values.shape[-1] < 2:
                    raise GolaykitError("a sequence needs at least 2 symbols, and it has 1")
                self.symbols.append(symbols_of(piece, self.choices))
            if piece.layout == "stream" and piece.values.ndim == 1:
                _consider_cutting(piece, self.choices)

    @cached_property
    def reports(self) -> list[Verification]:
        pairs = zip(self.symbols, self.pieces, strict=True)
        return [symbols.check(self.claim_about(piece)) for symbols, piece in pairs]

    def claim_about(self, piece: Piece) -> Claim:
        claim = Claim(array=piece.sides) if piece.sides else self.files.claim
        if claim.array and piece.values.shape[-1] != math.prod(claim.array):
            raise GolaykitError(
                "it is a table of elements; verify a file that has only the symbols"
            )
        return claim

    @property
    def ok(self) -> bool:
        return all(self.reports)

    def with_options(self, changes: dict[str, Any]) -> Reading | None:
        """The reading under other options; None if the files cannot be read that way."""
        try:
            return Reading(self.files, attrs.evolve(self.choices.options, **changes))
        except GolaykitError:
            return None

    def settled(self) -> Reading:
        """The reading that stands. Where two readings disagree, the user is asked."""
        is_small = sum(piece.values.size for piece in self.pieces) <= _MAX_RETRIED
        for other in sorted(self.choices.alternatives, key=lambda a: not a.stands_if_it_passes):
            is_relevant = other.is_as_likely or (is_small and not self.ok)
            reading = self.with_options(other.theirs) if is_relevant else None
            if reading is None:
                continue
            if not self.ok and (other.stands_if_it_passes if reading.ok else other.is_finer):
                return reading.settled()
            if reading.ok == self.ok:
                continue
            passing, failing = (other.ours, other.theirs) if self.ok else (other.theirs, other.ours)
            raise UnsettledError(
                f"the file does not say {other.question}",
                Way("with {} the check passes", passing, True),
                Way("with {} it fails", failing, False),
            )
        return self

    def refuse_if_undecided(self) -> None:
        """Refuse a failure that says more about the file than about its sequences."""
        for piece, symbols, report in zip(self.pieces, self.symbols, self.reports, strict=True):
            if report.ok:
                continue
            if symbols.rounding_could_explain(report):
                raise GolaykitError(
                    "its values are no roots of unity, and have too few digits to tell a fault "
                    "from rounding; save them with more digits"
                )
            # Two rows of different lengths are never a pair, so one has lost or gained a value.
            is_cut = piece.lengths and len(piece.lengths) == 2 and not piece.name
            if piece.lengths and is_cut and piece.table.line and self.choices.options.group is None:
                raise UnsettledError(
                    f"the row after line {piece.table.line} has {piece.lengths[1]} entries, not "
                    f"{piece.lengths[0]}",
                    Way("if that is meant, give {}", {"group": "all"}),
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

"""The `file` construction."""

from pathlib import Path
from typing import Any

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, option
from golaykit_plugins.seeds.base_sequences import from_turyn_type, joined

_NAMES_SHOWN = 12


@attrs.frozen
class File:
    """The complementary set, or the mutually orthogonal sets, in a file that `verify` can read.

    Four binary rows with the lengths m, m, n, n are base sequences, and with the lengths
    n, n, n, n-1 they are Turyn-type sequences. They give the set of size 4 that `base-sequences`
    and `turyn-type` describe.
    """

    path: Path = option("The file, relative to the config.", example="own-seeds.txt")
    name: str | int | None = option(
        "Which one, if the file has several: a name, or the number that starts a line of a table.",
        default=None,
        example=5,
    )
    q: int | None = option("The alphabet size; by default it is inferred.", default=None, minimum=2)
    read: dict[str, Any] | None = option(
        "Other options of `read_sequences`, for a file that could mean two things. The flag "
        "--no-join of `verify` is { join = false } here.",
        default=None,
    )

    def code(self) -> Code:
        found = self._sequences()
        if len(set(found.lengths)) > 1:
            return self._from_seeds(found)
        if found.phases is None or found.q is None or not np.all(found.values):
            raise self._refusal("has values that are not roots of unity, such as 0")
        if found.phases.ndim == 1:
            advice = "if its words are separate sequences, add read = { join = false }"
            raise self._refusal(f"has a single sequence, which is no set; {advice}")
        return self._proved(found.phases, found.q, "has sequences that are not complementary")

    def describe(self) -> str:
        return f"file {Path(self.path).name}" + (
            "" if self.name is None else f", entry {self.name}"
        )

    def _sequences(self) -> "golaykit.SequenceSet":
        name = None if self.name is None else str(self.name)
        options: dict[str, Any] = {"q": self.q, "name": name}
        for key in sorted({"path", "registry", *options} & set(self.read or {})):
            raise GolaykitError("does not belong in this table", key=f"read.{key}")
        try:
            sets = golaykit.read_sequences(self.path, **options, **self.read or {}).sets
        except GolaykitError as error:
            if error.key in (self.read or {}):
                error.key = f"read.{error.key}"
            raise
        if len(sets) != 1:
            names = [each.name or "(no name)" for each in sets]
            shown = "; ".join(names[:_NAMES_SHOWN]) + "; ..." * (len(names) > _NAMES_SHOWN)
            raise self._refusal(f"has {len(sets)} separate sets ({shown}); choose one with name")
        return sets[0]

    def _from_seeds(self, found: "golaykit.SequenceSet") -> Code:
        lengths = list(found.lengths)
        shown = f"has sequences of the lengths {', '.join(map(str, lengths))}"
        if found.values.ndim != 2 or len(lengths) != 4:
            raise self._refusal(f"{shown}, and a set needs one length")
        rows = [row[:length] for row, length in zip(found.values, lengths, strict=True)]
        if not np.isin(np.concatenate(rows), (1, -1)).all():
            raise self._refusal(f"{shown}, so its values must all be 1 or -1")
        rows = sorted((row.real.astype(np.int8) for row in rows), key=len, reverse=True)
        a, b, c, d = map(len, rows)
        if a == b == c == d + 1:
            rows, kind = from_turyn_type(rows), "Turyn-type sequences"
        elif a == b and c == d:
            kind = "base sequences"
        else:
            kinds = "base sequences have m, m, n, n and Turyn-type sequences n, n, n, n-1"
            raise self._refusal(f"{shown}, but {kinds}")
        failure = f"{shown}, but they are not {kind}; for the set that they would give"
        return self._proved((joined(rows) < 0).astype(np.uint8), 2, failure)

    def _proved(self, phases: np.ndarray, q: int, failure: str) -> Code:
        """The core would prove it too, but would blame a failure on this plugin, not the file."""
        code = Code.from_phases(phases, q)
        if not (verification := golaykit.verify(code)).ok:
            raise self._refusal(f"{failure}: {verification}")
        return code

    def _refusal(self, cause: str) -> GolaykitError:
        return GolaykitError(f"{self.path} {cause}", key="path")

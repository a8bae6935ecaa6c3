"""What `read_sequences` and `verify_file` return."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Skipped, Verification
from golaykit.toolkit import Array, IntArray


@attrs.frozen(eq=False)
class SequenceSet:
    """Sequences that belong together in a file. NumPy takes it as the array `values`.

    Attributes
    ----------
    name : str
        The names of its sequences, its title, or its place in the file.
    shape : tuple of int
        (L,), (N, L) or (K, N, L), where L is the length of the longest sequence.
    lengths : tuple of int
        The length of each sequence. Shorter ones are padded with zeros.
    values : ndarray of that shape
        Signs or complex values. Roots of unity are exact and have modulus 1.
    phases : ndarray of that shape, or None
        Integers from 0 to q - 1, and 0 where `values` is 0. None for other than roots of unity.
    q : int or None
        The alphabet size of `phases`.
    notes : tuple of str
        How the file was read.

    Examples
    --------
    >>> import io, golaykit
    >>> (found,) = golaykit.read_sequences(io.StringIO("a = [1 1 -1]; b = [1 1i 1];"))
    >>> found.name, found.shape, found.q, found.phases.tolist()
    ('a, b', (2, 3), 4, [[0, 0, 2], [0, 1, 0]])
    """

    name: str
    shape: tuple[int, ...]
    lengths: tuple[int, ...] = attrs.field(repr=False)
    phases: IntArray | None = attrs.field(repr=False)
    q: int | None
    notes: tuple[str, ...] = attrs.field(repr=False)
    _values: Callable[[], Array] = attrs.field(repr=False)

    @property
    def values(self) -> Array:
        return self._values()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype)


@attrs.frozen(eq=False)
class FileContents:
    """The sets of a file. Indexing it, or looping over it, gives those sets.

    Attributes
    ----------
    sets : tuple of SequenceSet
        One for each separate set, in the order of the file.
    skipped : tuple of Skipped
        Each line or variable that was not read as data.

    Examples
    --------
    >>> import io, golaykit
    >>> contents = golaykit.read_sequences(io.StringIO("A pair\\n++\\n+-"))
    >>> contents[0].values.tolist(), contents.skipped[0].line
    ([[1.0, 1.0], [1.0, -1.0]], 1)
    """

    sets: tuple[SequenceSet, ...]
    skipped: tuple[Skipped, ...]

    def __iter__(self) -> Iterator[SequenceSet]:
        return iter(self.sets)

    def __len__(self) -> int:
        return len(self.sets)

    def __getitem__(self, index: int) -> SequenceSet:
        return self.sets[index]


@attrs.frozen(kw_only=True)
class Verdict:
    """What one set in a file is. It is true exactly when `ok` is.

    Attributes
    ----------
    name, shape, lengths, q, notes
        As in `SequenceSet`.
    ok, exact, message
        As in `verification`.
    kind : str
        "pair", "css", "orthogonal-sets", "ccc", "zcz" or "zcs"; "none" if the check fails. With a
        run record, it can also be "approximate" or "sector".
    ndim : int
        How many last axes of `shape` are one member: 1 for sequences, and more for arrays.
    verification : Verification
        The check, and where it fails.
    sequences : tuple of dict
        For each of the first 4,096 sequences, its `source` in the file, and its `first` and `last`
        symbols as text. `last` is empty if `first` shows them all.
    remarks : tuple of str
        What else holds, such as that a failing pair is a periodic pair.
    pmepr : float or None
        The largest of any sequence, as a linear ratio. This and the next three are None for more
        than 2^23 symbols.
    peak_sidelobe, summed_sidelobe : float or None
        The largest side lobe of any one sequence, and of the sum over any set.
    sidelobe_db : float or None
        `summed_sidelobe` relative to the main lobe, in dB. None if it is proved to be 0.

    Examples
    --------
    >>> import io, golaykit
    >>> verdict = golaykit.verify_file(io.StringIO("+++-\\n+++-")).groups[0]
    >>> verdict.kind, verdict.summed_sidelobe, verdict.sidelobe_db
    ('none', 2.0, -12.04)
    """

    name: str
    kind: str
    shape: tuple[int, ...]
    lengths: tuple[int, ...] = attrs.field(repr=False)
    q: int | None
    verification: Verification
    notes: tuple[str, ...]
    sequences: tuple[dict[str, str], ...] = attrs.field(default=(), repr=False, hash=False)
    remarks: tuple[str, ...] = ()
    pmepr: float | None = None
    peak_sidelobe: float | None = None
    summed_sidelobe: float | None = None
    sidelobe_db: float | None = None
    ndim: int = 1

    @property
    def ok(self) -> bool:
        return self.verification.ok

    @property
    def exact(self) -> bool:
        return self.verification.exact

    @property
    def message(self) -> str:
        return self.verification.message

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


@attrs.frozen(kw_only=True)
class FileVerification(Verdict):
    """The verdict on a file. It is true only if every set in the file passes.

    It has the attributes of a `Verdict`. For a file of several sets they describe the first set
    that fails, or else the first that is not proved exactly, or else the first set. If the sets are
    mutually orthogonal, they describe the code that the sets form.

    Attributes
    ----------
    groups : tuple of Verdict
        One for each separate set.
    skipped : tuple of Skipped
        Each line or variable that was not read as data.

    Examples
    --------
    >>> import io, golaykit
    >>> text = "a2 = [1 1]; b2 = [1 -1]; a4 = [1 1 1 -1]; b4 = [1 1 1 1];"
    >>> result = golaykit.verify_file(io.StringIO(text))
    >>> result.ok, [(group.name, group.ok) for group in result.groups]
    (False, [('a2, b2', True), ('a4, b4', False)])
    """

    groups: tuple[Verdict, ...]
    skipped: tuple[Skipped, ...]

"""Where a sink writes."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath
from typing import Any, BinaryIO, TextIO

from golaykit._codes.code import Code
from golaykit._codes.inspection import origin
from golaykit._codes.waveform import Waveform
from golaykit._proof.verification import Verification


class Target:
    """Where a sink writes. The files get their names only if the whole run succeeds.

    golaykit makes the target and passes it to the sink's method ``write``.

    Attributes
    ----------
    path : PurePath
        The `path` of the config, for its name and suffix. Write through `open` or `open_text`.
    config : dict
        A copy of the resolved config, with the structure of the TOML.
    verification : Verification
        The check that the code passed. Its message says what holds for the sink's selection.
    waveform : Waveform or None
        The config's ``[waveform]``. `PulseTrain` makes the samples from it.

    Examples
    --------
    >>> import golaykit
    >>> class Note:
    ...     def write(self, code, target):
    ...         target.open_text().write(str(target.verification))
    >>> result = golaykit.run({"golay": {"length": 4}}, sinks=[{"plugin": Note(), "path": "a.txt"}])
    >>> result.files[0].read_text()[:14]
    'proved exactly'
    """

    def __init__(
        self,
        path: PurePath,
        opener: Callable[[PurePath], BinaryIO],
        code: Code,
        config: Mapping[str, Any],
        verification: Verification,
        waveform: Waveform | None = None,
    ) -> None:
        self.path = path
        self.config = config
        self.verification = verification
        self.waveform = waveform
        self._facts: dict[str, Any] = {}
        self._opener, self._code = opener, code
        self._streams: list[BinaryIO | TextIO] = []

    def open(self, suffix: str | None = None) -> BinaryIO:
        """The binary file at `path`, or the one beside it with another suffix.

        It can seek, but has no `fileno`: use `write(array.data)`, not `array.tofile`.
        """
        stream = self._opener(self.path if suffix is None else self.path.with_suffix(suffix))
        self._streams.append(stream)
        return stream

    def open_text(self, suffix: str | None = None) -> TextIO:
        """Like `open`, for UTF-8 text with `\\n` line ends."""
        stream = io.TextIOWrapper(self.open(suffix), encoding="utf-8", newline="\n")
        self._streams.append(stream)
        return stream

    def origin(self, index: Sequence[int]) -> tuple[int, ...]:
        """The index in the whole code of the member at `index` of the selection being written."""
        _, row, member = origin(self._code, *(0, 0, *index)[-2:])
        return (row, member)[2 - len(index) :]

    def record_waveform(
        self, waveform: Waveform, *, simultaneous: bool, sample_format: str | None = None
    ) -> None:
        """Note in the run record that the file holds this waveform, so that `measure` can use it.

        Parameters
        ----------
        waveform : Waveform
            The one from which the samples were made.
        simultaneous : bool
            True if the rows are channels that are sent at once; False if one follows another.
        sample_format : str, optional
            The format of raw samples, such as "sc16".

        Examples
        --------
        >>> import golaykit
        >>> class Floats:
        ...     def write(self, code, target):
        ...         stream, waveform = target.open(), target.waveform or golaykit.Waveform()
        ...         for block in golaykit.PulseTrain(code, waveform).blocks():
        ...             stream.write(block.T.astype("<f4").tobytes())
        ...         target.record_waveform(waveform, simultaneous=True)
        >>> pair = golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
        >>> golaykit.run(pair, sinks=[{"plugin": Floats(), "path": "x.f32"}]).files[0].name
        'x.f32'
        """
        rows, members, _ = self._code.grid
        sent = {
            "rows": [origin(self._code, row, 0)[1] for row in range(rows)],
            "members": [origin(self._code, 0, member)[2] for member in range(members)],
            "simultaneous": bool(simultaneous),
        }
        self._facts = {"waveform": waveform.table(), "sent": sent}
        if sample_format is not None:
            self._facts["format"] = sample_format


def recorded_facts(target: Target) -> dict[str, Any]:
    """What the sink wants the run record to say about its files."""
    return target._facts


def close_target(target: Target) -> int:
    """Close what the sink left open, and count its streams."""
    for stream in reversed(target._streams):
        stream.close()
    return len(target._streams)

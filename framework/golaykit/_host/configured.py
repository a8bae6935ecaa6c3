"""Plugins with their options set. Whatever they return is checked, and a fault names them."""

from __future__ import annotations

import inspect
import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.field import Field
from golaykit._algebra.two_level import TwoLevelSequence
from golaykit._base import limits
from golaykit._base.arrays import ComplexArray, FloatArray, IntArray, as_integers
from golaykit._base.errors import GolaykitError, PluginError, brief, located_at
from golaykit._codes.code import Code
from golaykit._codes.inspection import is_in_memory
from golaykit._codes.views import Selection
from golaykit._host.blame import BlamedCode, blaming
from golaykit._host.domain import Domain, field_chosen_in
from golaykit._host.plugin import Plugin
from golaykit._host.registry import Registry, activated
from golaykit._host.target import Target, close_target
from golaykit._options.declare import option
from golaykit._proof.check import FalseClaimError, check


@attrs.frozen
class SinkKeys:
    """The keys that every sink has."""

    path: str = option("The file, relative to the output folder. With {row}, each row gets one.")
    rows: list[int] | None = option("Write only these rows of a complete code.", default=None)
    members: list[int] | None = option("Write only these members of each set.", default=None)


@attrs.define(eq=False, repr=False)
class ConfiguredPlugin:
    """A plugin, ready to call. It has the method of each kind; the right one is called."""

    plugin: Plugin
    key: str
    """Its place within the config, or within the plugin whose option it is."""
    instance: Any = None
    typed_name: str = ""
    """The name in the config; empty for an object passed from Python."""
    self_contained: bool = False
    """Whether its name and options say everything: it reads no file and holds no object."""
    given: dict[str, Any] = attrs.Factory(dict)
    """The options as they were before the class could convert them."""
    sink_keys: SinkKeys | None = None
    registry: Registry | None = None
    place: str = ""
    """Its key from the top of the config."""
    needs_provider: bool = False
    """Whether the resolved config must do without this plugin."""
    _field: Field | None = None
    _uses_matrix_field: bool = False
    _matrix: ButsonMatrix | None = None
    _code: Code | None = None
    _proved: bool = False

    def __repr__(self) -> str:
        return f"<{self.plugin.kind} {self.plugin.label}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has the options, but not the results or the registry."""
        plugin = self.plugin._replace(source=self.plugin.cls)
        known = self.instance, self.typed_name, self.self_contained, self.given, self.sink_keys
        return ConfiguredPlugin, (plugin, self.key, *known)

    def __str__(self) -> str:
        """One line that says what it makes."""
        if self.plugin.kind in ("matrix", "sequence"):
            return f"{self.plugin.name} of order {self.matrix().size}"
        if self.plugin.kind == "construction" and hasattr(self.instance, "describe"):
            with self.blamed():
                return " ".join(str(self.instance.describe()).split())
        options = ", ".join(f"{name} = {_in_words(value)}" for name, value in self.given.items())
        return f"{self.plugin.name} with {options}" if options else self.plugin.name

    @property
    def own_field(self) -> Field | None:
        """The field that it worked in, unless that was the field of a link's matrix."""
        return None if self._uses_matrix_field else self._field

    def matrix(self) -> ButsonMatrix:
        if self._matrix is None:
            if self.plugin.kind == "sequence":
                with self.blamed():
                    order = getattr(self.instance, "matrix_order", 0)
                with located_at(self.key):
                    limits.refuse_above(limits.MATRIX_ORDER, order, "the matrix's order")
                    sequence = self._result("sequence", TwoLevelSequence, key="")
                    self._matrix = sequence.matrix()
            else:
                self._matrix = self._result("matrix", ButsonMatrix, self.key)
        return self._matrix

    def sequence(self) -> TwoLevelSequence:
        return self._result("sequence", TwoLevelSequence, self.key)

    def permutation(self, domain: Domain) -> IntArray:
        with self.blamed():
            images = as_permutation(self.instance.permutation(domain), domain.size)
        self._field = field_chosen_in(domain) or self._field
        self._uses_matrix_field |= domain.matrix_field is not None
        return images

    def code(self) -> Code:
        """The construction's code. One that is already in memory is proved at once."""
        if self._code is None:
            with self.blamed():
                code = self.instance.code()
                if not isinstance(code, Code):
                    raise GolaykitError(f"code() returned {type(code).__name__}, not golaykit.Code")
                if len(code.shape) < 2 or code.claim is None:
                    raise GolaykitError(f"code() must return whole sets, not a {code.title}")
            if is_in_memory(code):
                self._prove(code, self.key)
            self._code = code if self._proved else BlamedCode(code, self.blamed, self.code)
        return self._code

    def proved_code(self) -> Code:
        """The code, with its claim proved unless it is too large to store in a record."""
        code = self.code()
        if math.prod(code.shape) <= limits.SYMBOLS_IN_RECORD:
            self._prove(code, self.place)
        return code

    def answer_for_claim(self) -> None:
        """Raise the error that names this construction if the code that it made is false."""
        if self._code is not None:
            self._prove(self._code, self.place)

    def score(self, symbols: ComplexArray) -> FloatArray:
        with self.blamed():
            scores = np.asarray(self.instance.score(symbols))
            if scores.shape != symbols.shape[:1] or scores.dtype.kind not in "biuf":
                found = f"{scores.dtype} of the shape {scores.shape}"
                raise TypeError(f"score() must give {len(symbols)} real numbers, not {found}")
            if np.isnan(scores).any():
                raise GolaykitError("score() gave NaN")
        return scores.astype(float)

    def higher_is_better(self) -> bool:
        with self.blamed():
            direction = getattr(self.instance, "higher_is_better", None)
            if not isinstance(direction, bool):
                raise GolaykitError("a score needs the attribute higher_is_better, True or False")
        return direction

    def selection(self, code: Code) -> Code:
        """The part of `code` that this sink is to write."""
        keys = self.sink_keys
        if keys is None or (keys.rows is None and keys.members is None):
            return code
        with located_at(self.key):
            return Selection(code, keys.rows, keys.members)

    def bytes_needed(self, code: Code, waveform: object = None) -> int:
        """The sink's own estimate, if it gives one; it may also refuse the code here."""
        estimate: Any = getattr(self.instance, "bytes_needed", lambda code: 0)
        selection = self.selection(code)
        facts = {"waveform": waveform, "path": self.sink_keys and self.sink_keys.path}
        with self.blamed():
            wanted = inspect.signature(estimate).parameters
            return int(estimate(selection, **{k: v for k, v in facts.items() if k in wanted}))

    def write(self, code: Code, target: Target) -> None:
        with self.blamed():
            try:
                self.instance.write(code, target)
            finally:
                opened = close_target(target)
            if not opened:
                raise GolaykitError("wrote nothing; a sink writes through target.open()")

    @contextmanager
    def blamed(self, key: str | None = None) -> Iterator[None]:
        """Run the plugin's code: whatever goes wrong becomes one message that names it."""
        place = self.key if key is None else key
        with located_at(place), activated(self.registry), blaming(self.plugin):
            yield

    def _prove(self, code: Code, key: str) -> None:
        if self._proved:
            return
        try:
            check(code)
        except FalseClaimError as error:
            cause = f"{self.plugin.label} claims a {code.title}, but that is false"
            raise PluginError(
                f"{cause}: {error.verification}", plugin=self.plugin.name, key=key
            ) from error
        self._proved = True

    def _result(self, method: str, expected: type, key: str) -> Any:
        with self.blamed(key):
            result = getattr(self.instance, method)()
            if not isinstance(result, expected):
                found = type(result).__name__
                raise GolaykitError(
                    f"{method}() returned {found}, not golaykit.{expected.__name__}"
                )
        self._field = result.field  # type: ignore[attr-defined]
        return result


def as_permutation(values: object, size: int, key: str = "") -> IntArray:
    """`values` as an array that holds each of 0..size-1 once."""
    images = as_integers(values, key)
    if images.shape != (size,):
        found = len(images) if images.ndim == 1 else f"the shape {images.shape}"
        raise GolaykitError(f"a permutation here has {size} entries, not {found}", key=key)
    source_of: dict[int, int] = {}
    for source, image in enumerate(images.tolist()):
        if not 0 <= image < size:
            cause = f"{source} maps to {brief(image)}, outside 0 to {size - 1}"
            raise GolaykitError(f"not a permutation: {cause}", key=key)
        if source_of.setdefault(image, source) != source:
            cause = f"{source_of[image]} and {source} both map to {image}"
            raise GolaykitError(f"not a permutation: {cause}", key=key)
    return images.astype(np.intp)


def _in_words(value: Any) -> str:
    if isinstance(value, ConfiguredPlugin):
        return f"({value})"
    if isinstance(value, list) and any(isinstance(item, ConfiguredPlugin) for item in value):
        return " and ".join(map(_in_words, value))
    return brief(os.fspath(value) if isinstance(value, os.PathLike) else value, 40)

"""Python objects that stand in a config in place of a plugin's name."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.two_level import TwoLevelSequence
from golaykit._base.errors import GolaykitError
from golaykit._codes.code import Code
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.domain import Domain
from golaykit._host.kinds import KINDS
from golaykit._host.plugin import BUILT_IN, Plugin, checked_plugin
from golaykit._options.checker import show

_ARRAY = (list, tuple, range, np.ndarray)
_FINISHED: dict[str, Any] = {
    "matrix": (ButsonMatrix, *_ARRAY),
    "sequence": TwoLevelSequence,
    "permutation": _ARRAY,
    "construction": Code,
}


@attrs.frozen
class _Finished:
    """A finished table or code, standing in for a plugin."""

    _value: Any

    def matrix(self) -> Any:
        from golaykit._algebra.inference import infer_matrix

        given = self._value
        return given if isinstance(given, ButsonMatrix) else infer_matrix(given, None)[0]

    def sequence(self) -> Any:
        return self._value

    def permutation(self, domain: Domain) -> Any:
        return self._value

    def code(self) -> Any:
        return self._value


def from_python(kind: str, value: Any, key: str) -> ConfiguredPlugin:
    """A class, an object with the kind's method, or the table or code itself."""
    cls = value if isinstance(value, type) else type(value)
    if kind == "matrix" and not hasattr(cls, "matrix") and hasattr(cls, "sequence"):
        kind = "sequence"
    if isinstance(value, type):
        return ConfiguredPlugin(checked_plugin(cls.__name__, kind, "Python", "", cls), key)
    if callable(getattr(value, KINDS[kind].method, None)):
        return ConfiguredPlugin(Plugin(cls.__name__, kind, "Python", "", cls), key, value)
    if not isinstance(value, _FINISHED.get(kind, ())):
        raise GolaykitError(f"must name a {kind} plugin, not {show(value)}", key="plugin")
    name, provider = ("Code", "Python") if isinstance(value, Code) else ("array", BUILT_IN)
    return ConfiguredPlugin(Plugin(name, kind, provider, "", _Finished), key, _Finished(value))

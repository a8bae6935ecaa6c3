"""Conformance checks for plugins: one list serves pytest and `golaykit check-plugin`.

@pytest.mark.parametrize("check", golaykit.testing.checks(MyPlugin), ids=str)
def test_conforms(check):
    check()
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import attrs

from golaykit._authoring.conformance import CHECKS, Subject
from golaykit._base.errors import GolaykitError
from golaykit._host.registry import Registry, kind_of

__all__ = ["Check", "checks"]


@attrs.frozen
class Check:
    """One named check of one plugin. Calling it raises `AssertionError` if the plugin fails."""

    name: str
    _test: Callable[[Subject], None] = attrs.field(repr=False)
    _subject: Subject = attrs.field(repr=False)

    def __call__(self) -> None:
        try:
            self._test(self._subject)
        except GolaykitError as error:
            raise AssertionError(str(error)) from error

    def __str__(self) -> str:
        return self.name


def checks(
    plugin: type, options: Mapping[str, Any] | None = None, *, registry: Registry | None = None
) -> list[Check]:
    """The checks for a plugin class, which run with `options` on top of its options' examples."""
    kind = kind_of(plugin)
    subject = Subject(plugin, kind, dict(options or {}), registry)
    return [Check(test.__name__.replace("_", "-"), test, subject) for test in CHECKS[kind]]

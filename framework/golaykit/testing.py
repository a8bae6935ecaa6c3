"""Conformance checks for plugins: one list serves pytest and `golaykit check-plugin`.

@pytest.mark.parametrize("check", golaykit.testing.checks(MyPlugin), ids=str)
def test_conforms(check):
    check()
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import attrs
import click

from golaykit._authoring.code_checks import offers_are_right
from golaykit._authoring.conformance import CHECKS
from golaykit._authoring.subject import Subject
from golaykit._base.errors import GolaykitError
from golaykit._host.plugin import kind_of
from golaykit._host.registry import Registry

__all__ = ["Check", "checks"]


@attrs.frozen
class Check:
    """One named check of one plugin. Calling it raises `AssertionError` if the plugin fails.

    Attributes
    ----------
    name : str
        What it checks, such as "is-deterministic".

    Examples
    --------
    >>> import golaykit.testing
    >>> class Same:
    ...     def permutation(self, domain):
    ...         return range(domain.size)
    >>> golaykit.testing.checks(Same)[0].name
    'is-bijective'
    """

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
    plugin: type | click.Command,
    options: Mapping[str, Any] | None = None,
    *,
    registry: Registry | None = None,
) -> list[Check]:
    """The conformance checks for a plugin class or a command.

    Parameters
    ----------
    plugin : type or click.Command
        The class. Its methods show which kind of plugin it is.
    options : dict, optional
        Options to use in place of the examples that the class declares.
    registry : Registry, optional
        Where to find the plugins that its options name; by default the installed ones.

    Returns
    -------
    list of Check

    Examples
    --------
    >>> import golaykit.testing
    >>> class Reverse:
    ...     "Reverses the labels."
    ...     def permutation(self, domain):
    ...         return range(domain.size)[::-1]
    >>> for check in golaykit.testing.checks(Reverse):
    ...     check()
    """
    kind = "command" if isinstance(plugin, click.Command) else kind_of(plugin)
    subject = Subject(plugin, kind, dict(options or {}), registry)
    tests = CHECKS[kind]
    if kind == "matrix" and hasattr(plugin, "offers"):
        tests = [*tests, offers_are_right]
    return [Check(test.__name__.replace("_", "-"), test, subject) for test in tests]

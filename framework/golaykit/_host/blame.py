"""Running a plugin's code, so that whatever goes wrong becomes one message that names it."""

from __future__ import annotations

import errno
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from golaykit._base.arrays import IntArray
from golaykit._base.errors import CheckFailedError, GolaykitError, PluginError
from golaykit._base.extras import needing_extras
from golaykit._codes.code import Code
from golaykit._codes.stage import Stage
from golaykit._codes.views import View
from golaykit._host.plugin import BUILT_IN, Plugin, crash_of
from golaykit._host.registry import as_default
from golaykit._options.declare import options_of

_DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


@contextmanager
def blaming(plugin: Plugin) -> Iterator[None]:
    """A refusal of one of the plugin's options passes; any other error becomes a `PluginError`."""
    try:
        with running(plugin):
            yield
    except (PluginError, CheckFailedError, MemoryError):
        raise
    except GolaykitError as error:
        own_option = re.split(r"[.\[]", error.key)[0] in options_of(plugin.cls)
        if not own_option:
            cause = f"{error.file}: {error.cause}" if error.file else error.cause
            raise PluginError(f"{plugin.label}: {cause}", plugin=plugin.name) from error
        if plugin.provider != BUILT_IN:
            error.cause += f" ({plugin.label})"
        raise
    except (Exception, SystemExit) as error:
        if isinstance(error, OSError) and error.errno in _DISK_FAULTS:
            raise
        raise crash_of(plugin, error) from error


@contextmanager
def running(plugin: Plugin) -> Iterator[None]:
    """Run a plugin's code, so that Ctrl-C names it.

    A call in it that names no registry gets the installed plugins, so a plugin file may build on
    the built-in whose name it takes.
    """
    try:
        with needing_extras(), as_default(None):
            yield
    except KeyboardInterrupt as interrupt:
        if plugin.provider != BUILT_IN and not hasattr(interrupt, "__notes__"):
            interrupt.add_note(f"while {plugin.label} was running")
        raise


def is_crash(error: GolaykitError) -> bool:
    """Whether a plugin failed by accident, and did not refuse on purpose."""
    return isinstance(error, PluginError) and not isinstance(error.__cause__, GolaykitError)


class BlamedCode(View):
    """A plugin's lazy code, which runs the plugin whenever a block is read."""

    def __init__(
        self,
        code: Code,
        blamed: Callable[[], AbstractContextManager[None]],
        make_again: Callable[[], Code],
    ) -> None:
        super().__init__(code)
        self._blamed, self._make_again = blamed, make_again

    def __reduce__(self) -> tuple[Callable[[], Code], tuple[()]]:
        # The plugin's `read` is usually a local function, which pickle refuses.
        return self._make_again, ()

    @property
    def stages(self) -> tuple[Stage, ...] | None:
        with self._blamed():
            return self._code.stages

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        with self._blamed():
            return super()._read(rows, members, start, stop)

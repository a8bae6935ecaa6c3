"""The named numbers of a program, as far as their value at a place is beyond doubt."""

from __future__ import annotations

from typing import Any

from golaykit_plugins.readers._code.literals import CONSTANTS
from golaykit_plugins.readers._code.mentions import Mentions, path_of


class Constants:
    """The values at the token `offset`. A name that anything else assigns to has none."""

    def __init__(self, mentions: Mentions) -> None:
        self._mentions = mentions
        self.built_in = dict(CONSTANTS)
        self._offset = 0
        self._values: dict[int, Any] = {}
        self._known: dict[str, Any] = {}

    def move_to(self, offset: int) -> None:
        self._offset, self._known = offset, {}

    def define(self, offset: int, value: Any) -> None:
        """The name at `offset` is given a number."""
        self._values[offset] = value

    def get(self, name: str) -> Any:
        """The value of a name, or None."""
        if name not in self._known:
            self._known[name] = self._value_of(name)
        return self._known[name]

    def _value_of(self, name: str) -> Any:
        mentions = self._mentions
        path = path_of(name, mentions.language)
        writes = [
            place
            for place in mentions.of(path[0])
            if place.node.offset < self._offset
            and path_of(place.node.text, mentions.language) == path
            and (
                place.node.offset in self._values
                or place.before() == "&"
                or mentions.assignment_at(place, mentions.end_of(place))
            )
        ]
        if not writes:
            return self.built_in.get(name)
        here = mentions.at[self._offset].branches if self._offset in mentions.at else ()
        is_sure = len(writes) == 1 or set(writes[-1].branches) <= set(here)
        return self._values.get(writes[-1].node.offset) if is_sure else None

"""Where the names of a program stand, and which of those places assign to them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from golaykit_plugins.readers._code.languages import (
    FORTRAN,
    MATLAB,
    NOTES,
    PYTHON,
    VERILOG,
    VHDL,
    Language,
    R,
)
from golaykit_plugins.readers._code.tokens import Group, Node

Branches: TypeAlias = tuple[tuple[int, int], ...]
"""For each block around a place: where the block starts, and the number of its branch."""

_OPENERS = ("if", "switch", "for", "parfor", "while", "try")
_WRITE = re.compile(r"\+\+|--|(?:[-+*/%^|&.:]|<<|>>>?|\*\*|//|\.[-+*/^])?=(?![=>])")
_STATEMENT_STARTS = ("", ";", "\n", "(", "begin", "then", "else", "=>", ":", "*", "always_comb")


class Place(NamedTuple):
    """A node among its neighbours."""

    nodes: list[Node]
    start: int
    outer: Place | None
    """The place of the brackets around it."""
    branches: Branches

    @property
    def node(self) -> Node:
        return self.nodes[self.start]

    @property
    def brackets(self) -> str:
        return self.outer.node.text if self.outer else ""

    def text_at(self, index: int) -> str:
        return self.nodes[index].text if 0 <= index < len(self.nodes) else ""

    def before(self) -> str:
        return self.text_at(self.start - 1)

    def is_inside(self, nodes: list[Node]) -> bool:
        return self.nodes is nodes or (self.outer is not None and self.outer.is_inside(nodes))

    def statement(self) -> list[Node]:
        """What stands before it in its statement."""
        start = self.start
        while start and self.text_at(start - 1) not in (";", "\n"):
            start -= 1
        return self.nodes[start : self.start]


def path_of(name: str, language: Language) -> tuple[str, ...]:
    """`s.Ga` as its parts, without `this` or a sign such as PHP's dollar."""
    parts = re.split(r"\.|::|\$", (name.lower() if language.ignores_case else name).lstrip("$`"))
    return tuple(parts[parts[0] in ("this", "self") and len(parts) > 1 :])


def are_exclusive(ours: Branches, theirs: Branches) -> bool:
    """Whether two places are in different branches of one block, so that only one is reached."""
    return any(dict(ours).get(block, branch) != branch for block, branch in theirs)


class Mentions:
    """Every name of a program, with its places in order."""

    def __init__(self, nodes: list[Node], language: Language) -> None:
        self.language = language
        self._places: dict[str, list[Place]] = defaultdict(list)
        self.strings: list[Place] = []
        self.at: dict[int, Place] = {}
        """The place of each name, by the offset of its token."""
        for place in self._walk(nodes, None, ()):
            if place.node.kind == "string":
                self.strings.append(place)
            elif place.before() != "." or place.node.spaced:
                path = path_of(place.node.text, language)
                # A class's own array may be reached from outside, as in `Pair.B`.
                is_static = len(path) > 1 and path[0][:1].isupper() and not language.copies
                for root in {*path[: 1 + is_static]}:
                    self._places[root].append(place)
            self.at[place.node.offset] = place

    def of(self, root: str) -> list[Place]:
        return self._places.get(root, [])

    def _walk(self, nodes: list[Node], outer: Place | None, around: Branches) -> Iterator[Place]:
        blocks = [(outer.node.offset if outer else -1, 0)]
        uses_words = self.language is MATLAB and outer is None
        for index, node in enumerate(nodes):
            if node.kind not in ("name", "group", "string"):
                continue
            if uses_words and node.text in _OPENERS:
                blocks.append((node.offset, 0))
            elif uses_words and node.text in ("end", "endif", "endswitch", "endfor", "endwhile"):
                blocks = blocks[:-1] or blocks
            elif node.text in ("case", "default") or (
                uses_words and node.text in ("else", "elseif", "otherwise", "function")
            ):
                blocks[-1] = blocks[-1][0], blocks[-1][1] + 1
            place = Place(nodes, index, outer, (*around, *blocks))
            if isinstance(node, Group):
                yield from self._walk(node.nodes, place, place.branches)
            else:
                yield place

    def end_of(self, place: Place) -> int:
        """The index after a name and the subscripts that follow it."""
        round_ones = self.language in (MATLAB, FORTRAN, VHDL, NOTES)
        brackets = "[({" if round_ones or self.language.name in ("perl", "scala") else "["
        end = place.start + 1
        while end < len(place.nodes):
            node = place.nodes[end]
            is_near = not node.spaced or (place.brackets != "[" and self.language is not NOTES)
            if isinstance(node, Group) and node.text in brackets and is_near:
                end += 1
            elif node.text == "." and self.language.copies and place.text_at(end + 1).isalnum():
                end += 2
            else:
                break
        return end

    def assignment_at(self, place: Place, end: int) -> str:
        """The mark that assigns to what stands from `place` to `end`; empty if none does."""
        language, before = self.language, place.before()
        goes_on = place.text_at(end) == "\n" and place.text_at(end + 1).endswith("=")
        after = _marks(place.nodes[end + goes_on : end + goes_on + 3])
        first = place.start - (before == "*")
        doubled = place.text_at(first - 2) + place.text_at(first - 1) * (not place.node.spaced)
        if before in ("del", "delete") or (doubled in ("++", "--") and language is not NOTES):
            return before
        if language is R and place.text_at(place.start - 2) + before in ("->", ">>"):
            return "->"
        if language in (R, NOTES) and re.match("<<?-|%", after) and not after.startswith("%%"):
            is_pipe = "".join(node.text for node in place.nodes[end : end + 4]) == "%<>%"
            return "=" if after.startswith("<") or is_pipe else ""
        if language in (VERILOG, VHDL) and after.startswith("<="):
            starts = before in _STATEMENT_STARTS and place.brackets != "("
            return "=" if starts else ""
        is_keyword = place.brackets == "(" and language in (R, PYTHON, FORTRAN, NOTES)
        found = _WRITE.match(after)
        if found and not (found[0] == "=" and (is_keyword or language is VHDL)):
            return "=" if found[0] == ":=" else found[0]
        return self._as_one_of_several(place, end)

    def _as_one_of_several(self, place: Place, end: int) -> str:
        """`[b, a] = ...`, `b[0], c = ...`, `(b[0])--`, and `length(b) <- 4` in R."""
        outer = place.outer
        if self.language.name in ("go", "python", "ruby", "lua") and place.brackets in ("", "{"):
            index = end
            while place.text_at(index) == "," and place.text_at(index + 1).isidentifier():
                index = self.end_of(place._replace(start=index + 1))
            if index > end and place.text_at(index) in ("=", ":="):
                return ","
        if outer is None or (place.text_at(end) not in ("", ",", "+") and place.brackets != "["):
            return ""
        follows_a_name = outer.start > 0 and outer.nodes[outer.start - 1].kind in ("name", "group")
        if follows_a_name and not outer.node.spaced:
            is_replaced = self.language is R and place.brackets == "(" and place.start == 0
            if not is_replaced:
                return ""
        elif follows_a_name and place.brackets == "[" and not self.language.copies:
            return ""
        after = _marks(outer.nodes[(after_it := self.end_of(outer)) : after_it + 3])
        is_condition = outer.before() in ("if", "while", "for", "function")
        return "," if (_WRITE.match(after) or after.startswith("<-")) and not is_condition else ""


def _marks(nodes: list[Node]) -> str:
    """The marks at the start of some nodes that touch each other."""
    text = ""
    for node in nodes:
        if node.kind != "mark" or (text and node.spaced):
            break
        text += node.text
    return text

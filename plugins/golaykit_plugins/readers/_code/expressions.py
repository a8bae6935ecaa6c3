"""Parsing a constant expression: numbers, lists in brackets, and arithmetic on them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from golaykit_plugins.readers._code import calls, literals
from golaykit_plugins.readers._code.languages import CPP, MATLAB, NOTES, C, Language
from golaykit_plugins.readers._code.literals import Literal, UnreadError
from golaykit_plugins.readers._code.tokens import Group, Node, Token, spelled, split_at_commas
from golaykit_plugins.readers._code.types import Type, type_of
from golaykit_plugins.readers._text.words import Word

_POWER = 3
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, ".*": 2, "./": 2}
_PRECEDENCE |= dict.fromkeys(("^", ".^", "**"), _POWER)
_QUALIFIERS = ("const", "signed")


class Context(NamedTuple):
    """What the value of an expression depends on."""

    language: Language
    constant: Callable[[str], Any]
    """The value of a name, or None."""
    as_written: bool = False
    """Whether casts are passed over."""

    def type_of(self, words: Iterable[str]) -> Type | None:
        return None if self.as_written else type_of(words, self.language.name)


class Parser:
    """Reads values from the nodes of one level, from left to right."""

    def __init__(self, nodes: list[Node], context: Context) -> None:
        self._nodes, self._context, self._language = nodes, context, context.language
        self.position = 0
        # In a list without commas, `1 -1` is two entries.
        self._spaces_separate = False

    def whole(self) -> Any:
        """The value of all the nodes."""
        value = self.value()
        if (extra := self.peek()) is not None:
            raise UnreadError(extra)
        return value

    def peek(self, ahead: int = 0) -> Node | None:
        index = self.position + ahead
        return self._nodes[index] if index < len(self._nodes) else None

    def value(self, lowest: int = 1) -> Any:
        """The next expression: a number, a `Word` or a `Literal`."""
        left = self._signed()
        while (mark := self.peek()) and _PRECEDENCE.get(mark.text, 0) >= lowest:
            assert isinstance(mark, Token)
            following = self.peek(1)
            is_sign = mark.text in "+-" and mark.spaced and not (following and following.spaced)
            if is_sign and self._spaces_separate:
                break
            self.position += 1
            right = self.value(_PRECEDENCE[mark.text] + 1)
            are_real = all(isinstance(side, int | float) for side in (left, right))
            if mark.text in "+-" and are_real and self._spaces_separate:
                # `1-1` in a list is more likely a missing separator than a sum.
                raise UnreadError(mark)
            if _PRECEDENCE[mark.text] == _POWER and not self._is_power(left, mark, right):
                raise UnreadError(mark)
            is_whole = self._language.divides_whole and not self._context.as_written
            left = literals.arithmetic(left, mark, right, divides_whole=is_whole)
        return left

    def _take(self) -> Node:
        node = self.peek()
        if node is None:
            raise UnreadError(self._nodes[-1])
        self.position += 1
        return node

    def _signed(self) -> Any:
        node = self._take()
        if node.text not in ("+", "-", "&") or isinstance(node, Group):
            return self._with_suffixes(self._operand(node))
        if (following := self.peek()) and following.text in ("+", "-", "&"):
            raise UnreadError(node)
        value = self.value(_POWER)
        if node.text != "-":
            return value
        if isinstance(value, Literal):
            return literals.arithmetic(-1, node._replace(text="*"), value._replace(is_list=False))
        return -literals.as_number(value, node)

    def _operand(self, node: Node) -> Any:
        following = self.peek()
        if isinstance(node, Group):
            words = [inner.text for inner in node.nodes[:4] if inner.text not in _QUALIFIERS]
            are_names = all(inner.kind == "name" for inner in node.nodes[:4])
            if node.text == "(" and are_names and words and all(type_of([w]) for w in words):
                return literals.cast(self._signed(), self._context.type_of(words), node)
            # In Go, `[]int8` or `[16]int` comes before the braces.
            is_type = node.text == "[" and (not node.nodes or self._language.name == "go")
            return self._after_type() if is_type else self._list(node)
        if node.text == "new" and following is not None:
            is_call = (arguments := self.peek(1)) is not None and arguments.text == "("
            return self._operand(self._take()) if is_call else self._after_type()
        if node.kind == "name" and calls.is_known(node.text):
            words = [node.text]
            if following and following.text == "<":
                self.position += 1
                words.append(self._take().text)
                self.position += 1
                following = self.peek()
            if isinstance(following, Group):
                self.position += 1
                return self._call(node, following, words)
        if node.text in ("b", "r", "u") and following and following.kind == "string":
            node = self._take()
        assert isinstance(node, Token)
        is_octal = self._language.divides_whole and re.fullmatch("0[0-9]{2,}", node.text)
        if is_octal:
            raise UnreadError(node)
        return literals.token_value(node, self._context.constant)

    def _after_type(self) -> Any:
        """The braces after `new int[]` or `[]int8`."""
        words = []
        while (node := self._take()).text != "{":
            if node.kind != "name" and node.text != "[":
                raise UnreadError(node)
            words.append(node.text)
        assert isinstance(node, Group)
        return literals.cast(self._list(node), self._context.type_of(words), node)

    def _named_type(self, nodes: list[Node]) -> Type | None:
        """The type in `dtype=np.int8`. One that is not known could change anything."""
        word = spelled(nodes).strip("'\"")
        if not self._context.as_written and type_of([word]) is None:
            raise UnreadError(nodes[0] if nodes else self._nodes[0])
        return self._context.type_of([word])

    def _with_suffixes(self, value: Any) -> Any:
        while (node := self.peek()) and not node.spaced:
            following, arguments = self.peek(1), self.peek(2)
            method = following.text if node.text == "." and following else ""
            if node.text in ("'", ".'") or method == "T":
                value = calls.transposed(value, node, conjugate=node.text == "'")
                self.position += 1 + bool(method)
            elif method == "astype" and isinstance(arguments, Group):
                value = literals.cast(value, self._named_type(arguments.nodes), node)
                self.position += 3
            elif method in ("tolist", "copy", "to_vec") and isinstance(arguments, Group):
                self.position += 3
            elif (
                method == "reshape" and isinstance(arguments, Group) and isinstance(value, Literal)
            ):
                shape = self._list(arguments)
                sizes = shape.values if isinstance(shape, Literal) else [shape]
                value = calls.reshaped(
                    value, tuple(int(s.real) for s in np.ravel(sizes)), "C", node
                )
                self.position += 3
            elif isinstance(node, Group) or (node.text == "." and following):
                raise UnreadError(node)
            else:
                break
        return value

    def _call(self, function: Token, group: Group, words: list[str]) -> Any:
        kind = self._context.type_of(words)
        if group.text != "(":
            return calls.called(function, [self._list(group)], {}, kind)
        arguments: list[Any] = []
        keywords: dict[str, Any] = {}
        for nodes in split_at_commas(group.nodes):
            key = nodes[0].text if len(nodes) > 2 and nodes[1].text == "=" else ""
            if key == "dtype" or (arguments and len(nodes) == 1 and type_of([nodes[0].text])):
                kind = self._named_type(nodes[2:] or nodes)
            elif key:
                keywords[key] = None if key == "device" else self._whole(nodes[2:])
            else:
                arguments.append(self._whole(nodes))
        return calls.called(function, arguments, keywords, kind)

    def _whole(self, nodes: list[Node]) -> Any:
        return Parser(nodes, self._context).whole()

    def _is_power(self, base: Any, mark: Token, exponent: Any) -> bool:
        """Whether a mark is a power in this language, and not exclusive or."""
        if (following := self.peek()) and _PRECEDENCE.get(following.text) == _POWER:
            # The languages disagree on which power of a chain comes first.
            return False
        are_whole = isinstance(base, int | Word) and isinstance(exponent, int | Word)
        return mark.text in self._language.powers or (self._language is NOTES and not are_whole)

    def _list(self, group: Group) -> Any:
        if (signs := literals.signs_of(group, self._language is NOTES)) is not None:
            return signs
        if group.text == "(" and len(pieces := split_at_commas(group.nodes)) == 1:
            is_tuple = any(node.text == "," for node in group.nodes)
            if not is_tuple and sum(node.kind == "number" for node in group.nodes) < 4:
                return self._whole(pieces[0])
        rows, has_commas, ends = self._rows(group)
        if all(node.text == "(" or node.kind in ("mark", "newline") for node in group.nodes):
            rows = literals.with_pairs_as_complex(rows)
        is_matlab = self._language is MATLAB
        side_by_side = is_matlab and group.text == "["
        items = [item for row in rows for item in row]
        is_nested = any(isinstance(item, Literal) for item in items)
        # Only in MATLAB does a line that ends in a comma end a row.
        is_wrapped = has_commas and ",\n" in ends and not (is_matlab and group.text == "[")
        breaks_rows = ";" in ends or not (is_wrapped or (is_nested and not is_matlab))
        is_list = not is_matlab and has_commas and ";" not in ends and group.text != "{"
        if len(rows) < 2 or not breaks_rows:
            return literals.joined(items, group, side_by_side=side_by_side)._replace(
                is_list=is_list
            )
        parts = [literals.joined(row, group, side_by_side=True) for row in rows]
        if ";" in ends or is_matlab:
            return literals.joined(parts, group)
        if len({len(row) for row in rows[:-1]}) == 1 and len(rows[-1]) < len(rows[0]):
            return literals.joined(items, group)
        # Outside MATLAB, the lines may be the rows of a matrix or one wrapped list.
        lines = literals.joined(parts, group)
        return lines._replace(layout="words") if len(rows[0]) > 1 else lines

    def _rows(self, group: Group) -> tuple[list[list[Any]], bool, set[str]]:
        """The entries line by line, whether commas separate them, and the marks that end lines."""
        parser = Parser(_unpadded(group.nodes), self._context)
        parser._spaces_separate = True
        rows: list[list[Any]] = [[]]
        ends: set[str] = set()
        commas, spaces, last_comma = 0, [], False
        while (node := parser.peek()) is not None:
            if node.text in (";", "\n", ",", "|", "&") and isinstance(node, Token):
                if node.text == "," and last_comma:
                    raise UnreadError(node)
                is_first = node.text == "," and not rows[-1] and len(rows) > 1
                if is_first or (node.text == "\n" and last_comma and rows[-1] and len(rows) == 1):
                    ends.add(",\n")
                parser.position += 1
                commas += node.text == ","
                last_comma = node.text == "," or (last_comma and node.text == "\n")
                if node.text in ";\n" and rows[-1]:
                    rows.append([])
                ends.add(node.text)
                continue
            if rows[-1] and not last_comma:
                if not node.spaced and not ends & {"|", "&"}:
                    raise UnreadError(node)
                spaces.append(node)
            rows[-1].append(parser.value())
            last_comma = False
        needs_commas = commas > len(spaces) or self._language in (C, CPP)
        if spaces and needs_commas and self._language is not MATLAB and ";" not in ends:
            # In C and Python, `1 -1` is not two entries but a difference.
            raise UnreadError(spaces[0])
        return [row for row in rows if row], commas > len(spaces), ends


def _unpadded(nodes: list[Node]) -> list[Node]:
    """Close the gap in NumPy's `0.5 +0.87j`, where every entry has both parts, with points."""
    numbers = [node.text for node in nodes if node.kind == "number"]
    is_padded = len(numbers) % 2 == 0 and all(
        "." in text and text.endswith("j") == bool(index % 2) for index, text in enumerate(numbers)
    )
    if not is_padded:
        return nodes
    return [
        node._replace(spaced=False)
        if node.text in ("+", "-") and after.text.endswith("j")
        else node
        for node, after in zip(nodes, [*nodes[1:], *nodes[-1:]], strict=True)
    ]

"""Parsing a constant expression: numbers, lists in brackets, and arithmetic on them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from golaykit_plugins.readers._code import calls, literals
from golaykit_plugins.readers._code.literals import Literal, UnreadError
from golaykit_plugins.readers._code.tokens import Group, Node, Token, spelled

_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, ".*": 2, "./": 2, "^": 3, ".^": 3, "**": 3}
_CAST = re.compile(
    r"(?:const|signed|unsigned)*(?:u?int\d*(?:_t)?|char|short|long|float|double|byte)"
)


class Parser:
    """Reads values from the nodes of one level, from left to right."""

    def __init__(self, nodes: list[Node], language: str, constants: Mapping[str, Any]) -> None:
        self._nodes, self._language, self._constants = nodes, language, constants
        self.position = 0
        # In a list without commas, `1 -1` is two entries.
        self._spaces_separate = False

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
            left = literals.arithmetic(left, mark, right)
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
        value = self.value(3)
        if node.text != "-":
            return value
        if isinstance(value, Literal):
            return literals.arithmetic(-1, node._replace(text="*"), value._replace(is_list=False))
        return -literals.as_number(value, node)

    def _operand(self, node: Node) -> Any:
        if isinstance(node, Group):
            is_cast = (
                node.text == "(" and len(node.nodes) < 4 and _CAST.fullmatch(spelled(node.nodes))
            )
            is_slice_type = node.text == "[" and not node.nodes
            if is_cast or is_slice_type:
                return self._after_type() if is_slice_type else self._signed()
            return self._list(node)
        following = self.peek()
        if node.text == "new" and following is not None:
            return self._after_type()
        if node.kind == "name" and calls.is_known(node.text):
            if following and following.text == "<":
                self.position += 3
                following = self.peek()
            if isinstance(following, Group):
                self.position += 1
                return self._call(node, following)
        if node.text in ("b", "r", "u") and following and following.kind == "string":
            node = self._take()
        assert isinstance(node, Token)
        return literals.token_value(node, self._constants)

    def _after_type(self) -> Any:
        """The braces after `new int[]` or `[]int8`."""
        while (node := self._take()).text != "{":
            if node.kind != "name" and node.text != "[":
                raise UnreadError(node)
        return self._operand(node)

    def _with_suffixes(self, value: Any) -> Any:
        while (node := self.peek()) and not node.spaced:
            following, arguments = self.peek(1), self.peek(2)
            method = following.text if node.text == "." and following else ""
            if node.text in ("'", ".'") or method == "T":
                value = calls.transposed(value, node, conjugate=node.text == "'")
                self.position += 1 + bool(method)
            elif method in ("astype", "tolist", "copy") and isinstance(arguments, Group):
                self.position += 3
            elif (
                method == "reshape" and isinstance(arguments, Group) and isinstance(value, Literal)
            ):
                shape = self._list(arguments)
                sizes = shape.values if isinstance(shape, Literal) else [shape]
                value = calls.reshaped(
                    value,
                    tuple(int(abs(s)) * (1 if s.real > 0 else -1) for s in np.ravel(sizes)),
                    "C",
                    node,
                )
                self.position += 3
            elif isinstance(node, Group) or node.text == ".":
                raise UnreadError(node)
            else:
                break
        return value

    def _call(self, function: Token, group: Group) -> Any:
        if group.text != "(":
            return calls.called(function, [self._list(group)], {})
        arguments: list[Any] = []
        keywords: dict[str, Any] = {}
        for nodes in _split(group.nodes):
            if len(nodes) > 2 and nodes[1].text == "=":
                is_type = nodes[0].text in ("dtype", "device")
                keywords[nodes[0].text] = None if is_type else self._whole(nodes[2:])
            elif not (arguments and len(nodes) == 1 and calls.is_known(nodes[0].text)):
                arguments.append(self._whole(nodes))
        return calls.called(function, arguments, keywords)

    def _whole(self, nodes: list[Node]) -> Any:
        parser = Parser(nodes, self._language, self._constants)
        value = parser.value()
        if (extra := parser.peek()) is not None:
            raise UnreadError(extra)
        return value

    def _list(self, group: Group) -> Any:
        if (signs := literals.signs_of(group, not self._language)) is not None:
            return signs
        if group.text == "(" and len(pieces := _split(group.nodes)) == 1:
            is_tuple = any(node.text == "," for node in group.nodes)
            if not is_tuple and sum(node.kind == "number" for node in group.nodes) < 4:
                return self._whole(pieces[0])
        rows, has_commas, ends = self._rows(group)
        if all(node.text == "(" or node.kind in ("mark", "newline") for node in group.nodes):
            rows = literals.with_pairs_as_complex(rows)
        is_matlab = self._language == "matlab"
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
        parser = Parser(_unpadded(group.nodes), self._language, self._constants)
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
        if spaces and commas > len(spaces) and self._language != "matlab" and ";" not in ends:
            # In C and Python, `1 -1` is not two entries but a difference.
            raise UnreadError(spaces[0])
        return [row for row in rows if row], commas > len(spaces), ends


def _split(nodes: list[Node]) -> list[list[Node]]:
    pieces: list[list[Node]] = [[]]
    for node in nodes:
        if node.text == ",":
            pieces.append([])
        elif node.text != "\n":
            pieces[-1].append(node)
    return [piece for piece in pieces if piece]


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

"""Finding the literals of a program, and accounting for the rest of it."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from golaykit import GolaykitError, Skipped, Table
from golaykit_plugins.readers._code import doubts, tokens
from golaykit_plugins.readers._code.expressions import Parser
from golaykit_plugins.readers._code.literals import CONSTANTS, Literal, UnreadError, joined
from golaykit_plugins.readers._code.targets import Target, assignment, statements
from golaykit_plugins.readers._code.tokens import Group, Node
from golaykit_plugins.readers._shared import quoted
from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._text.words import Word, quoted_row

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

# A shorter word of bits is a constant of the program, such as the code of a state.
_MIN_BITS = 8
# After these words a list is something to compare with, or to loop over.
_CONDITIONS = ("case", "in", "if", "elif", "while", "when", "range", "of")


def source_parts(text: str, suffix: str, *, square: bool) -> Parts | None:
    """The tables of a program; None if its data stand in plain rows and not in literals."""
    text = cells.plain_text(text)
    language = tokens.language_of(text, suffix)
    nodes, comments = tokens.parse(text, language)
    scan = _Scan(text.split("\n"), language, square)
    scan.block(nodes, "")
    scan.collect_entries()
    rows = doubts.plain_rows(nodes)
    has_doubts = any(part.doubtful for part in scan.skipped.values())
    has_literals = bool(scan.tables) or (has_doubts and not rows)
    is_mostly_rows = bool(rows) and 2 * sum(rows.values()) >= sum(map(_size, scan.tables))
    if not has_literals or (is_mostly_rows and not language):
        return None
    for line, count in rows.items():
        if count > 2 and line not in scan.read_lines:
            scan.skip(line, "these numbers stand outside any list", doubtful=True)
    for comment in comments:
        scan.skipped.setdefault(comment.line, Skipped(comment.line, comment.text, "a comment"))
    return sorted([*scan.tables, *scan.skipped.values()], key=lambda part: part.line or 0)


def _is_sequence(value: object) -> bool:
    return isinstance(value, Word) and value.width >= _MIN_BITS


def _size(table: Table) -> int:
    return sum(map(len, table.values)) if isinstance(table.values, tuple) else table.values.size


class _Scan:
    """Walks the statements in order. Nothing is run, so both branches of an `if` are read."""

    def __init__(self, lines: list[str], language: str, square: bool) -> None:
        self._lines, self._language, self._square = lines, language, square
        self._constants: dict[str, Any] = dict(CONSTANTS)
        self._entries: dict[str, list[tuple[str, Any, Node]]] = defaultdict(list)
        self._array_names: set[str] = set()
        self._set_in_parts: set[str] = set()
        self.tables: list[Table] = []
        self.skipped: dict[int, Skipped] = {}
        self.read_lines: set[int] = set()

    def skip(self, line: int, reason: str, *, doubtful: bool = False, name: str = "") -> None:
        known = self.skipped.get(line)
        if known is None or (doubtful and not known.doubtful):
            text = self._lines[line - 1]
            self.skipped[line] = Skipped(line, text, reason, doubtful=doubtful, name=name)

    def block(self, nodes: list[Node], owner: str) -> None:
        for statement in statements(nodes):
            found = assignment(statement)
            if found is None:
                self._expression(statement)
            elif found[1]:
                target = found[0]
                # What stands before the name may be a whole function, as in `f() {...} a = 1`.
                bodies = [node for node in statement[: -len(found[1])] if node.text == "{"]
                self._look_inside(bodies, "", False)
                name = f"{owner}.{target.name}" if owner and target.name else target.name
                self._assigned(target._replace(name=name), found[1])
            else:
                self.skip(statement[0].line, "code with no data")

    def collect_entries(self) -> None:
        """Make a sequence of `rom[0] = 1; rom[1] = -1; ...`."""
        for name, entries in self._entries.items():
            indices, first = [index for index, _, _ in entries], entries[0][2]
            counts = [[str(i) for i in range(s, s + len(entries))] for s in (0, 1)]
            is_long = len(entries) >= (2 if _is_sequence(entries[0][1]) else 4)
            if is_long and [index[1:-1] for index in indices] in counts:
                literal = joined([value for _, value, _ in entries], first)
                layout: Any = "stream" if literal.layout == "array" else literal.layout
                self.tables.append(Table(literal.values, name, first.line, layout=layout))
                for _, _, node in entries:
                    self.skipped.pop(node.line, None)
            elif is_long and all(re.fullmatch(r"[\W\d]+", index) for index in indices):
                reason = f"the entries of {name!r} are not set one by one in order"
                self.skip(first.line, reason, doubtful=True, name=name)

    def _assigned(self, target: Target, nodes: list[Node]) -> None:
        name, line = target.name, nodes[0].line
        parser = Parser(nodes, self._language, self._constants)
        try:
            value = parser.value()
            rest = nodes[parser.position :]
            if rest and not (isinstance(value, Literal) and doubts.is_note(rest)):
                value = self._concatenated(value, parser, rest)
        except UnreadError as error:
            self._constants.pop(name, None)
            is_array = name in self._array_names or name in self._set_in_parts
            if is_array and not doubts.keeps_values(name, target, nodes):
                self._changed(name, line)
            elif not self._look_inside(nodes, name, True, error.node):
                self.skip(line, "code with no literal data", name=name)
            return
        if nodes[0].kind == "string" and (digits := quoted_row(nodes[0].text[1:-1])) is not None:
            value = value if isinstance(value, Literal) else Literal(digits, "rows")
        if _is_sequence(value) and not target.subscript[1:-1].isdigit():
            value = Literal(value.bits()[None], "words")
        is_part = name in self._array_names or re.search(r"\d:\d|:end", target.subscript)
        is_entry = name in self._set_in_parts and not isinstance(value, Literal)
        if target.changes or (target.subscript and (is_part or is_entry)):
            if name in self._array_names or is_entry or isinstance(value, Literal):
                self._changed(name, line)
            self._constants.pop(name, None)
        elif isinstance(value, Literal):
            self._add(target, value, nodes)
        else:
            if target.subscript:
                self._entries[name].append((target.subscript, value, nodes[0]))
            elif name not in ("i", "j") or value == 1j:
                self._constants[name] = value
            self.skip(line, "a single number")

    def _concatenated(self, first: Any, parser: Parser, rest: list[Node]) -> Literal:
        """`x"12" & x"1D"` in VHDL, and `"0110" "1001"` in C and Python."""
        pieces = [first]
        while (node := parser.peek()) is not None:
            if node.text != "&" and node.kind != "string":
                raise UnreadError(rest[0])
            pieces.append(parser.value())
        rows = [Literal(p.bits(), "rows") if isinstance(p, Word) else p for p in pieces]
        return joined(rows, rest[0], side_by_side=True)._replace(layout="rows")

    def _changed(self, name: str, line: int) -> None:
        reason = f"this line changes {name!r}, and code is not run"
        self.skip(line, reason, doubtful=True, name=name)

    def _expression(self, nodes: list[Node]) -> None:
        """A statement that names nothing, such as a printed array, with words before it."""
        position, word, found = 0, "", False
        while position < len(nodes):
            node = nodes[position]
            if doubts.is_prose(nodes, position):
                word, position = node.text if node.kind == "name" else "", position + 1
                continue
            parser = Parser(nodes, self._language, self._constants)
            parser.position = position
            try:
                value = parser.value()
            except UnreadError as error:
                if changed := doubts.changed_in_place(nodes, self._array_names):
                    self._changed(changed, node.line)
                found |= self._look_inside(nodes[position:], "", False, error.node)
                break
            used = nodes[position : parser.position]
            if isinstance(value, Literal) and word in _CONDITIONS:
                self._look_inside(used, "", False, node)
            elif isinstance(value, Literal) and doubts.is_data_in_prose(value, used, used == nodes):
                self._add(Target("" if word == "return" else word), value, used)
                found = True
            position, word = parser.position, ""
        if not found:
            self.skip(nodes[0].line, "text or code with no data")

    def _look_inside(
        self, nodes: list[Node], name: str, is_assigned: bool, fault: Node | None = None
    ) -> bool:
        """Read the blocks and dictionaries in what is no literal; doubt what is nearly one."""
        before = len(self.tables), len(self.skipped)
        for index, node in enumerate(nodes):
            is_called = index > 0 and not node.spaced and nodes[index - 1].kind in ("name", "group")
            if isinstance(node, Group) and doubts.holds_statements(node, self._language, is_called):
                self.block(node.nodes, name if is_assigned else "")
            elif isinstance(node, Group) and len(nodes) == 1 and doubts.holds_sets(node):
                for number, item in enumerate(statements(node.nodes)):
                    self._assigned(Target(f"{name}[{number}]"), item)
            elif doubts.nearly_data(node, is_assigned, is_called):
                place = fault or node
                what = quoted(tokens.spelled([place]))
                reason = f"{what} is not understood beside these values, and code is not run"
                self.skip(place.line, reason, doubtful=True, name=name)
        return before != (len(self.tables), len(self.skipped))

    def _add(self, target: Target, literal: Literal, nodes: list[Node]) -> None:
        line, name, values = nodes[0].line, target.name + target.subscript, literal.values
        if literal.is_computed and self._square:
            raise GolaykitError(f"line {line} has arithmetic before a bracket; write the values")
        if isinstance(values, np.ndarray) and values.size == 1:
            self.skip(line, "a single number")
            return
        sizes = [
            self._constants.get(size, int(size) if size.isdigit() else 0) for size in target.sizes
        ]
        if sizes and all(isinstance(s, int) and s > 0 for s in sizes) and literal.layout == "array":
            if isinstance(values, list) or values.size != math.prod(sizes):
                reason = f"{name!r} does not have the {math.prod(sizes)} entries that it declares"
                self.skip(line, reason, doubtful=True, name=name)
                return
            values = values.reshape(sizes)
        (self._set_in_parts if target.subscript else self._array_names).add(target.name)
        self._constants.pop(name, None)
        leaves = list(tokens.leaves(nodes))
        self.read_lines.update(token.line for token in leaves)
        numbers = " ".join(token.text for token in leaves[:1000] if token.kind == "number")
        is_plain = not literal.is_computed and not any(t.text in ("/", "*") for t in leaves[:1000])
        decimals = cells.usual_decimals(numbers) if is_plain else None
        layout: Any = literal.layout
        self.tables.append(Table(values, name, line, layout=layout, decimals=decimals))

"""Finding the literals among the tokens of a program, and accounting for the rest of it."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from golaykit import GolaykitError, Table
from golaykit_plugins.readers._code import doubts, tokens
from golaykit_plugins.readers._code.constants import Constants
from golaykit_plugins.readers._code.declarations import Declarations
from golaykit_plugins.readers._code.expressions import Context, Parser
from golaykit_plugins.readers._code.findings import MIN_BITS, Findings, Use
from golaykit_plugins.readers._code.languages import CPP, NOTES, VHDL, C, Language
from golaykit_plugins.readers._code.literals import Literal, UnreadError, joined
from golaykit_plugins.readers._code.mentions import Mentions, path_of
from golaykit_plugins.readers._code.targets import Target, assignment, statements
from golaykit_plugins.readers._code.tokens import Group, Node, spelled
from golaykit_plugins.readers._code.uses import Uses, Variable
from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._text.words import Word, quoted_row

if TYPE_CHECKING:
    from golaykit import InputFile
    from golaykit_plugins.readers._shared import Parts

# After these words a list is something to compare with, or to loop over.
_CONDITIONS = ("case", "in", "if", "elif", "while", "when", "range", "of")


def token_parts(text: str, language: Language, file: InputFile, notes: list[str]) -> Parts | None:
    """The tables of a program; None if its data stand in plain rows and not in literals."""
    nodes, comments = tokens.parse(text, language)
    found = Findings(text, file)
    found.notes += notes
    scan = _Scan(nodes, language, found, file.as_written)
    if language is NOTES and cells.uses_j_for_minus_i(text):
        scan.constants.built_in["j"] = -1j
        found.notes.append(cells.J_NOTE)
    scan.block(nodes, Target())
    scan.collect_entries()
    rows = doubts.plain_rows(nodes)
    has_literals = bool(found.tables) or (found.has_doubts and not rows)
    is_mostly_rows = bool(rows) and 2 * sum(rows.values()) >= sum(map(_size, found.tables))
    if not has_literals or (is_mostly_rows and language is NOTES):
        return None
    scan.follow_the_names()
    for line, count in rows.items():
        if count > 2 and line not in found.read_lines:
            found.skip(line, "these numbers stand outside any list", doubtful=True)
    for comment in comments:
        found.comment(comment.line, comment.text)
    return found.parts()


def _is_sequence(value: object) -> bool:
    return isinstance(value, Word) and value.width >= MIN_BITS


def _size(table: Table) -> int:
    return sum(map(len, table.values)) if isinstance(table.values, tuple) else table.values.size


class _Scan:
    """Walks the statements in order. Nothing is run, so both branches of an `if` are read."""

    def __init__(
        self, nodes: list[Node], language: Language, found: Findings, as_written: bool
    ) -> None:
        self._language, self._found = language, found
        self._mentions = Mentions(nodes, language)
        self.constants = Constants(self._mentions)
        self._context = Context(language, self.constants.get, as_written)
        self._declarations = Declarations(spelled(nodes, " "), language, self._whole_number)
        self._entries: dict[str, list[tuple[Target, Any, Node]]] = defaultdict(list)
        self._literals: list[tuple[Target, Literal]] = []
        self._latest: dict[str, Literal] = {}
        self._settled: set[int] = set()

    def block(self, nodes: list[Node], owner: Target) -> None:
        for statement in statements([node for node in nodes if node.kind != "directive"]):
            self.constants.move_to(statement[0].offset)
            found = assignment(statement)
            if found is None:
                self._expression(statement)
            elif found[1]:
                target = found[0]
                # What stands before the name may be a whole function, as in `f() {...} a = 1`.
                self._look_inside(statement[: -len(found[1])], Target(), False)
                if owner.name and target.name:
                    self._settled.add(target.offset)
                    target = target._replace(
                        name=f"{owner.name}.{target.name}", offset=owner.offset
                    )
                self._assigned(target, found[1], statement)
            else:
                self._skip(statement, "code with no data")
        for node in nodes:
            if node.kind == "directive":
                self._skip([node], "a directive")

    def collect_entries(self) -> None:
        """Make a sequence of `rom[0] = 1; rom[1] = -1; ...`."""
        for name, entries in self._entries.items():
            indices, first = [target.subscript for target, _, _ in entries], entries[0][2]
            counts = [[str(i) for i in range(s, s + len(entries))] for s in (0, 1)]
            is_long = len(entries) >= (2 if _is_sequence(entries[0][1]) else 4)
            if name in self._latest or not is_long:
                continue
            if [index[1:-1] for index in indices] in counts:
                literal = joined([value for _, value, _ in entries], first)
                for target, _, node in entries:
                    self._found.take_back(node.line)
                    self._settled.add(target.offset)
                if self._is_kept(entries[0][0], literal, first.line):
                    layout = "stream" if literal.layout == "array" else literal.layout
                    lines = [node.line for _, _, node in entries]
                    self._found.add(name, literal._replace(layout=layout), lines)
                    self._literals.append((entries[0][0], literal))
            elif all(re.fullmatch(r"[\W\d]+", index) for index in indices):
                reason = f"the entries of {name!r} are not set one by one in order"
                self._found.skip(first.line, reason, doubtful=True, name=name)

    def follow_the_names(self) -> None:
        """Doubt each later mention of a sequence that is not known to only read it."""
        uses, words = Uses(self._mentions, self._settled), set(self._language.constants.split())
        for target, literal in self._literals:
            if (place := self._mentions.at.get(target.offset)) is None:
                continue
            path = path_of(re.split(r"[\[({ ]", target.name)[0], self._language)
            axes = 2 if isinstance(literal.values, list) else literal.values.ndim
            axes += bool(target.subscript) - (literal.layout == "words")
            declared = set(re.findall(r"\w+", target.declaration.lower()))
            is_constant = bool(words & declared) and "mut" not in declared
            for use in uses.doubts(Variable(path, axes, place, is_constant)):
                self._found.used(target.name, use)

    def _skip(self, nodes: list[Node], reason: str, name: str = "") -> None:
        self._found.skip(nodes[0].line, reason, name=name, own=spelled(nodes[:40], " "))

    def _whole_number(self, text: str) -> int | None:
        with suppress(UnreadError, GolaykitError, IndexError):
            value = Parser(tokens.parse(text, NOTES)[0], self._context).whole()
            return value if isinstance(value, int) else None
        return None

    def _assigned(self, target: Target, nodes: list[Node], statement: list[Node]) -> None:
        if self._language in (C, CPP) and target.subscript and nodes[0].text == "{":
            # It is declared, as the second in `int a[] = {..}, b[] = {..}`.
            sizes = tuple(re.findall(r"\[([^\]]*)\]", target.subscript))
            target = target._replace(subscript="", sizes=sizes)
        name, parser = target.name, Parser(nodes, self._context)
        self.constants.move_to(max(target.offset, statement[0].offset))
        try:
            value = parser.value()
            rest = nodes[parser.position :]
            if rest and not (isinstance(value, Literal) and doubts.is_note(rest, self._language)):
                value = self._concatenated(value, parser, rest)
        except UnreadError as error:
            if self._keeps_values(target, nodes):
                self._settled.add(target.offset)
            if self._context.as_written and (inner := self._only_list(nodes)):
                self._add(target, *inner)
            elif not self._look_inside(nodes, target, True, error):
                self._skip(statement, "code with no literal data", name)
            return
        if nodes[0].kind == "string" and (digits := quoted_row(nodes[0].text[1:-1])) is not None:
            value = value if isinstance(value, Literal) else Literal(digits, "rows")
        if _is_sequence(value) and not target.subscript[1:-1].isdigit():
            value = Literal.of_word(value)
        is_part = name in self._latest or re.search(r"\d:\d|:end", target.subscript)
        if not isinstance(value, Literal):
            if target.subscript and not target.changes:
                self._entries[name].append((target, value, nodes[0]))
            elif not target.changes:
                self.constants.define(target.offset, value)
            self._skip(statement, "a single number")
        elif target.changes or (target.subscript and is_part):
            self._found.used(name, Use(nodes[0].line, True))
        else:
            self._add(target, value, nodes)

    def _keeps_values(self, target: Target, nodes: list[Node]) -> bool:
        """Whether an assignment such as `a = a(:)` or `a = double(a)` leaves a literal as it is."""
        name, text = target.name, spelled(nodes)
        if name not in self._latest or target.subscript or target.changes:
            return False
        literal = self._latest[name]
        if pick := re.fullmatch(rf"{re.escape(name)}\((?:\w+,:|(:),\w+)\)\.?'?", text):
            # One whole row or column is picked, along the longer axis.
            shape = np.shape(literal.values) if isinstance(literal.values, np.ndarray) else ()
            return len(shape) == 2 and (shape[0] > shape[1]) == bool(pick[1])
        context = self._context._replace(constant=lambda w: literal if w == name else None)
        with suppress(UnreadError):
            again, _ = tokens.parse(text.replace("(:)", ""), NOTES)
            return bool(again) and literal.equals(Parser(again, context).whole())
        return False

    def _only_list(self, nodes: list[Node]) -> tuple[Literal, list[Node]] | None:
        """The one list of symbols in an expression, whatever stands around it."""
        groups = [n for n in nodes if isinstance(n, Group) and doubts.nearly_data(n, True)]
        if len(groups) != 1 or doubts.holds_statements(groups[0], self._language, True):
            return None
        with suppress(UnreadError):
            if isinstance(value := Parser([*groups], self._context).whole(), Literal):
                return value, [*groups]
        return self._only_list(groups[0].nodes) if groups[0].text == "(" else None

    def _concatenated(self, first: Any, parser: Parser, rest: list[Node]) -> Literal:
        """`x"12" & x"1D"` in VHDL, and `"0110" "1001"` in C and Python."""
        pieces = [first]
        while (node := parser.peek()) is not None:
            if node.kind != "string" and (node.text != "&" or self._language is not VHDL):
                raise UnreadError(rest[0])
            pieces.append(parser.value())
        rows = [Literal(p.bits(), "rows") if isinstance(p, Word) else p for p in pieces]
        return joined(rows, rest[0], side_by_side=True)._replace(layout="rows")

    def _expression(self, nodes: list[Node]) -> None:
        """A statement that names nothing, such as a printed array, with words before it."""
        position, word, found = 0, Target(), False
        while position < len(nodes):
            node = nodes[position]
            if doubts.is_prose(nodes, position):
                word = Target(node.text, offset=node.offset) if node.kind == "name" else Target()
                position += 1
                continue
            parser = Parser(nodes, self._context)
            parser.position = position
            try:
                value = parser.value()
            except UnreadError as error:
                found |= self._look_inside(nodes[position:], Target(), False, error)
                break
            used = nodes[position : parser.position]
            if isinstance(value, Literal) and word.name in _CONDITIONS:
                self._look_inside(used, Target(), False, UnreadError(node))
            elif isinstance(value, Literal) and doubts.is_data_in_prose(value, used, used == nodes):
                self._add(Target() if word.name == "return" else word, value, used)
                found = True
            position, word = parser.position, Target()
        if not found:
            self._skip(nodes, "text or code with no data")

    def _look_inside(
        self, nodes: list[Node], target: Target, is_assigned: bool, fault: UnreadError | None = None
    ) -> bool:
        """Read the blocks and dictionaries in what is no literal; doubt what is nearly one."""
        before = self._found.count
        for index, node in enumerate(nodes):
            is_called = index > 0 and not node.spaced and nodes[index - 1].kind in ("name", "group")
            if isinstance(node, Group) and doubts.holds_statements(node, self._language, is_called):
                self.block(node.nodes, target if is_assigned else Target())
            elif isinstance(node, Group) and len(nodes) == 1 and doubts.holds_sets(node):
                for number, item in enumerate(statements(node.nodes)):
                    self._assigned(target._replace(name=f"{target.name}[{number}]"), item, item)
            elif doubts.nearly_data(node, is_assigned, is_called):
                place = fault.node if fault else node
                self._found.not_understood(place.line, spelled([place]), fault, target.name)
        return before != self._found.count

    def _is_kept(self, target: Target, literal: Literal, line: int) -> bool:
        """Whether the declared type keeps the values. If not, the line is a doubt."""
        word = target.name.rpartition(".")[2]
        if self._context.as_written or self._declarations.keeps(word, target.declaration, literal):
            return True
        reason = f"the declared type or width of {target.name!r} does not fit its values"
        self._found.skip(line, reason, doubtful=True, name=target.name)
        return False

    def _add(self, target: Target, literal: Literal, nodes: list[Node]) -> None:
        line, name, values = nodes[0].line, target.name + target.subscript, literal.values
        if isinstance(values, np.ndarray) and values.size == 1:
            self._skip(nodes, "a single number")
            return
        sizes = [self._whole_number(size) or 0 for size in target.sizes]
        if sizes and min(sizes) > 0 and literal.layout == "array":
            if isinstance(values, np.ndarray) and values.size == math.prod(sizes):
                literal = literal._replace(values=values.reshape(sizes))
            elif not self._context.as_written:
                reason = f"{name!r} does not have the {math.prod(sizes)} entries that it declares"
                self._found.skip(line, reason, doubtful=True, name=name)
                return
        # Even so it is a table: a doubt about what turns out to be no sequence does not count.
        self._is_kept(target, literal, line)
        if not target.subscript:
            self._latest[target.name] = literal
        self._literals.append((target, literal))
        self._settled.add(target.offset)
        leaves = list(tokens.leaves(nodes))
        numbers = " ".join(token.text for token in leaves[:1000] if token.kind == "number")
        is_plain = not literal.is_computed and not any(t.text in ("/", "*") for t in leaves[:1000])
        decimals = cells.usual_decimals(numbers) if is_plain else None
        self._found.add(name, literal, {line, *(token.line for token in leaves)}, decimals)

"""Finding the literals of a Python program, and accounting for the rest of it."""

from __future__ import annotations

import ast
import re
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from golaykit_plugins.readers._code import doubts, tokens
from golaykit_plugins.readers._code.findings import MIN_BITS, Findings
from golaykit_plugins.readers._code.languages import PYTHON
from golaykit_plugins.readers._code.literals import Literal, UnreadError, joined
from golaykit_plugins.readers._python.names import Names
from golaykit_plugins.readers._python.uses import Held, Uses
from golaykit_plugins.readers._python.values import Values
from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._text.words import Word, quoted_row

if TYPE_CHECKING:
    from golaykit import InputFile
    from golaykit_plugins.readers._shared import Parts

# These only keep or store the lists that they are given under names.
_HOLDERS = re.compile(r"(?:.*\.)?(?:dict|SimpleNamespace|DataFrame|savez\w*|savemat|dumps?)")
# So many entries that are set one by one are a sequence.
_FEWEST_ENTRIES = 4


def parsed(text: str) -> ast.Module | None:
    """The tree of a program, or None if it is not Python 3."""
    with warnings.catch_warnings(), suppress(SyntaxError, ValueError, MemoryError):
        warnings.simplefilter("ignore")
        return ast.parse(text)
    return None


def python_parts(module: ast.Module, text: str, file: InputFile) -> Parts | None:
    """The tables of a program; None if it has nothing like a literal."""
    found = Findings(text, file)
    scan = _Scan(module, text, found, file.as_written)
    for node in ast.walk(module):
        if isinstance(node, ast.stmt):
            scan.statement(node)
    scan.collect_entries()
    if not (found.tables or found.has_doubts):
        return None
    scan.follow_the_names()
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("#"):
            found.comment(number, line)
    return found.parts()


class _Holder(NamedTuple):
    """What a value is given to."""

    name: str = ""
    origin: ast.AST | None = None
    """The variable, or the `return`."""
    keys: tuple[object, ...] = ()

    def at(self, key: object, shown: str) -> _Holder:
        return _Holder((self.name + shown).lstrip("."), self.origin, (*self.keys, key))


class _Scan:
    """Nothing is run, so both branches of an `if` are read."""

    def __init__(self, module: ast.Module, text: str, found: Findings, as_written: bool) -> None:
        self._names, self._found, self._as_written = Names(module), found, as_written
        self._values = Values(text, self._names, as_written=as_written)
        self._literals: list[tuple[_Holder, Literal]] = []
        self._others: list[tuple[ast.expr, ast.expr]] = []
        self._settled: set[ast.AST] = set()

    def statement(self, node: ast.stmt) -> None:
        before = len(self._found.tables)
        match node:
            case ast.Assign():
                self._assigned(node.targets[-1], node.value, node.targets[:-1])
            case ast.AnnAssign(value=ast.expr() as value):
                self._assigned(node.target, value, [])
            case ast.Expr(value=ast.Constant(value=str())):
                self._found.comment(node.lineno, self._values.text_of(node))
            case ast.Return(value=ast.expr() as value):
                self._given(_Holder(origin=node), value, is_assigned=False)
            case ast.Expr():
                self._given(_Holder(), node.value, is_assigned=False)
            case ast.FunctionDef():
                defaults = zip(node.args.args[::-1], node.args.defaults[::-1], strict=False)
                for parameter, value in [*defaults][::-1]:
                    self._given(_Holder(parameter.arg, parameter), value)
            case _:
                for child in ast.iter_child_nodes(node):
                    if isinstance(child, ast.expr):
                        self._doubt(_Holder(), child, None, isinstance(node, ast.AugAssign))
        if len(self._found.tables) == before:
            self._found.skip(node.lineno, "code with no literal data", own=ast.unparse(node)[:80])

    def _assigned(self, target: ast.expr, value: ast.expr, others: list[ast.expr]) -> None:
        are_lists = (
            isinstance(target, ast.Tuple | ast.List),
            isinstance(value, ast.Tuple | ast.List),
        )
        parts, items = getattr(target, "elts", ()), getattr(value, "elts", ())
        if all(are_lists) and len(parts) == len(items) and not others:
            for part, item in zip(parts, items, strict=True):
                self._assigned(part, item, [])
            return
        count = len(self._literals)
        self._given(self._holder(target), value)
        added = self._literals[count:]
        if not added:
            self._others.append((target, value))
        # In `a = b = [...]` both names lead to the literal, and so does each in `a, b = pair`.
        for other in [*others, *parts] if added else ():
            origin = self._holder(other).origin
            self._literals += [(holder._replace(origin=origin), one) for holder, one in added]
            self._settled.add(other)
        is_part = isinstance(target, ast.Subscript) and not _is_key(target.slice)
        if added and not is_part:
            self._settled.add(target)

    def _holder(self, target: ast.expr) -> _Holder:
        if isinstance(target, ast.Subscript):
            key = ast.literal_eval(target.slice) if _is_key(target.slice) else None
            shown = f".{key}" if isinstance(key, str) else f"[{ast.unparse(target.slice)}]"
            return self._holder(target.value).at(key, shown.replace("(", "").replace(")", ""))
        is_named = isinstance(target, ast.Name | ast.Attribute)
        return _Holder(ast.unparse(target).removeprefix("self."), target) if is_named else _Holder()

    def _given(self, holder: _Holder, node: ast.expr, *, is_assigned: bool = True) -> None:
        try:
            value = self._values.of(node)
        except UnreadError as error:
            if not self._look_inside(holder, node):
                self._doubt(holder, node, error, is_assigned)
            return
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            digits = None if isinstance(value, Literal) else quoted_row(node.value)
            value = value if digits is None else Literal(digits, "rows")
        if isinstance(value, Word) and value.width >= MIN_BITS:
            value = Literal.of_word(value)
        # A short list with no name is a size or a range.
        if isinstance(value, Literal) and sum(map(np.size, value.values)) > (
            1 if holder.name else 3
        ):
            self._add(holder, value, node)

    def _look_inside(self, holder: _Holder, node: ast.expr) -> bool:
        """Read the entries of a dictionary, or of a list of sets, one by one."""
        if isinstance(node, ast.Dict):
            for key, value in zip(node.keys, node.values, strict=True):
                known = ast.literal_eval(key) if key and _is_key(key) else None
                self._given(holder.at(known, f".{known}"), value)
        elif isinstance(node, ast.List | ast.Tuple) and node.elts and all(map(_is_set, node.elts)):
            for number, item in enumerate(node.elts):
                self._given(holder.at(number, f"[{number}]"), item)
        elif isinstance(node, ast.Call) and self._is_holder(node.func):
            for argument in node.args:
                self._given(holder, argument, is_assigned=False)
            for keyword in node.keywords:
                self._given(holder.at(keyword.arg, f".{keyword.arg}"), keyword.value)
        else:
            return False
        return True

    def _is_holder(self, callee: ast.expr) -> bool:
        """Whether it is a function such as `dict`, or a class of the program with no methods."""
        places = self._names.places(callee.id, callee) if isinstance(callee, ast.Name) else []
        if places and isinstance(places[0], ast.ClassDef):
            return not any(isinstance(item, ast.FunctionDef) for item in places[0].body)
        return bool(_HOLDERS.fullmatch(self._names.library_name(callee) or ""))

    def _doubt(
        self, holder: _Holder, node: ast.expr, error: UnreadError | None, is_assigned: bool
    ) -> None:
        """Doubt an expression that is no literal, but nearly one."""
        lists = [n for n in ast.walk(node) if isinstance(n, ast.List) and len(n.elts) > 2]
        if self._as_written and lists and all(n in set(ast.walk(lists[0])) for n in lists):
            with suppress(UnreadError):
                return self._add(holder, self._values.of(lists[0]), lists[0])
        nodes, _ = tokens.parse(ast.unparse(node), PYTHON)
        for index, inner in enumerate(nodes):
            is_called = (
                index > 0 and not inner.spaced and nodes[index - 1].kind in ("name", "group")
            )
            if doubts.nearly_data(inner, is_assigned, is_called):
                line = error.node.line if error else node.lineno
                text = error.node.text if error else self._values.text_of(node)
                self._found.not_understood(line, text, error, holder.name)
        return None

    def _add(self, holder: _Holder, literal: Literal, node: ast.expr) -> None:
        floats = (n for n in ast.walk(node) if isinstance(n, ast.Constant))
        text = " ".join(self._values.text_of(n) for n, _ in zip(floats, range(1000), strict=False))
        is_plain = not literal.is_computed and not re.search("[*/]", self._values.text_of(node))
        lines = range(node.lineno, (node.end_lineno or node.lineno) + 1)
        self._found.add(
            holder.name, literal, lines, cells.usual_decimals(text) if is_plain else None
        )
        # Nothing can change a string or a word but a new value for its name.
        is_text = isinstance(node, ast.Constant)
        self._literals.append((holder, literal._replace(layout="text") if is_text else literal))

    def collect_entries(self) -> None:
        """Make a sequence of `a[0] = 1; a[1] = -1; ...`."""
        entries: dict[str, list[tuple[ast.Subscript, Any]]] = {}
        for target, node in self._others:
            if isinstance(target, ast.Subscript) and isinstance(target.slice, ast.Constant):
                with suppress(UnreadError):
                    value = self._values.of(node)
                    entries.setdefault(ast.unparse(target.value), []).append((target, value))
        taken = {holder.name for holder, _ in self._literals}
        for name, some in entries.items():
            in_order = [ast.unparse(t.slice) for t, _ in some] == [*map(str, range(len(some)))]
            if name not in taken and in_order and len(some) >= _FEWEST_ENTRIES:
                first = some[0][0]
                literal = joined([value for _, value in some], tokens.Token("", name, 0, False))
                self._found.add(name, literal, [target.lineno for target, _ in some])
                self._literals.append((self._holder(first.value), literal))
                self._settled |= {target for target, _ in some}

    def follow_the_names(self) -> None:
        """Doubt each later mention of a sequence that is not known to only read it."""
        for holder, literal in self._literals:
            self._settled |= {
                target
                for target, node in self._others
                if self._holder(target).name == holder.name and self._keeps(target, node, literal)
            }
        uses = Uses(self._names, self._settled)
        for holder, literal in self._literals:
            axes = 2 if isinstance(literal.values, list) else literal.values.ndim
            is_list = literal.is_list and not self._is_rebound(holder)
            held = Held(0 if literal.layout == "text" else axes, is_list, holder.keys)
            for use in uses.doubts(holder.origin, held) if holder.origin else ():
                self._found.used(holder.name, use)

    def _is_rebound(self, holder: _Holder) -> bool:
        """Whether a list may have become an array, as in `a = np.array(a)`."""
        return any(self._holder(target).name == holder.name for target, _ in self._others)

    def _keeps(self, target: ast.expr, node: ast.expr, literal: Literal) -> bool:
        """Whether an assignment such as `a = np.array(a)` leaves a literal as it is."""
        self._values.known = {ast.unparse(target): literal}
        try:
            return literal.equals(self._values.of(node))
        except UnreadError:
            return False
        finally:
            self._values.known = {}


def _is_key(index: ast.expr) -> bool:
    return isinstance(index, ast.Constant)


def _is_set(node: ast.expr) -> bool:
    """Whether an entry of a list is itself a dictionary, or a list of lists or of texts."""
    inner = (ast.List, ast.Tuple, ast.Dict, ast.Call)
    return isinstance(node, ast.Dict) or any(
        isinstance(item, inner) or (isinstance(item, ast.Constant) and isinstance(item.value, str))
        for item in getattr(node, "elts", ())
    )

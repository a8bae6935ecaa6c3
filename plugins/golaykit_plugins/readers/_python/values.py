"""The value of a constant expression in Python. Only what is listed here is understood."""

from __future__ import annotations

import ast
from typing import Any

import numpy as np

from golaykit_plugins.readers._code import calls, literals
from golaykit_plugins.readers._code.literals import Literal, UnreadError
from golaykit_plugins.readers._code.tokens import Token
from golaykit_plugins.readers._code.types import Type, type_of
from golaykit_plugins.readers._python.names import Names, binds, position
from golaykit_plugins.readers._text import words

_MARKS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_OTHER_MARKS = {ast.BitXor: "^", ast.Mod: "%", ast.FloorDiv: "//", ast.BitAnd: "&", ast.BitOr: "|"}


class Values:
    """Works out expressions. `known` are arrays by name, for `a = np.array(a)`."""

    def __init__(self, text: str, names: Names, *, as_written: bool) -> None:
        self._lines = [line.encode() for line in text.split("\n")]
        self._names, self._as_written = names, as_written
        self.known: dict[str, Literal] = {}

    def text_of(self, node: Any) -> str:
        """The text of a node, as far as its first line."""
        end = node.end_col_offset if node.end_lineno == node.lineno else None
        return self._lines[node.lineno - 1][node.col_offset : end].decode(errors="replace")

    def _at(self, node: Any, text: str = "") -> Token:
        return Token("mark", text or self.text_of(node)[:100], node.lineno, False)

    def of(self, node: ast.expr) -> Any:
        """A number, a `Word` or a `Literal`."""
        match node:
            case ast.Constant(value=str(text)):
                return literals.token_value(
                    self._at(node, f'"{text}"')._replace(kind="string"), str
                )
            case ast.Constant(value=int() | float() | complex() as number):
                is_word = type(number) is int and self.text_of(node)[:2].lower() in ("0x", "0b")
                if (
                    word := words.word_of_bits(self.text_of(node)) if is_word else None
                ) is not None:
                    return word
                if abs(number) < 2**63:
                    return number
            case ast.UnaryOp(op=ast.UAdd()):
                return self.of(node.operand)
            case ast.UnaryOp(op=ast.USub()):
                value = self.of(node.operand)
                if isinstance(value, int | float | complex):
                    return -value
                return literals.arithmetic(-1, self._at(node, "*"), value)
            case ast.BinOp():
                return self._arithmetic(node)
            case ast.List() | ast.Tuple():
                items = [self._entry(item) for item in node.elts]
                return literals.joined(items, self._at(node, "[]"))._replace(is_list=True)
            case ast.Call():
                return self._call(node)
            case ast.Attribute(attr="T"):
                return calls.transposed(self.of(node.value), self._at(node))
            case ast.Name() | ast.Attribute():
                return self._constant(node)
        raise UnreadError(self._at(node))

    def _entry(self, node: ast.expr) -> Any:
        """An entry of a list. `1 -1` in it is more likely a missing comma than a difference."""
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
            sides = self.of(node.left), self.of(node.right)
            if all(isinstance(side, int | float) for side in sides):
                raise UnreadError(self._at(node, _MARKS[type(node.op)]))
        return self.of(node)

    def _arithmetic(self, node: ast.BinOp) -> Any:
        if isinstance(node.op, ast.BitXor):
            left, right = self.of(node.left), self.of(node.right)
            if isinstance(left, int) and isinstance(right, int):
                return left ^ right
        if type(node.op) not in _MARKS:
            raise UnreadError(self._at(node, _OTHER_MARKS.get(type(node.op), "")))
        mark, sides = (
            self._at(node, _MARKS[type(node.op)]),
            [self.of(node.left), self.of(node.right)],
        )
        if mark.text in ("/", "*") and any(isinstance(side, float | complex) for side in sides):
            sides = [s._replace(kind=None) if isinstance(s, Literal) else s for s in sides]
        if mark.text == "**":
            # NumPy raises each entry of a table, where MATLAB's `^` would not.
            mark = mark._replace(text=".^")
        return literals.arithmetic(sides[0], mark, sides[1])

    def _constant(self, node: ast.Name | ast.Attribute) -> Any:
        """A name, if the assignment that gave it its value is beyond doubt."""
        if ast.unparse(node) in self.known:
            return self.known[ast.unparse(node)]
        if (self._names.library_name(node) or "").rpartition(".")[2] == "pi":
            return np.pi
        places = self._names.places(node.id, node) if isinstance(node, ast.Name) else []
        bound = [place for place in places if binds(place)]
        earlier = [place for place in bound if position(place) < position(node)]
        if earlier and (value := self._assigned_to(earlier[-1])) is not None:
            statement = next(
                a for a in self._names.ancestors(earlier[-1]) if isinstance(a, ast.stmt)
            )
            is_straight = self._names.parent[statement] in self._names.ancestors(node)
            is_plain = isinstance(self._names.parent[statement], ast.Module | ast.FunctionDef)
            is_before = statement not in self._names.ancestors(node)
            is_sure = is_before and (len(bound) == 1 or (is_straight and is_plain))
            if is_sure and not isinstance(value, ast.List | ast.Tuple):
                number = self.of(value)
                if not isinstance(number, Literal):
                    return number
        raise UnreadError(self._at(node))

    def _assigned_to(self, name: ast.AST) -> ast.expr | None:
        parent = self._names.parent[name]
        if isinstance(parent, ast.Assign | ast.AnnAssign):
            return parent.value
        values = getattr(self._names.parent.get(parent), "value", None)
        if isinstance(parent, ast.Tuple) and isinstance(values, ast.Tuple):
            pairs = zip(parent.elts, values.elts, strict=False)
            is_even = len(parent.elts) == len(values.elts)
            return next(value for target, value in pairs if target is name) if is_even else None
        return None

    def _type(self, node: ast.expr) -> Type | None:
        if self._as_written:
            return None
        name = node.value if isinstance(node, ast.Constant) else self._names.library_name(node)
        # In NumPy's short names, `i1` counts bytes.
        short = {"i1": "int8", "i2": "int16", "i4": "int32", "i8": "int64", "u8": "uint64"}
        kind = type_of([short.get(name, name)], "python") if isinstance(name, str) else None
        if kind is None:
            raise UnreadError(self._at(node))
        return kind

    def _call(self, node: ast.Call) -> Any:
        name, at = self._names.library_name(node.func), self._at(node.func)
        if isinstance(node.func, ast.Attribute) and name is not None and name.startswith("."):
            return self._method(node, node.func)
        if not name or not calls.is_known(name) or any(k.arg is None for k in node.keywords):
            raise UnreadError(at)
        types = [k.value for k in node.keywords if k.arg == "dtype"]
        arguments = node.args
        if calls.short_name(name) in ("array", "asarray") and len(arguments) == 2:
            arguments, types = arguments[:1], arguments[1:]
        kind = self._type(types[0]) if types else None
        kind = kind or (None if self._as_written else type_of([name], "python"))
        keywords = dict.fromkeys(str(keyword.arg) for keyword in node.keywords)
        if set(keywords) - {"dtype", "device", "copy"}:
            raise UnreadError(at)
        at = at._replace(text=self.text_of(types[0])) if types else at
        values = [self.of(argument) for argument in arguments]
        return literals.cast(calls.called(at._replace(text=name), values, {}, None), kind, at)

    def _method(self, node: ast.Call, method: ast.Attribute) -> Any:
        value, at = self.of(method.value), self._at(node, method.attr)
        if not isinstance(value, Literal) or node.keywords:
            raise UnreadError(at)
        match method.attr, node.args:
            case "astype", [kind]:
                return literals.cast(value, self._type(kind), self._at(kind))
            case "float" | "double", []:
                return literals.cast(value, type_of([method.attr]), at)
            case "tolist" | "copy", []:
                return value._replace(is_list=value.is_list or method.attr == "tolist")
            case "reshape", [_, *_]:
                sizes = [getattr(size, "values", size) for size in map(self.of, node.args)]
                return calls.reshaped(value, tuple(int(s.real) for s in np.hstack(sizes)), "C", at)
        raise UnreadError(at)

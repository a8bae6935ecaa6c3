"""What a Python program does with a sequence. A mention must be known to only read it."""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from golaykit_plugins.readers._code import harmless
from golaykit_plugins.readers._code.findings import Use
from golaykit_plugins.readers._python.names import Function, Names, binds, position

_READING_MODULES = re.compile(
    r"(?:matplotlib|pylab|seaborn|logging|golaykit|math|cmath|signal)\."
    r"|(?:numpy|scipy)\.(?:fft|fftpack|linalg|signal|testing)\."
)
# These give the elements of their arguments again, in a new container.
_REPACKING = ("list", "tuple", "set", "sorted", "reversed", "iter", "chain", "dict", "copy")
_CHANGING_METHODS = ("append", "extend", "insert", "pop", "remove", "reverse", "sort", "fill")
_PAIRING = ("zip", "enumerate", "product", "combinations")
_BY_NAME = ("exec", "eval", "globals", "locals", "vars", "setattr", "getattr")
_READING_PARENTS = (
    *(ast.UnaryOp, ast.Compare, ast.FormattedValue, ast.Slice, ast.Expr, ast.Assert),
    *(ast.If, ast.While, ast.AugAssign, ast.BinOp),
)
# A program wraps its data in fewer containers than this.
_MOST_WRAPS = 8


class Held(NamedTuple):
    """How a value holds a sequence."""

    axes: int
    """So many subscripts of the sequence give a symbol."""
    is_list: bool
    """Whether a slice of it is a copy."""
    keys: tuple[object, ...] = ()
    """The keys or attributes that lead to it, in the variable that its literal is a part of."""
    wraps: int = 0
    """The containers that the program put around it."""

    def element(self) -> Held:
        if self.wraps:
            return self._replace(wraps=self.wraps - 1)
        return self._replace(keys=self.keys[1:], axes=self.axes - (not self.keys))

    def wrapped(self, count: int = 1) -> Held:
        return self._replace(wraps=self.wraps + count)


class Uses:
    """Follows sequences through a module. `settled` are the targets that get a literal."""

    def __init__(self, names: Names, settled: Collection[ast.AST]) -> None:
        self._names, self._settled = names, settled
        self._seen: set[tuple[ast.AST, Held]] = set()

    def doubts(self, origin: ast.AST, held: Held) -> Iterator[Use]:
        """Each place that changes what `origin` gets or returns, or might."""
        self._seen = set()
        if isinstance(origin, ast.Return):
            yield from self._returned(origin, held)
            return
        for place in self._places(origin):
            if place in self._settled or not self._names.runs_later(place, origin):
                continue
            context = getattr(place, "ctx", None)
            if isinstance(context, ast.Load):
                yield from self._follow(place, held)
            elif not isinstance(context, ast.Del):
                yield _use(place, changes=True)
        name = re.compile(rf"\b{re.escape(ast.unparse(origin).rpartition('.')[2])}\b")
        for string in self._names.strings:
            parent = self._names.parent[string]
            call = parent.value if isinstance(parent, ast.Subscript) else parent
            is_by_name = isinstance(call, ast.Call) and ast.unparse(call.func) in _BY_NAME
            if is_by_name and name.search(str(string.value)):
                yield _use(string)

    def _places(self, target: ast.AST) -> list[Any]:
        if isinstance(target, ast.Attribute):
            return self._names.attributes[target.attr]
        name = target.arg if isinstance(target, ast.arg) else getattr(target, "id", "")
        is_member = isinstance(self._names.scope_of(name, target), ast.ClassDef)
        return [*self._names.places(name, target), *self._names.attributes[name] * is_member]

    def _until_rebound(self, target: ast.AST) -> Iterator[Any]:
        """The mentions of a name, up to a later statement that always gives it another value."""
        last = math.inf
        for place in self._places(target):
            statement = self._names.parent[place]
            is_later = isinstance(place, ast.Name) and position(place) > position(target)
            if is_later and isinstance(statement, ast.Assign) and place in statement.targets:
                is_always = self._names.parent[statement] is self._names.scope_of(place.id, place)
                last = min(last, getattr(statement, "end_lineno", last)) if is_always else last
            if place.lineno <= last:
                yield place

    def _bound(self, target: ast.AST, held: Held) -> Iterator[Use]:
        """The doubts about a name that the sequence, or a holder of it, is also given."""
        if held.axes <= 0:
            return
        if isinstance(target, ast.Tuple | ast.List):
            for part in target.elts:
                yield from self._bound(part, held.element())
        elif isinstance(target, ast.Subscript | ast.Starred):
            yield from self._bound(target.value, held.wrapped())
        elif not isinstance(target, ast.Name | ast.Attribute | ast.arg):
            yield _use(target)
        else:
            for place in self._until_rebound(target):
                if isinstance(getattr(place, "ctx", None), ast.Load):
                    yield from self._follow(place, held)
                elif isinstance(self._names.parent[place], ast.AugAssign) and not held.wraps:
                    yield _use(place, changes=True)

    def _follow(self, node: Any, held: Held) -> Iterator[Use]:
        """The doubts about an expression whose value is the sequence, or holds it."""
        if held.axes <= 0 or (node, held) in self._seen:
            return
        self._seen.add((node, held))
        parent = self._names.parent[node]
        match parent:
            case _ if held.wraps > _MOST_WRAPS:
                yield _use(node)
            case ast.Subscript():
                yield from self._subscript(parent, held) if parent.value is node else ()
            case ast.Attribute():
                yield from self._member(parent, held)
            case ast.Call() if node is not parent.func:
                yield from self._argument(parent, parent.args.index(node), held)
            case ast.keyword() if isinstance(call := self._names.parent[parent], ast.Call):
                yield from self._argument(call, parent.arg or "out", held)
            case ast.List() | ast.Tuple() | ast.Set() | ast.Dict():
                yield from self._follow(parent, held.wrapped())
            case ast.ListComp() | ast.GeneratorExp() | ast.SetComp() | ast.DictComp():
                yield from self._follow(parent, held.wrapped())
            case ast.Starred():
                yield from self._follow(parent, held.element())
            case ast.BoolOp() | ast.IfExp():
                yield from self._follow(parent, held)
            case ast.For() | ast.comprehension():
                yield from self._bound(parent.target, held.element()) if node is parent.iter else ()
            case ast.Assign():
                for target in parent.targets:
                    yield from self._bound(target, held)
            case ast.AnnAssign() | ast.NamedExpr():
                yield from self._bound(parent.target, held)
                yield from self._follow(parent, held) if isinstance(parent, ast.expr) else ()
            case ast.arguments():
                for parameter in [*parent.args, *parent.kwonlyargs]:
                    yield from self._bound(parameter, held)
            case ast.Return() | ast.Lambda():
                yield from self._returned(node, held)
            case ast.BinOp() if held.wraps or (held.is_list and held.axes > 1):
                # `[a] + [b]` holds the very same sequences.
                yield from self._follow(parent, held.element().wrapped())
            case _ if not isinstance(parent, _READING_PARENTS):
                yield _use(node)

    def _subscript(self, node: ast.Subscript, held: Held) -> Iterator[Use]:
        index = node.slice
        is_own_key = held.keys and not held.wraps and isinstance(index, ast.Constant)
        if node in self._settled or (is_own_key and ast.literal_eval(index) != held.keys[0]):
            return
        if not isinstance(node.ctx, ast.Load):
            is_in_place = isinstance(self._names.parent[node], ast.AugAssign)
            if held.wraps <= is_in_place:
                yield _use(node, changes=True)
            return
        for part in index.elts if isinstance(index, ast.Tuple) else [index]:
            keeps_axis = isinstance(part, ast.Slice) or ast.unparse(part) in ("None", "...")
            if not keeps_axis and "newaxis" not in ast.unparse(part):
                held = held.element()
            elif held.is_list and not held.wraps:
                held = held.element().wrapped()
        yield from self._follow(node, held)

    def _member(self, node: ast.Attribute, held: Held) -> Iterator[Use]:
        parent, name = self._names.parent[node], node.attr.lower()
        call = parent if isinstance(parent, ast.Call) and parent.func is node else None
        is_container = bool(held.wraps or held.keys)
        if is_container and call is None:
            is_ours = held.wraps or node.attr == held.keys[0]
            if is_ours and isinstance(node.ctx, ast.Load):
                yield from self._follow(node, held.element())
            elif is_ours and not held.wraps and node not in self._settled:
                yield _use(node, changes=True)
        elif not isinstance(node.ctx, ast.Load):
            yield _use(node, changes=True)
        elif is_container and name in ("get", "values", "items", "keys"):
            wraps = {"get": 0, "values": 1, "items": 2}.get(name)
            yield from (
                self._follow(call, held.element().wrapped(wraps)) if wraps is not None else ()
            )
        elif held.wraps and name in ("append", "extend", "insert", "update"):
            return
        elif name in harmless.VIEWS:
            yield from self._follow(call or node, held._replace(axes=held.axes + 1, is_list=False))
        elif name not in harmless.MEMBERS or (call and any(k.arg == "copy" for k in call.keywords)):
            yield _use(node, changes=name in _CHANGING_METHODS)
        elif name == "copy" and call and (held.is_list or is_container):
            yield from self._follow(call, held.element().wrapped())

    def _argument(self, call: ast.Call, where: int | str, held: Held) -> Iterator[Use]:
        if function := self._names.function(call.func):
            is_method = isinstance(call.func, ast.Attribute)
            yield from self._parameter(function, where, is_method, held, call)
            return
        full = self._names.library_name(call.func)
        name = (full or "").rpartition(".")[2].lower()
        number = where if isinstance(where, int) else 0
        if not full or where == "out" or _may_overwrite(call):
            yield _use(call)
        elif full.startswith(".") and name in ("append", "insert", "extend", "add"):
            assert isinstance(call.func, ast.Attribute)
            inner = held.element() if name == "extend" else held
            yield from self._bound(call.func.value, inner.wrapped())
        elif name in _PAIRING or (name in _REPACKING and not full.startswith("numpy")):
            inner = held if isinstance(where, str) and name == "dict" else held.element()
            yield from self._follow(call, inner.wrapped(1 + (name in _PAIRING)))
        elif name == "map" and number > 0:
            mapped = ast.Call(call.args[0], [], [], lineno=call.lineno)
            self._names.parent[mapped] = call
            yield from self._argument(mapped, 0, held.element()) if held.element().axes > 0 else ()
        elif full in ("max", "min"):
            yield from self._follow(call, held.element() if len(call.args) == 1 else held)
        elif number == 0 and (name in harmless.VIEWS or "copy" in (k.arg for k in call.keywords)):
            yield from self._follow(call, held._replace(is_list=False)) if not held.is_list else ()
        elif full in ("numpy.copy", "numpy.sort", "numpy.append", "numpy.insert"):
            return
        elif not (_READING_MODULES.match(full) or harmless.only_reads(name, number)):
            yield _use(call)

    def _parameter(
        self, function: Function, where: int | str, is_method: bool, held: Held, call: ast.Call
    ) -> Iterator[Use]:
        arguments = function.args
        listed = [*arguments.posonlyargs, *arguments.args][is_method:]
        is_spread = any(isinstance(argument, ast.Starred) for argument in call.args)
        if isinstance(where, str):
            chosen = [one for one in [*listed, *arguments.kwonlyargs] if one.arg == where]
        else:
            chosen = listed if is_spread else listed[where : where + 1]
        for parameter in chosen:
            yield from self._bound(parameter, held)
        rest = arguments.kwarg if isinstance(where, str) else arguments.vararg
        if rest and (is_spread or not chosen):
            yield from self._bound(rest, held.wrapped())
        elif not chosen:
            yield _use(call)

    def _returned(self, node: ast.AST, held: Held) -> Iterator[Use]:
        """The doubts about the calls of the function that gives the sequence back."""
        function = next((a for a in self._names.ancestors(node) if isinstance(a, Function)), None)
        parent = self._names.parent.get(function) if function else None
        targets = parent.targets if isinstance(parent, ast.Assign) else []
        if isinstance(function, ast.Lambda):
            places = [place for target in targets for place in self._places(target)] or [function]
        else:
            name = function.name if function else ""
            places = [*self._names.places(name, function or node), *self._names.attributes[name]]
        for place in places:
            call = self._names.parent[place]
            if isinstance(call, ast.Call) and call.func is place:
                yield from self._follow(call, held)
            elif isinstance(place, ast.Attribute):
                yield from self._follow(place, held)
            elif isinstance(place, ast.Lambda) or not binds(place):
                yield _use(place)


def _use(node: Any, *, changes: bool = False) -> Use:
    return Use(node.lineno, changes)


def _may_overwrite(call: ast.Call) -> bool:
    return any((keyword.arg or "").startswith("overwrite") for keyword in call.keywords)

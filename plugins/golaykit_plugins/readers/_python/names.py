"""What the names of a Python program refer to."""

from __future__ import annotations

import ast
import builtins
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, TypeAlias

Function: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, *_COMPREHENSIONS)
# The functions of these packages do what their names say.
_KNOWN_PACKAGES = re.compile(
    "builtins|cmath|copy|cupy|golaykit|itertools|jax|json|logging|math|matplotlib|numpy|pandas"
    "|pprint|pylab|scipy|seaborn|sympy|tensorflow|torch|types"
)
_USUAL_NAMES = {"np": "numpy", "plt": "matplotlib.pyplot", "pd": "pandas", "sp": "scipy"}


class Names:
    """The scopes of a module, and each place where a name is bound or mentioned."""

    def __init__(self, module: ast.Module) -> None:
        self._module = module
        self.parent: dict[ast.AST, ast.AST] = {}
        self.attributes: dict[str, list[ast.Attribute]] = defaultdict(list)
        self.strings: list[ast.Constant] = []
        self._outward: dict[ast.AST, set[str]] = defaultdict(set)
        named: list[tuple[str, ast.AST]] = []
        for node in ast.walk(module):
            self.parent |= dict.fromkeys(ast.iter_child_nodes(node), node)
            if isinstance(node, ast.Global | ast.Nonlocal):
                self._outward[next(self._scopes(node))] |= set(node.names)
            elif isinstance(node, ast.Attribute):
                self.attributes[node.attr].append(node)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                self.strings.append(node)
            elif name := _name_in(node):
                named.append((name, node))
        self._classes = [node for _, node in named if isinstance(node, ast.ClassDef)]
        # After `from mine import *`, any name may be theirs.
        stars = (self._imported(node, "*") for name, node in named if name == "*")
        self._has_unknown_names = None in stars
        self._local = {
            (name, scope)
            for name, node in named
            if binds(node) and name not in self._outward[scope := next(self._scopes(node))]
        }
        self._places: dict[tuple[str, ast.AST], list[ast.AST]] = defaultdict(list)
        for name, node in sorted(named, key=lambda item: position(item[1])):
            self._places[name, self.scope_of(name, node)].append(node)

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parent:
            node = self.parent[node]
            yield node

    def _scopes(self, node: ast.AST) -> Iterator[ast.AST]:
        """The scopes around a node, innermost first. A default value is outside its function."""
        path = [node, *self.ancestors(node)]
        for index, outer in enumerate(path[1:], 1):
            is_default = isinstance(path[index - 1], ast.arguments) and not isinstance(
                node, ast.arg
            )
            is_walrus = isinstance(path[1], ast.NamedExpr) and isinstance(outer, _COMPREHENSIONS)
            if isinstance(outer, _SCOPES) and not (is_default or is_walrus):
                yield outer
        yield self._module

    def scope_of(self, name: str, node: ast.AST) -> ast.AST:
        return next((s for s in self._scopes(node) if (name, s) in self._local), self._module)

    def places(self, name: str, node: ast.AST) -> list[ast.AST]:
        """Every mention of the variable that `name` means at `node`, in order."""
        return self._places[name, self.scope_of(name, node)]

    def runs_later(self, node: ast.AST, origin: ast.AST) -> bool:
        """Whether `node` can be reached after `origin`."""
        around = {origin, *self.ancestors(origin)}
        path = [node, *self.ancestors(node)]
        depth = next(index for index, outer in enumerate(path) if outer in around)
        if any(isinstance(outer, Function) for outer in path[:depth]):
            return True
        fork = path[depth]
        if isinstance(fork, ast.If):
            is_other = path[depth - 1] in fork.orelse and not around.isdisjoint(fork.body)
        else:
            is_other = isinstance(fork, ast.Match)
        return position(node) > position(origin) and not is_other

    def function(self, callee: ast.expr) -> Function | None:
        """The function that the program itself defines under this name."""
        if isinstance(callee, ast.Lambda):
            return callee
        if isinstance(callee, ast.Attribute) and (self.library_name(callee) or ".")[0] == ".":
            found = [node for owner in self._classes for node in self._places[callee.attr, owner]]
        else:
            found = self.places(callee.id, callee) if isinstance(callee, ast.Name) else []
        bound = [node for node in found if binds(node)]
        if len(bound) != 1:
            return None
        value = getattr(self.parent[bound[0]], "value", None)
        function = value if isinstance(bound[0], ast.Name) else bound[0]
        return function if isinstance(function, Function) else None

    def library_name(self, node: ast.expr) -> str | None:
        """`numpy.fft.fft` for `np.fft.fft`, and `.plot` for a method of some object.

        None for what the program defines, or imports from a package that is not known.
        """
        if isinstance(node, ast.Attribute):
            owner = self.library_name(node.value)
            return None if owner is None else f"{owner}.{node.attr}"
        if not isinstance(node, ast.Name):
            return ""
        bound = [place for place in self.places(node.id, node) if binds(place)]
        if not bound:
            is_unknown = self._has_unknown_names and not hasattr(builtins, node.id)
            return None if is_unknown else _USUAL_NAMES.get(node.id, node.id)
        if not isinstance(alias := bound[-1], ast.alias):
            return None if isinstance(alias, ast.FunctionDef | ast.ClassDef) else ""
        return self._imported(alias, node.id)

    def _imported(self, alias: Any, own_name: str) -> str | None:
        module = getattr(self.parent[alias], "module", None)
        name = alias.name if alias.asname or module else own_name
        full = f"{module}.{name}" if module else name
        return full if _KNOWN_PACKAGES.fullmatch(full.partition(".")[0]) else None


def binds(node: ast.AST) -> bool:
    """Whether a mention gives its name a value."""
    return not isinstance(node, ast.Name) or isinstance(node.ctx, ast.Store)


def position(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "lineno", 0), getattr(node, "col_offset", 0)


def _name_in(node: ast.AST) -> str | None:
    if isinstance(node, ast.alias):
        return node.asname or node.name.partition(".")[0]
    if isinstance(node, ast.keyword):
        return None
    found = (getattr(node, field, None) for field in ("id", "arg", "name"))
    return next((name for name in found if isinstance(name, str)), None)

"""What a program does with an array after its literal. A mention must be known to only read it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from golaykit_plugins.readers._code import calls, harmless
from golaykit_plugins.readers._code.findings import Use
from golaykit_plugins.readers._code.languages import CPP, FORTRAN, MATLAB, NOTES, C
from golaykit_plugins.readers._code.mentions import Mentions, Place, are_exclusive, path_of
from golaykit_plugins.readers._code.tokens import Group, Node, spelled, split_at_commas

# These reach a variable through its name, even in a language that otherwise copies.
_BY_NAME = ("eval", "evalc", "evalin", "exec", "assign", "assignin", "load", "global", "read")
_LOADERS = ("$readmemb", "$readmemh", "$fscanf", "$fread")
_OPERATORS = ("+", "-", "*", "/", ".*", "./", "^", ".^", "==", "!=", "<", ">", "%", "'", ".")
_NOT_TYPES = ("return", "else", "in", "of", "range", "case", "then", "do", "delete", "del", "and")
_CONTROL = ("if", "while", "for", "switch", "return", "foreach", "in", "and", "or", "not")


class Variable(NamedTuple):
    """A name for a sequence, or for something that holds one."""

    path: tuple[str, ...]
    axes: int
    """So many subscripts give a single symbol."""
    place: Place
    """Where it gets its value."""
    is_constant: bool = False
    is_alias: bool = False
    """An alias may be given another value."""
    body: list[Node] | None = None
    """The only nodes in which the name has this meaning, as for a parameter."""


class Uses:
    """Follows arrays through a program. `settled` are the offsets of names that get a literal."""

    def __init__(self, mentions: Mentions, settled: Collection[int]) -> None:
        self._mentions, self._language, self._settled = mentions, mentions.language, settled
        self._seen: set[tuple[int, int]] = set()

    def doubts(self, variable: Variable) -> Iterator[Use]:
        """Each mention that changes the variable, or might."""
        self._seen = set()
        yield from self._of(variable)
        name = re.compile(rf"\b{re.escape(variable.path[0])}\b")
        for place in self._mentions.strings:
            is_later = place.node.offset > variable.place.node.offset
            if is_later and name.search(place.node.text) and _callee(place) in _BY_NAME:
                yield Use(place.node.line, False)

    def _of(self, variable: Variable) -> Iterator[Use]:
        key = variable.place.node.offset, min(variable.axes, 8)
        if key in self._seen:
            return
        self._seen.add(key)
        hidden: list[list[Node]] = []
        for place in self._mentions.of(variable.path[0]):
            path = path_of(place.node.text, self._language)
            path = path[path.index(variable.path[0]) :]
            common = min(len(path), len(variable.path))
            if path[:common] != variable.path[:common] or place.node is variable.place.node:
                continue
            if (scope := self._scope_declared_at(place)) and not variable.place.is_inside(scope):
                hidden += [scope, place.nodes]
            if self._may_mean(variable, place) and not any(map(place.is_inside, hidden)):
                axes = variable.axes + len(variable.path) - common
                yield from self._mention(variable._replace(axes=axes), place, path[common:])

    def _may_mean(self, variable: Variable, place: Place) -> bool:
        """Whether a place can be reached after the variable got its value."""
        origin = variable.place
        if variable.body is not None:
            return place.is_inside(variable.body)
        if place.node.offset in self._settled or are_exclusive(origin.branches, place.branches):
            return False
        is_local = origin.outer and origin.brackets == "{" and origin.outer.before() == "("
        if is_local and self._scope_declared_at(origin) and not place.is_inside(origin.nodes):
            return False
        # A function that stands above may be called later.
        is_in_a_function = not self._language.copies and place.outer is not None
        is_apart = is_in_a_function and not origin.is_inside(_block_of(place))
        return place.node.offset > origin.node.offset or (is_apart and not variable.is_alias)

    def _scope_declared_at(self, place: Place) -> list[Node] | None:
        """The block for which a place declares a new variable, if it does."""
        if place.outer is None or self._language.copies or self._language is NOTES:
            return None
        start = place.start - 1
        while place.text_at(start) in ("*", "&"):
            start -= 1
        is_typed = start >= 0 and place.nodes[start].kind == "name"
        # `x * b` is a product, unless `x` starts a statement or a parameter.
        starts = place.text_at(start - 1) in ("", ";", "\n", ",", "const", "unsigned", "signed")
        is_borrowed = place.text_at(start - 1) + place.text_at(start) == "&mut"
        is_typed = is_typed and place.text_at(start) not in _NOT_TYPES and not is_borrowed
        body = _body_after(place.outer) if place.brackets == "(" else None
        is_parameter = body is not None and _callee(place) not in ("", *_CONTROL)
        is_plain = start == place.start - 1 or (starts and place.brackets == "{")
        around = place.outer.nodes if _callee(place) == "for" else place.nodes
        return body if is_parameter else (body or around) if is_typed and is_plain else None

    def _mention(self, variable: Variable, place: Place, members: tuple[str, ...]) -> Iterator[Use]:
        end, line = self._mentions.end_of(place), place.node.line
        if members in (("at",), ("get",)) and place.text_at(end) == "(":
            end, members = end + 1, ()
        subscripts = [
            node for node in place.nodes[place.start + 1 : end] if isinstance(node, Group)
        ]
        if mark := self._mentions.assignment_at(place, end):
            is_whole = not (subscripts or members) and place.before() != "*"
            # A pointer that moves on leaves the symbols alone.
            moves = mark in ("=", ",") or self._language in (C, CPP)
            if not (variable.is_alias and is_whole and moves):
                yield Use(line, True)
        elif self._is_reached_by_name(place):
            yield Use(line, False)
        elif self._language.copies or variable.is_constant:
            return
        elif members:
            following = place.nodes[end] if end < len(place.nodes) else None
            arguments = spelled([following]) if following and following.text == "(" else ""
            # The third parameter of a callback in JavaScript is the array itself.
            gives_itself = (
                re.match(r"\((?:function)?\(\w+,\w+,", arguments) and members[0] != "reduce"
            )
            if not _is_harmless(members[0], variable) or gives_itself:
                yield Use(line, False)
        else:
            taken = sum(map(_indices, subscripts)) + (place.before() == "*" and _is_prefix(place))
            yield from self._value(variable._replace(axes=variable.axes - taken), place, end)

    def _is_reached_by_name(self, place: Place) -> bool:
        words = [_callee(place), *(node.text.lower() for node in place.statement()[:1])]
        by_name = self._language in (MATLAB, FORTRAN) and set(words) & set(_BY_NAME)
        return bool(by_name) or words[0] in _LOADERS

    def _value(self, variable: Variable, place: Place, end: int) -> Iterator[Use]:
        """Where the array, or a part of it, that stands from `place` to `end` goes."""
        language, line = self._language, place.node.line
        end += place.text_at(end) + place.text_at(end + 1) == "\n."
        before, after = place.before(), place.text_at(end)
        if before == "&" and _is_prefix(place):
            variable = variable._replace(axes=variable.axes + 1)
            place, before = place._replace(start=place.start - 1), place.text_at(place.start - 2)
        head = place.statement()
        if language is CPP and before == ">" == place.text_at(place.start - 2):
            yield Use(line, True)
        elif after == "(" and language is not NOTES:
            yield Use(line, False)
        elif before in ("=", ":=") and after in ("", ";", "\n", ",", "+"):
            is_reference = place.text_at(place.start - 3) == "&"
            if variable.axes > 0 or is_reference:
                yield from self._alias(
                    variable, place._replace(start=place.start - 2), is_reference
                )
        elif before in (":", "in", "of", "range"):
            if any(node.text in ("&", "mut") for node in head) and "const" not in spelled(head):
                yield Use(line, False)
            elif variable.axes > 1:
                yield from self._alias(variable, place._replace(start=place.start - 2), False, 1)
        elif self._is_operand(variable, before, after, place.text_at(end + 1)):
            return
        elif place.outer and _callee(place) not in ("", *_CONTROL):
            yield from self._argument(variable, place)
        elif place.outer and variable.axes > 0 and _is_list(place):
            holder = variable._replace(axes=variable.axes + (place.brackets != "("))
            yield from self._value(holder, place.outer, place.outer.start + 1)
        elif variable.axes > 0 and language is not NOTES:
            # Alone in its statement, it is shown.
            word = calls.short_name(head[0].text) if head else "print" * (after in ("", ";", "\n"))
            if word not in harmless.ANY_ARGUMENT and (word != "return" or self._is_called(place)):
                yield Use(line, False)

    def _is_called(self, place: Place) -> bool:
        """Whether the program may itself use the function that a place is in."""
        outer = place.outer
        while outer is not None:
            names = [node.text for node in outer.statement() if node.kind == "name"]
            if outer.before() == "(" and names and names[-1] not in _CONTROL:
                return len(self._mentions.of(names[-1])) > 1
            outer = outer.outer
        return True

    def _is_operand(self, variable: Variable, before: str, after: str, next_one: str) -> bool:
        """Whether an operator makes a new value of it. In C, `b + 1` is still the array."""
        if before == "sizeof":
            return True
        if variable.axes > 0 and self._language in (C, CPP):
            return before == "<"
        is_method = after == "." and next_one.isidentifier()
        if is_method or after + next_one == "<<":
            return variable.axes <= 0 or _is_harmless(next_one, variable)
        return before in _OPERATORS or after in _OPERATORS

    def _alias(
        self, variable: Variable, place: Place, is_reference: bool, taken: int = 0
    ) -> Iterator[Use]:
        if place.start < 0 or place.node.kind != "name" or place.before() == ".":
            yield Use(place.nodes[max(place.start, 0)].line, False)
        else:
            path = path_of(place.node.text, self._language)
            body = self._scope_declared_at(place)
            yield from self._of(
                Variable(path, variable.axes - taken, place, False, not is_reference, body)
            )

    def _argument(self, variable: Variable, place: Place) -> Iterator[Use]:
        name = _callee(place)
        position = sum(node.text == "," for node in place.nodes[: place.start])
        assert place.outer is not None
        written = place.outer.before()
        if defined := self._definition(written):
            parameters, body = defined
            some = split_at_commas(parameters.nodes)[position : position + 1]
            words = [node for nodes in some for node in nodes]
            texts = [node.text for node in words]
            names = [node for node in words[: [*texts, ":"].index(":")] if node.kind == "name"]
            if not names:
                yield Use(place.node.line, False)
            elif not ("const" in texts and self._language in (C, CPP)):
                chosen = names[0] if self._language.name == "go" else names[-1]
                is_same = "&" in texts
                if variable.axes > 0 or is_same:
                    path, origin = (chosen.text,), self._mentions.at[chosen.offset]
                    yield from self._of(
                        Variable(path, variable.axes, origin, False, not is_same, body)
                    )
        elif self._language.name == "julia" and name not in (*harmless.VIEWS, "vec"):
            yield from [Use(place.node.line, True)] * name.endswith("!")
        elif not harmless.only_reads(name, position):
            is_macro = any(other.before() == "define" for other in self._mentions.of(written))
            is_lent = self._language.lends_elements or is_macro or written.isupper()
            is_prose = self._language is NOTES and len(place.outer.statement()) > 1
            if (variable.axes > 0 or is_lent) and not is_prose:
                yield Use(place.node.line, False)

    def _definition(self, function: str) -> tuple[Group, list[Node] | None] | None:
        """The parameters of a function that the program defines, and its body if it has braces."""
        for place in self._mentions.of(function):
            is_arrow = place.text_at(place.start + 1) + place.text_at(place.start + 3) == "==>"
            parameters = place._replace(start=place.start + 1 + is_arrow)
            if place.text_at(parameters.start) != "(" or place.before() in ("if", "while"):
                continue
            assert isinstance(parameters.node, Group)
            body, after = _body_after(parameters), place.text_at(parameters.start + 1)
            if body is not None or after in ("=", "=>") or place.before() in ("function", "def"):
                return parameters.node, body
        return None


def _is_harmless(member: str, variable: Variable) -> bool:
    """Most members hand out the elements, and the elements of a table are its sequences."""
    return member.lower() in (harmless.MEMBERS if variable.axes < 2 else harmless.SIZES)


def _callee(place: Place) -> str:
    """The function whose arguments a place is among, in lower case; else empty."""
    outer = place.outer
    if outer is None or outer.start == 0:
        return ""
    start = outer.start - 1 - (outer.before() in ("!", "."))
    name = outer.nodes[max(start, 0)]
    is_call = place.brackets == "(" or (place.brackets == "[" and name.text[:1].isupper())
    if not is_call or name.kind != "name":
        return ""
    # In Julia `sum!` writes, where `sum` does not. In Rust the same mark calls a macro.
    is_marked = outer.before() == "!" and not name.text.startswith(("print", "assert", "format"))
    return calls.short_name(name.text) + "!" * is_marked


def _body_after(parameters: Place) -> list[Node] | None:
    """The braces that follow a list of parameters, perhaps after the type of the result."""
    for node in parameters.nodes[parameters.start + 1 : parameters.start + 8]:
        if isinstance(node, Group) and node.text == "{":
            return node.nodes
        if node.text in (";", ",", "=", "(") or node.text in _CONTROL:
            break
    return None


def _block_of(place: Place) -> list[Node]:
    """The nodes of the outermost brackets around a place."""
    while place.outer is not None and place.outer.outer is not None:
        place = place.outer
    return place.nodes


def _is_prefix(place: Place) -> bool:
    """Whether the mark before a place has no operand to its left."""
    left = place.nodes[place.start - 2] if place.start > 1 else None
    return left is None or left.kind in ("mark", "newline") or left.text in _NOT_TYPES


def _is_list(place: Place) -> bool:
    """Whether a place is an entry of a list or stands in parentheses, and is no statement."""
    outer = place.outer
    is_subscript = outer and outer.start and not outer.node.spaced and place.brackets == "["
    is_block = place.brackets == "{" and outer and outer.before() not in ("=", ",", "", "return")
    return not (is_subscript or is_block or _callee(place))


def _indices(subscript: Group) -> int:
    """How many axes a subscript takes away."""
    return sum(
        not any(node.text in (":", "::", "...") for node in index) and ".." not in spelled(index)
        for index in split_at_commas(subscript.nodes)
    )

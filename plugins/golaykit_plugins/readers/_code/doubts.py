"""Whether code that is no literal could hold data, or change it."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import groupby

import numpy as np

from golaykit_plugins.readers._code import calls
from golaykit_plugins.readers._code.literals import Literal
from golaykit_plugins.readers._code.targets import Target
from golaykit_plugins.readers._code.tokens import Group, Node, leaves, spelled
from golaykit_plugins.readers._text import words

_SEPARATORS = {"+", "-", ",", ";", "\n", "|"}
_CHANGING_METHODS = re.compile(
    r"(.+)\.(?:append|extend|insert|pop|remove|reverse|sort|fill|push\w*)"
)


def nearly_data(nodes: list[Node], is_assigned: bool) -> bool:
    """Whether the nodes hold a list that is mostly symbols, or a text that nearly is."""
    for node in nodes:
        if node.kind == "string" and is_assigned and words.resembles_symbols(node.text[1:-1]):
            return True
        is_packed = node.kind == "string" and re.fullmatch(r"[-+01]{8,}", node.text[1:-1])
        if is_packed and len(set(node.text[1:-1])) > 1:
            return True
        if node.kind == "bits" and is_assigned and len(nodes) == 1 and len(node.text) > 9:
            return True
        if isinstance(node, Group) and _is_nearly_a_list(node, is_assigned):
            return True
    return False


def _is_nearly_a_list(group: Group, is_assigned: bool) -> bool:
    entries = [node for node in group.nodes if node.text not in _SEPARATORS]
    symbols = [node for node in entries if _is_symbol(node)]
    signs = sum(node.text in ("+", "-") for node in group.nodes)
    is_plain_list = is_assigned and group.text != "(" and not any(n.text == ":" for n in entries)
    # Outside an assignment, a few small numbers are the arguments of a function.
    least = 3 if is_plain_list else 4 if signs else 6
    if len(symbols) >= least and 2 * len(symbols) > len(entries):
        return True
    if signs > 2 * len(entries) and signs > 2:
        return True
    inner = [node for node in group.nodes if node.kind in ("group", "string")]
    return any(
        nearly_data(
            [node], is_plain_list and node.text != "(" and (node.spaced or node is group.nodes[0])
        )
        for node in inner
    )


def _is_symbol(node: Node) -> bool:
    if node.kind == "number":
        return re.match(r"[0-9]?(?![0-9])|3276[78]", node.text) is not None
    return node.kind in ("bits", "decimal") or node.text in ("'0'", "'1'", "i", "j", "I")


def holds_statements(group: Group, language: str) -> bool:
    """Whether brackets hold a block of code, a dictionary or named arguments, and not a list."""
    marks = {node.text for node in group.nodes if node.kind == "mark"}
    is_block = group.text == "{" and language != "matlab" and bool(marks & {":", ";"})
    has_bodies = (
        group.text == "{"
        and any(
            first.text == "(" and second.text in ("{", "\n") and first.kind == "group"
            for first, second in zip(group.nodes, group.nodes[1:], strict=False)
        )
        and any(node.text == "{" for node in group.nodes)
    )
    return is_block or has_bodies or (group.text != "[" and bool(marks & {"=", ":=", "<-"}))


def holds_sets(group: Group) -> bool:
    """Whether a list holds only lists of lists or dictionaries, each of which stands alone."""
    items = [node for node in group.nodes if node.text not in (",", "\n")]
    return bool(items) and all(
        isinstance(item, Group) and any(n.kind in ("group", "string") for n in item.nodes)
        for item in items
    )


def is_note(nodes: list[Node]) -> bool:
    """Whether only words follow a literal."""
    is_code = nodes[0].text in ("if", "for", "when", "xor", "and", "or")
    has_lists = any(node.text in ("[", "{") or node.kind in ("string", "bits") for node in nodes)
    starts_with_word = nodes[0].kind == "name" or nodes[0].text == "("
    return (
        nodes[0].spaced
        and starts_with_word
        and not (is_code or has_lists or nearly_data(nodes, False))
    )


def is_data_in_prose(literal: Literal, nodes: list[Node], stands_alone: bool) -> bool:
    """Whether a list with no name is data, and not a citation, a range or a size: `[3, 12]`."""
    if isinstance(literal.values, list):
        return True
    is_small = literal.values.size < 4 and not (stands_alone and nodes[0].text != "(")
    is_rule = nodes[0].kind == "string" and len(np.unique(literal.values)) == 1
    return not (is_small or is_rule)


def keeps_values(name: str, target: Target, nodes: list[Node]) -> bool:
    """Whether an assignment such as `a = a(:)` or `a = np.array(a)` only changes type or shape."""
    if target.subscript or target.changes:
        return False
    found = [token.text for token in leaves(nodes)]
    if name not in found:
        # The name is used again, or set in another branch. The literal itself stays what it is.
        return not any(text.startswith(f"{name}.") for text in found)
    harmless = {name, "'", ".'", ":", ",", "0", "dtype", "="}
    return (
        found.count(name) == 1
        and all(
            text in harmless or (calls.is_known(text) and text not in ("sqrt", "exp"))
            for text in found
        )
        and not re.search(rf"{re.escape(name)}[(\[{{](?!:\))", spelled(nodes))
    )


def changed_in_place(nodes: list[Node], names: Collection[str]) -> str:
    """The array that a call such as `a.reverse()` changes, if any."""
    method = _CHANGING_METHODS.fullmatch(nodes[0].text)
    return method[1] if method and method[1] in names else ""


def plain_rows(nodes: list[Node]) -> dict[int, int]:
    """The lines outside all brackets that are rows of numbers or signs, with their lengths."""
    rows = {}
    for line, found in groupby(nodes, key=lambda node: node.line):
        row = [node for node in found if node.text != "\n"]
        numbers = sum(node.kind in ("number", "bits") for node in row)
        signs = sum(node.text in ("+", "-") for node in row)
        others = sum(n.kind not in ("number", "bits") and n.text not in _SEPARATORS for n in row)
        is_signs = signs > numbers + 2 and any(node.text == "+" for node in row)
        count = signs if is_signs else numbers
        is_packed = any(re.fullmatch("[01]{8,}", node.text) for node in row) and others <= 2
        if is_packed and not any(node.text == "=" for node in row):
            rows[line] = sum(len(node.text) for node in row)
        elif count and (not others or count >= max(3, others + 1)):
            rows[line] = count
    return rows

"""Whether code that is no literal could hold data."""

from __future__ import annotations

import re
from itertools import groupby

import numpy as np

from golaykit_plugins.readers._code import calls
from golaykit_plugins.readers._code.languages import MATLAB, NOTES, Language
from golaykit_plugins.readers._code.literals import Literal
from golaykit_plugins.readers._code.targets import assignment, statements
from golaykit_plugins.readers._code.tokens import Group, Node, leaves, spelled
from golaykit_plugins.readers._text import words

_OPERATOR_WORDS = ("if", "for", "when", "xor", "and", "or", "sll", "srl", "rol", "ror")
_SEPARATORS = {"+", "-", ",", ";", "\n", "|"}


def nearly_data(node: Node, is_assigned: bool, is_called: bool = False) -> bool:
    """Whether a node holds a list that is mostly symbols, or a text or a word that could be."""
    is_value = is_assigned and not is_called
    if node.kind == "string":
        text = node.text[1:-1]
        is_packed = re.fullmatch(r"[-+01]{8,}", text) is not None and len(set(text)) > 1
        is_word = is_assigned and re.fullmatch("(?=.*[0-9])[0-9A-Fa-f]{4,}", text) is not None
        return is_packed or is_word or (is_value and words.resembles_symbols(text))
    if not isinstance(node, Group):
        is_damaged_word = node.kind == "name" and node.text[:2].lower() in ("0x", "0b")
        return is_value and (is_damaged_word or (node.kind == "bits" and len(node.text) > 9))
    entries = [entry for entry in node.nodes if entry.text not in _SEPARATORS]
    entries = [entry for entry in entries if entry.kind != "name" or not calls.is_known(entry.text)]
    entries = [entry for entry in entries if entry.kind != "directive"]
    symbols = sum(map(_is_symbol, entries))
    signs = sum(entry.text in ("+", "-") for entry in node.nodes)
    is_list = is_value and node.text != "(" and all(entry.text != ":" for entry in entries)
    # A few small numbers in a call are its arguments, as in `axis([0 1 -1 1])`.
    least = 3 if is_list else 4 if is_value or (signs and (is_assigned or not is_called)) else 7
    # One hexadecimal word may hold many symbols.
    if is_list and any(entry.text[:2].lower() == "0x" for entry in entries):
        return True
    if (symbols >= least and 2 * symbols > len(entries)) or signs > max(2, 2 * len(entries)):
        return True
    inner = [entry for entry in entries if entry.kind in ("group", "string")]
    return any(
        nearly_data(entry, is_assigned, not is_list or not (entry.spaced or entry is entries[0]))
        for entry in inner
    )


def is_prose(nodes: list[Node], position: int) -> bool:
    """Whether a node of a statement that names nothing is a plain word, a bullet or a prompt."""
    node, following = nodes[position], nodes[position + 1 : position + 2]
    if node.kind == "name":
        return not any(other.kind == "group" and not other.spaced for other in following)
    is_bullet = position == 0 and node.text in ("-", "*") and all(n.spaced for n in following)
    return is_bullet or node.text in (":", ">", ")", ".")


def _is_symbol(node: Node) -> bool:
    if isinstance(node, Group):
        # A complex value, as in `complex(1, 0)` or `{1, 0}`.
        parts = [part for part in node.nodes if part.text not in _SEPARATORS]
        return len(parts) == 2 and all(part.kind == "number" and _is_symbol(part) for part in parts)
    if node.kind == "number":
        return re.match(r"[0-9]?(?![0-9])|3276[78]", node.text) is not None
    return node.kind in ("bits", "decimal") or node.text in ("'0'", "'1'", "i", "j", "I")


def holds_statements(group: Group, language: Language, is_called: bool) -> bool:
    """Whether brackets hold a block of code, a dictionary or named arguments, and not a list."""
    marks = {node.text for node in group.nodes if node.kind == "mark"}
    if group.text == "(":
        first = next(statements(group.nodes), [])
        has_data_first = assignment(first) is None and any(nearly_data(n, True) for n in first)
        return bool(marks & {"=", ":=", "<-"}) and not (is_called and has_data_first)
    if group.text == "[" or language is MATLAB:
        return False
    kinds = "".join(node.text for node in group.nodes if isinstance(node, Group))
    return bool(marks & {":", ";", "=", ":="}) or "({" in kinds


def holds_sets(group: Group) -> bool:
    """Whether a list holds only lists of lists or dictionaries, each of which stands alone."""
    items = [node for node in group.nodes if node.text not in (",", "\n")]
    return bool(items) and all(
        isinstance(item, Group) and any(n.kind in ("group", "string") for n in item.nodes)
        for item in items
    )


def is_note(nodes: list[Node], language: Language) -> bool:
    """Whether what follows a literal leaves it alone. Only notes may go on in words."""
    if language is not NOTES:
        return spelled(nodes) in ("end", "asconst")
    if spelled(nodes) == ".":
        return True
    first = next(leaves(nodes), nodes[0])
    is_word = first.kind == "name" and first.text not in _OPERATOR_WORDS
    has_lists = any(node.text in ("[", "{") or node.kind in ("string", "bits") for node in nodes)
    has_data = sum(map(_is_symbol, leaves(nodes))) > 2
    return nodes[0].spaced and is_word and not (has_lists or has_data)


def is_data_in_prose(literal: Literal, nodes: list[Node], stands_alone: bool) -> bool:
    """Whether a list with no name is data, and not a citation, a range or a size: `[3, 12]`."""
    if isinstance(literal.values, list):
        return True
    is_small = literal.values.size < 4 and not (stands_alone and nodes[0].text != "(")
    is_rule = nodes[0].kind == "string" and len(np.unique(literal.values)) == 1
    return not (is_small or is_rule)


def _has_symbols(row: list[Node], is_signs: bool) -> bool:
    """Whether the numbers among some words are like symbols, and not like a date."""
    return is_signs or sum(map(_is_symbol, row)) > 2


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
        elif count and (not others or (count > max(2, others) and _has_symbols(row, is_signs))):
            rows[line] = count
    return rows

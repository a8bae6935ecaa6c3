"""The tables in nested lists and objects, as JSON, YAML and XML hold them."""

from __future__ import annotations

import json
import string
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

import golaykit
from golaykit import GolaykitError
from golaykit_plugins.readers import _shared
from golaykit_plugins.readers._text.words import quoted_row, quoted_symbols, resembles_symbols

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

MAX_DEPTH = 20
_NUMBERS = {int, float, bool}
_COMPLEX_KEYS = (("real", "imag"), ("re", "im"), ("real", "imaginary"), ("i", "q"), ("I", "Q"))


def tree_parts(document: Any, file: golaykit.InputFile) -> Parts:
    """Every table of a document, named by the keys that lead to it."""
    return _shared.named_parts(list(_parts(document, "", 0)), square=file.square)


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object from its keys and values, none of which may hide another."""
    table = dict(pairs)
    if len(table) < len(pairs):
        keys = [key for key, _ in pairs]
        repeated = next(key for key, kept in zip(keys, [*table, None], strict=False) if key != kept)
        raise GolaykitError(f"its key {_shared.quoted(repeated)} occurs twice in one object")
    return table


def _parts(value: Any, name: str, depth: int) -> Iterator[golaykit.Table | golaykit.Skipped]:
    _shared.refuse_above(MAX_DEPTH, depth, "the nesting of brackets")
    if isinstance(value, dict):
        yield from _object_parts(value, name, depth)
    elif (table := _table(value, name)) is not None:
        yield table
    elif isinstance(value, list) and value and all(isinstance(v, dict | list) for v in value):
        is_nested = any(isinstance(v, dict) or (v and isinstance(v[0], list)) for v in value)
        if not is_nested:
            yield _unread(value, name)
        for index, item in enumerate(value if is_nested else ()):
            yield from _parts(item, f"{name}[{index}]", depth + 1)
    else:
        yield _unread(value, name)


def _object_parts(
    value: dict[str, Any], name: str, depth: int
) -> Iterator[golaykit.Table | golaykit.Skipped]:
    counts = [[str(n) for n in range(start, start + len(value))] for start in (0, 1)]
    numbers = (
        [key.lstrip(string.ascii_letters + "_") for key in value] if len(value) > 3 else [*value]
    )
    if len(value) > 1 and numbers in counts and set(map(type, value.values())) <= _NUMBERS:
        # pandas saves a column as an object from row numbers to values.
        yield golaykit.Table(list(value.values()), name)
        return
    items = dict(value)
    real, imaginary = _numbers(items.get("real"), 0), _numbers(items.get("imag"), 0)
    if real is not None and imaginary is not None and np.shape(real) == np.shape(imaginary) != ():
        del items["real"], items["imag"]
        yield golaykit.Table(np.array(real) + 1j * np.array(imaginary), name or "symbols")
    labels = ("shape", *(("index", "columns") if "data" in items else ()))
    for key, item in items.items():
        place = f"{name}.{key}" if name else key
        if key in labels and not (key == "shape" and isinstance(item, list) and len(item) > 3):
            yield golaykit.Skipped(None, place, "labels or sizes of the data")
        else:
            yield from _parts(item, place, depth + 1)


def _table(value: Any, name: str) -> golaykit.Table | None:
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        return _records(value, name)
    if isinstance(value, str) and len(lines := value.strip().split("\n")) > 1:
        rows = [quoted_symbols(line) for line in lines]
        is_table = all(np.ndim(row) == 1 for row in rows)
        if is_table:
            return golaykit.Table(rows, name, layout="words")
    digits = quoted_row(value) if isinstance(value, str) else None
    numbers = _numbers(value, 0) if digits is None else digits
    if numbers is None:
        return None
    is_packed = isinstance(value, list) and isinstance(value[0], str) and np.ndim(numbers[0]) == 1
    try:
        return golaykit.Table(numbers, name, layout="rows" if is_packed else "array")
    except (GolaykitError, ValueError):
        return None


def _records(records: list[dict[str, Any]], name: str) -> golaykit.Table | None:
    """A record for each position: with numbers, and perhaps a label or the symbols in a list."""
    keys = list(records[0])
    if not keys or any(list(record) != keys for record in records):
        return None
    columns = {key: [record[key] for record in records] for key in keys}
    others = [key for key, column in columns.items() if not set(map(type, column)) <= _NUMBERS]
    if len(others) > 1:
        return None
    other = columns.pop(others[0]) if others else []
    labels = other if set(map(type, other)) == {str} else []
    if labels and not (columns and all(quoted_symbols(label) is None for label in set(labels))):
        return None
    if other and not labels:
        are_flat = all(isinstance(row, list) and set(map(type, row)) <= _NUMBERS for row in other)
        # Fewer records may each be a sequence: not even a complete code has more.
        if not are_flat or len(set(map(len, other))) > 1 or len(other) <= len(other[0]) ** 2:
            return None
        columns |= {f"{others[0]}[{n}]": [row[n] for row in other] for n in range(len(other[0]))}
    elif labels and len(set(labels)) > len(labels) // 2:
        return None
    values = list(zip(*columns.values(), strict=True))
    return golaykit.Table(values, name, row_names=labels, column_names=list(columns))


def _numbers(value: Any, depth: int) -> Any:
    """Nested lists of numbers, in which a text is one number ("1i") or a row ("+--+"); or None."""
    if isinstance(value, str):
        return quoted_symbols(value)
    if isinstance(value, dict) and set(map(type, value.values())) <= _NUMBERS:
        keys = next((keys for keys in _COMPLEX_KEYS if set(keys) == set(value)), None)
        return keys and complex(value[keys[0]], value[keys[1]])
    if not isinstance(value, list):
        return value if type(value) in _NUMBERS else None
    if not value or depth > 3:
        return None
    if set(map(type, value)) <= _NUMBERS:
        return value
    items = [_numbers(item, depth + 1) for item in value]
    return None if any(item is None for item in items) else items


def _unread(value: Any, name: str) -> golaykit.Skipped:
    text = json.dumps(value)
    if isinstance(value, list):
        items = [item for row in value for item in (row if isinstance(row, list) else [row])]
        could_be_data = any(
            _numbers(item, 0) is not None or (isinstance(item, str) and resembles_symbols(item))
            for item in items
        )
        bad = next((item for item in items if _numbers(item, 0) is None), value)
    else:
        could_be_data, bad = isinstance(value, str) and resembles_symbols(value), value
    reason = f"{_shared.quoted(bad)} is not a number" if could_be_data else "not numbers"
    shown = f"{name}: {text}" if name else text
    return golaykit.Skipped(None, shown, reason, doubtful=could_be_data, name=name)

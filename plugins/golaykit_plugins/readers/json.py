"""The `json` reader."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

import golaykit
from golaykit import GolaykitError
from golaykit_plugins.readers import _shared
from golaykit_plugins.readers._text.words import quoted_row, quoted_symbols, resembles_symbols

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_NUMBERS = {int, float, bool}
_MAX_DEPTH = 20


class Json:
    """JSON: nested lists of numbers or of signs as text, under any keys; pandas's layouts."""

    order = 40

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = file.text
        if text is None or not text.lstrip().startswith(("[", "{")):
            return None
        try:
            document = json.loads(text, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            is_meant_as_json = file.path.suffix == ".json" or "golaykit-" in text[:100]
            if not is_meant_as_json:
                return None
            where = f"line {error.lineno}, column {error.colno}"
            raise GolaykitError(f"it is not valid JSON: {error.msg} at {where}") from None
        except GolaykitError:
            raise
        except RecursionError:
            raise GolaykitError("the nesting of brackets is too deep") from None
        except ValueError:
            raise GolaykitError("its JSON has an overlong number") from None
        if isinstance(document, dict):
            document = _without_our_keys(document)
        return _shared.named_parts(list(_parts(document, "", 0)), square=file.square)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        keys = [key for key, _ in pairs]
        repeated = next(key for key, kept in zip(keys, [*table, None], strict=False) if key != kept)
        raise GolaykitError(f"its key {_shared.quoted(repeated)} occurs twice in one object")
    return table


def _without_our_keys(document: dict[str, Any]) -> dict[str, Any]:
    if document.get("format") == "golaykit-run-record":
        raise GolaykitError("it is a run record, with no symbols; give one of the run's outputs")
    if document.get("format") != "golaykit-code":
        return document
    return {key: v for key, v in document.items() if key not in ("format", "kind", "shape")}


def _parts(value: Any, name: str, depth: int) -> Iterator[golaykit.Table | golaykit.Skipped]:
    _shared.refuse_above(_MAX_DEPTH, depth, "the nesting of brackets")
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
    if len(value) > 1 and list(value) in counts and set(map(type, value.values())) <= _NUMBERS:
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
        if key in labels:
            yield golaykit.Skipped(None, place, "labels or sizes of the data")
        else:
            yield from _parts(item, place, depth + 1)


def _table(value: Any, name: str) -> golaykit.Table | None:
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        keys = list(value[0])
        rows = [list(item.values()) for item in value if list(item) == keys]
        if len(rows) == len(value) and {type(v) for row in rows for v in row} <= _NUMBERS and keys:
            return golaykit.Table(rows, name, column_names=keys)
        return None
    digits = quoted_row(value) if isinstance(value, str) else None
    numbers = _numbers(value, 0) if digits is None else digits
    if numbers is None:
        return None
    is_packed = isinstance(value, list) and isinstance(value[0], str) and np.ndim(numbers[0]) == 1
    try:
        return golaykit.Table(numbers, name, layout="rows" if is_packed else "array")
    except (GolaykitError, ValueError):
        return None


def _numbers(value: Any, depth: int) -> Any:
    """Nested lists of numbers, in which a text is one number ("1i") or a row ("+--+"); or None."""
    if isinstance(value, str):
        return quoted_symbols(value)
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

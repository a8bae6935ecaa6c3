"""The functions that may stand around a literal: they build an array, or change its type."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from golaykit_plugins.readers._code.literals import Literal, UnreadError, as_number, cast, joined
from golaykit_plugins.readers._code.tokens import Node
from golaykit_plugins.readers._code.types import Type, integers, type_of

_CONTAINERS = re.compile(
    r"(?:as)?array|(?:as_)?tensor|constant|matrix|mat|vec!?|vector|list|tuple|from|dataframe|series"
    r"|signed|std_logic_vector|asmatrix|(?:mutable)?(?:list|array)of|aslist|of|seq|numeric"
)
# These take the entries themselves as their arguments.
_LISTS = re.compile(r".*(?:list|array)of|array|list|aslist|of|seq|vector")
_ROWS = ("rbind", "vstack", "vertcat", "stack", "deal", "list", "cell")
_WITH_WIDTH = ("to_signed", "to_unsigned", "conv_std_logic_vector")
_COMPLEX = re.compile(r"(?:gr_)?complex|cmplx[fl]?|cf32|complex32|new")
_OTHERS = ("c", "cbind", "column_stack", "transpose", "sqrt", "exp", *_ROWS, *_WITH_WIDTH)


def short_name(function: str) -> str:
    """`np.array` and `std::complex` without their modules, in lower case."""
    return re.split(r"\.|::", function)[-1].lower()


def is_known(function: str) -> bool:
    name = short_name(function)
    is_listed = _CONTAINERS.fullmatch(name) or _COMPLEX.fullmatch(name) or name in _OTHERS
    return bool(is_listed) or type_of([name]) is not None


def called(
    function: Node, arguments: list[Any], keywords: dict[str, Any], kind: Type | None
) -> Any:
    """The value of a call of a known function, which casts to the type `kind`."""
    return cast(_built(function, arguments, keywords), kind, function)


def _built(function: Node, arguments: list[Any], keywords: dict[str, Any]) -> Any:
    name = short_name(function.text)
    if not arguments:
        raise UnreadError(function)
    first, are_scalars = arguments[0], not any(isinstance(item, Literal) for item in arguments)
    if name == "matrix" and isinstance(first, Literal) and {"nrow", "ncol"} & set(keywords):
        if set(keywords) - {"nrow", "ncol", "byrow"} or len(arguments) > 1:
            raise UnreadError(function)
        rows, columns = (
            int(as_number(keywords.get(k, -1), function).real) for k in ("nrow", "ncol")
        )
        return reshaped(first, (rows, columns), "C" if keywords.get("byrow") else "F", function)
    if set(keywords) - {"dtype", "device", "copy"}:
        raise UnreadError(function)
    if name == "c":
        return joined(arguments, function, side_by_side=True)
    if name in _WITH_WIDTH and len(arguments) == 2 and isinstance(arguments[1], int):
        kind = integers(arguments[1], is_signed=name != "to_unsigned")
        return cast(as_number(first, function), kind, function)
    if _COMPLEX.fullmatch(name) and len(arguments) == 2:
        return _complex(first, arguments[1], function)
    if name in (*_ROWS, "cbind") and len(arguments) > 1 and not are_scalars:
        return joined(arguments, function)._replace(layout="rows")
    if _LISTS.fullmatch(name) and len(arguments) > 1 and (are_scalars or name.endswith("of")):
        return joined(arguments, function)
    if len(arguments) > 1:
        raise UnreadError(function)
    if name in ("sqrt", "exp"):
        return _elementwise(name, first, function)
    if name in ("transpose", "column_stack"):
        return transposed(first, function)
    return (
        first._replace(is_list=name in ("list", "tuple")) if isinstance(first, Literal) else first
    )


def transposed(value: Any, at: Node, *, conjugate: bool = False) -> Any:
    if not isinstance(value, Literal) or not isinstance(value.values, np.ndarray):
        raise UnreadError(at)
    values = value.values.conj() if conjugate else value.values
    return value._replace(values=values.T, layout="array" if values.ndim > 1 else value.layout)


def reshaped(value: Literal, shape: tuple[int, ...], order: Any, at: Node) -> Literal:
    try:
        return Literal(np.reshape(value.values, shape, order=order), kind=value.kind)
    except ValueError:
        raise UnreadError(at) from None


def _complex(real: Any, imaginary: Any, at: Node) -> Any:
    parts = [p.values if isinstance(p, Literal) else as_number(p, at) for p in (real, imaginary)]
    if any(isinstance(p, list) for p in parts) or len({np.shape(p) for p in parts} - {()}) > 1:
        raise UnreadError(at)
    values = parts[0] + 1j * parts[1]
    layout = real.layout if isinstance(real, Literal) else "array"
    return Literal(values, layout) if np.ndim(values) else values


def _elementwise(name: str, value: Any, at: Node) -> Any:
    numbers = value.values if isinstance(value, Literal) else as_number(value, at)
    if isinstance(numbers, list):
        raise UnreadError(at)
    with np.errstate(all="ignore"):
        result = (np.sqrt if name == "sqrt" else np.exp)(np.asarray(numbers, complex))
    result = result if result.imag.any() else result.real
    return Literal(result, is_computed=True) if isinstance(value, Literal) else result.item()

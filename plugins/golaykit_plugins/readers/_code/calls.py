"""The functions that may stand around a literal: they build an array, or change its type."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from golaykit_plugins.readers._code.literals import Literal, UnreadError, as_number, joined
from golaykit_plugins.readers._code.tokens import Node

_SAME_VALUES = re.compile(
    r"(?i)(?:as)?array|tensor|constant|matrix|mat|vec!?|vector|list|tuple|from|double|single|logical"
    r"|bytes|float\d*|u?int\d*(?:_t)?|signed|unsigned|std_logic_vector|complexf?\d+|cast|dataframe"
)
_ROWS = ("rbind", "vstack", "vertcat", "stack", "deal", "list", "cell")
_WITH_WIDTH = ("to_signed", "to_unsigned", "conv_std_logic_vector")
_COMPLEX = re.compile(r"(?i)(?:gr_)?complex|cmplx[fl]?|cf32|complex32|new")


def short_name(function: str) -> str:
    """`np.array` and `std::complex` without their modules."""
    return re.split(r"\.|::", function)[-1]


def is_known(function: str) -> bool:
    name = short_name(function)
    others = ("c", "cbind", "column_stack", "transpose", "sqrt", "exp", *_ROWS, *_WITH_WIDTH)
    return bool(_SAME_VALUES.fullmatch(name) or _COMPLEX.fullmatch(name)) or name.lower() in others


def called(function: Node, arguments: list[Any], keywords: dict[str, Any]) -> Any:
    """The value of a call of a known function."""
    name = short_name(function.text).lower()
    if not arguments:
        raise UnreadError(function)
    first = arguments[0]
    if name == "matrix" and isinstance(first, Literal) and {"nrow", "ncol"} & set(keywords):
        shape = int(keywords.get("nrow", -1)), int(keywords.get("ncol", -1))
        return reshaped(first, shape, "C" if keywords.get("byrow") else "F", function)
    if set(keywords) - {"dtype", "device", "copy"}:
        raise UnreadError(function)
    if name == "c":
        return joined(arguments, function, side_by_side=True)
    if name in _WITH_WIDTH and len(arguments) == 2:
        return as_number(first, function)
    if _COMPLEX.fullmatch(name) and len(arguments) == 2:
        return _complex(first, arguments[1], function)
    if name in (*_ROWS, "cbind") and len(arguments) > 1:
        return joined(arguments, function)._replace(layout="rows")
    if name == "vector" and len(arguments) > 2:
        return joined(arguments, function)
    if len(arguments) > 1:
        raise UnreadError(function)
    if name in ("sqrt", "exp"):
        return _elementwise(name, first, function)
    if name in ("transpose", "column_stack"):
        return transposed(first, function)
    if name.startswith("uint") and isinstance(first, Literal) and np.min(first.values[0]) < 0:
        # MATLAB turns a negative value into 0 here.
        raise UnreadError(function)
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
        return Literal(np.reshape(value.values, shape, order=order))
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

"""Sequences that the user types: `trace` and `values`."""

import re

import attrs
import numpy as np

from golaykit import Field, GolaykitError, TwoLevelSequence, option
from golaykit_plugins.sequences._base import AnyPrimeSequence, without_offset


@attrs.frozen(kw_only=True)
class Trace(AnyPrimeSequence):
    """The trace of a typed polynomial, if that is two-level."""

    poly: str = option(
        "The polynomial in x, with or without Tr( ) around it.", example="x + x^5 + x^7"
    )

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        try:
            values = field.evaluate(self.poly, y)
        except GolaykitError as error:
            raise GolaykitError(error.cause, key="poly") from None
        if not re.search(r"[Tt]r\s*\(", self.poly):
            return field.trace(values)
        if values.max() >= field.p:
            raise GolaykitError("has a term outside Tr( ) that leaves the prime field", key="poly")
        return values

    def sequence(self) -> TwoLevelSequence:
        try:
            return super().sequence()
        except GolaykitError as error:
            if error.key != "values":
                raise
            raise GolaykitError(error.cause, key="poly") from None


@attrs.frozen
class Values:
    """A typed period, if it is two-level. Its constant offset is removed.

    A sequence gives a Butson matrix only if its symbols sum to -1. So one constant is added to
    every phase to make that true.
    """

    values: list[int] | str = option(
        "One period: a list of phases, or a string of digits.", example=[1, 0, 0, 1, 0, 1, 1]
    )
    p: int = option("The alphabet size, a prime.", default=2, minimum=2)

    def sequence(self) -> TwoLevelSequence:
        values = self.values
        if isinstance(values, str):
            if not re.fullmatch(r"[0-9\s,]*", values) or self.p > 10:
                raise GolaykitError("as text it takes single digits; use a list", key="values")
            values = [int(digit) for digit in values if digit.isdigit()]
        return TwoLevelSequence(without_offset(TwoLevelSequence(values, self.p)), self.p)

"""Helpers of the permutations that are formulas."""

import numpy as np

from golaykit import Field, GolaykitError


def evaluate(field: Field, text: str, key: str) -> np.ndarray:
    """A typed polynomial at every element, in the order of the labels."""
    try:
        return field.evaluate(text, field.elements)
    except GolaykitError as error:
        raise GolaykitError(error.cause, key=key) from None


def constant(field: Field, value: int | str, key: str) -> int:
    """A field element, typed as an integer or with `a`."""
    values = evaluate(field, str(value), key)
    if (values != values[0]).any():
        raise GolaykitError(f"must be a constant, not {value!r}", key=key)
    return int(values[0])


def require_bijection(images: np.ndarray, formula: str, domain: str, key: str) -> np.ndarray:
    """`images`, or an error that shows the first collision."""
    first_source: dict[int, int] = {}
    for source, image in enumerate(images.tolist()):
        if (other := first_source.setdefault(image, source)) != source:
            shown = " ".join(formula.split())
            shown = shown if len(shown) <= 60 else shown[:57] + "..."
            collision = f"{other} and {source} both map to {image}"
            raise GolaykitError(f"{shown} is not a permutation of {domain}: {collision}", key=key)
    return images

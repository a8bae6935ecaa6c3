"""The sizes past which a request is refused at once. `docs/limits.md` lists them."""

from __future__ import annotations

from golaykit._base.errors import GolaykitError, brief

MATRIX_ORDER = 4096
FIELD_ORDER = 2**24
ALPHABET = 2**16
ARRAY_AXES = 24
ARRAY_ELEMENTS = 2**22
LENGTH = 2**62
SYMBOLS_IN_MEMORY = 2**32
SYMBOLS_IN_RUN = 2**40
SYMBOLS_IN_RECORD = 2**24
PMEPR_LENGTH = 2**26
FILE_BYTES = 2**30
CONFIG_BYTES = 2**27
EXPRESSION_CHARACTERS = 2**21
EXPRESSION_WORK = 2**30
NESTING = 50

# A proof takes one pass for each conjugate of the alphabet; its work is symbols times passes.
PROOF_SYMBOLS = 2**27
PROOF_WORK = 2**31
RUN_PROOF_SYMBOLS = 2**25
RUN_PROOF_WORK = 2**28
RUN_PMEPR_SYMBOLS = 2**23


def amount(number: int) -> str:
    """A count as people read it: `125`, `1,048,576`, `2^40`, `about 2^200`."""
    if number >= 2**30 and number & (number - 1) == 0:
        return f"2^{number.bit_length() - 1}"
    return f"{number:,}" if number.bit_length() <= 128 else brief(number)


def refuse_above(limit: int, size: int, what: str, *, key: str = "", advice: str = "") -> None:
    """Refuse a request whose `what` is `size`, if that is past `limit`."""
    if size > limit:
        cause = f"{what} is {amount(size)}, above the limit of {amount(limit)}"
        raise GolaykitError(f"{cause}; {advice}" if advice else cause, key=key)


def limited_power(base: int, exponent: int, limit: int, what: str, *, key: str = "") -> int:
    """`base ** exponent` for base >= 2, refused without being computed if it is past `limit`."""
    if exponent > limit.bit_length() or base**exponent > limit:
        power = f"{brief(base)}^{brief(exponent)}"
        if exponent * base.bit_length() <= 128:
            power += f" = {base**exponent:,}"
        raise GolaykitError(f"{what} is {power}, above the limit of {amount(limit)}", key=key)
    return base**exponent

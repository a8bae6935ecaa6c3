"""Very large counts as text."""

from decimal import Decimal


def every_digit(number: int) -> str:
    """An integer in full. `str` refuses more than 4300 digits; Decimal does not."""
    return str(Decimal(number))


def large(number: int) -> str:
    """An integer in full if that is short, else to four digits."""
    return f"{number:,}" if number < 10**21 else f"{Decimal(number):.3e}".replace("e+", "e")

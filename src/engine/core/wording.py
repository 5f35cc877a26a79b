"""Numbers and lists as text, for messages and tables."""

import math


def counted(number: int, noun: str) -> str:
    """Such as "1 site" or "1,200 sites"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def power_of_ten(exponent: float) -> str:
    """Ten to this power, such as "3.2e-410", even where no float could hold it."""
    whole = math.floor(exponent)
    mantissa, _, carry = f"{10 ** (exponent - whole):.1e}".partition("e")
    return f"{mantissa}e{whole + int(carry):+03d}"


def percent(share: float) -> str:
    """To the nearest whole, except that a few are never "0%", nor nearly all "100%"."""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"

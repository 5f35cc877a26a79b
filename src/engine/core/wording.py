"""Numbers and lists as text, for messages and tables."""

import math
from collections.abc import Sequence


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


def listed(names: Sequence[str], most: int = 20) -> str:
    """Such as "GAL1, GAL2, …"."""
    return ", ".join(name[:40] for name in names[:most]) + (", …" if len(names) > most else "")


def size_text(size: float) -> str:
    """A number of bytes, such as "820 MB"."""
    return f"{size / 1e9:.1f} GB" if size >= 1e9 else f"{max(1, round(size / 1e6))} MB"

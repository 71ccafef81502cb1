"""Elements and nuclear charges from the labels that programs give their atoms."""

import re

from ...model.elements import SYMBOLS
from .electrons import CORE_SIZES

NUMBERS = {symbol.lower(): number for number, symbol in enumerate(SYMBOLS) if number}
GHOST_MARK = re.compile(r"^(ghost|gh|bq|x)[-_(:]|^ghost|^@|[-_](bq|gh)\d*$|:$", re.I)


def element_in(label: str) -> int | None:
    """The atomic number in "C", "CL2", "17" or "Gh(He)"; None for a dummy such as "X" or "Bq"."""
    if re.fullmatch(r"[0-9]{1,3}", label):
        return int(label)
    letters = re.match(r"[a-z]*", GHOST_MARK.sub("", label).lower())
    return NUMBERS.get(letters[0]) if letters else None


def nucleus(label: str, charge: float) -> tuple[int, float]:
    """The atomic number and nuclear charge, where a file gives either of them beside a label."""
    number, whole = element_in(label), round(min(max(charge, 0), len(SYMBOLS)))
    if GHOST_MARK.search(label) or charge <= 0:
        return number or whole, 0.0
    if number is None or number < whole:
        return whole, charge
    # "CA" with charge 6 is an alpha carbon, but "Ca" with charge 10 has a core potential.
    is_name = label.lower().startswith(SYMBOLS[whole].lower()) and number - whole not in CORE_SIZES
    return whole if is_name else number, charge

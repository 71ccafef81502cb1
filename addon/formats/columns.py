"""Numbers in fixed columns, read digit by digit for all lines at once.

That is several times faster than any parser of one number at a time, and large wavefunctions are
little else than such tables.
"""

import re

import numpy as np

from ..model.units import Bytes, Floats

FIELD = re.compile(rb"(?= *[-+]?\.?\d)( *+[-+]?+\d*+)(?:\.(\d{1,14})(?:[eE]([-+]\d\d))?)?(?=[ \n])")
MOST_DIGITS = 20  # of the whole part, with its padding
ZERO, SPACE, PLUS, MINUS = b"0 +-"


def fixed_columns(text: str) -> Floats | None:
    """The numbers, or None unless every line is laid out exactly as the first."""
    data = text.strip("\n").encode() + b"\n"
    width = data.index(b"\n") + 1
    if len(data) % width or len(data) < 100 * width:
        return None
    columns = np.frombuffer(data, np.uint8).reshape(-1, width).T.copy()
    fields, end = [], 0
    while field := FIELD.match(data, end, width):
        if (values := _field(columns, field)) is None:
            return None
        fields.append(values)
        end = field.end()
    if not fields or data[end:width].strip() or (columns[end:] != columns[end:, :1]).any():
        return None
    return np.column_stack(fields).ravel()


def _field(columns: Bytes, field: re.Match[bytes]) -> Floats | None:
    whole = columns[slice(*field.span(1))]
    is_digit, is_space = whole - ZERO < 10, whole == SPACE
    # Spaces, then perhaps a sign, then digits; and a space must part it from the field before.
    if (
        len(whole) > MOST_DIGITS
        or not (is_digit | is_space | (whole == MINUS) | (whole == PLUS)).all()
        or not (is_space[:-1] | is_digit[1:]).all()
        or not (is_space[0] if field.start() else np.True_).all()
        or not (field[2] or is_digit[-1].all())
    ):
        return None
    values = _integers((whole - ZERO) * is_digit)
    if field[2]:
        fraction = columns[slice(*field.span(2))] - ZERO
        if (fraction > 9).any() or (columns[field.end(1)] != ord(".")).any():
            return None
        scale = 10.0 ** len(fraction)
        values = (values * scale + _integers(fraction)) / scale
    if field[3]:
        letter, sign, *digits = columns[field.end(2) : field.end()]
        power = np.array(digits) - ZERO
        is_signed = (sign == PLUS) | (sign == MINUS)
        if (letter != letter[0]).any() or (power > 9).any() or not is_signed.all():
            return None
        values *= 10.0 ** np.where(sign == MINUS, -_integers(power), _integers(power))
    return np.where((whole == MINUS).any(axis=0), -values, values)


def _integers(digits: Bytes) -> Floats:
    return np.einsum("k,kn->n", 10.0 ** np.arange(len(digits))[::-1], digits.astype(float))

"""Numbers read digit by digit, many thousands at once.

That is several times faster than any parser of one number at a time, and large files are little
else than numbers. Whatever is not a plain decimal comes out as NaN, for a slower parser to judge.
"""

import re
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.units import Bytes, Floats, Ints

MARGIN = 128  # spaces around a text, so that a window at any of its places lies inside
WIDEST = 24  # characters of a number before its exponent
ZERO, SPACE, PLUS, MINUS, POINT, LETTER_E = b"0 +-.e"
_SMALL = np.uint8(32)  # the bit that makes a letter lower case
_TENS = 10.0 ** np.arange(256)

# Until it has freed a block this large, glibc gives every passing array back to the system, and
# getting each anew triples the time.
np.empty(1 << 24, np.uint8)


def padded(text: str) -> Bytes:
    """A byte for each character, with `MARGIN` spaces at either end."""
    return np.frombuffer(text.encode("ascii", "replace").center(len(text) + 2 * MARGIN), np.uint8)


def windows(data: Bytes, starts: Ints, width: int) -> Bytes:
    """The `width` bytes from each start on, as (n, width)."""
    view: NDArray[np.void] = np.ndarray(len(data) - width + 1, f"V{width}", data, strides=(1,))
    return view[starts].view(np.uint8).reshape(len(starts), width)


def word_spans(data: Bytes) -> tuple[Ints, Ints]:
    """Where each word of a padded text starts and ends."""
    is_space = (data == SPACE) | (data - np.uint8(9) < 5)
    edges = np.flatnonzero(is_space[1:] != is_space[:-1]) + 1
    return edges[::2], edges[1::2]


def numbers_at(data: Bytes, starts: Ints, ends: Ints) -> Floats:
    """The values of these words of a padded text."""
    scaled = np.flatnonzero((data[ends - 4] | _SMALL == LETTER_E) & (ends - starts > 4))
    factors = _factors(windows(data, ends[scaled] - 4, 4).T)
    ends = ends.copy()
    ends[scaled] -= 4
    lengths = np.minimum(ends - starts, WIDEST + 1).astype(np.uint8)
    width = min(int(lengths.max(initial=1)), WIDEST)
    columns = windows(data, ends - width, width).T.copy()
    before = np.arange(width, 0, -1, dtype=np.uint8)[:, None] > lengths
    columns -= (columns - SPACE) * before  # whatever precedes a word becomes spaces
    values = decimals(columns)
    values[scaled] *= factors
    values[lengths > WIDEST] = np.nan
    return values


def fixed_columns(text: str) -> Floats | None:
    """All numbers of a text, if each line has its own where the first line has them."""
    data = text.strip("\n").encode() + b"\n"
    width = data.index(b"\n") + 1
    if len(data) % width or len(data) < 100 * width:
        return None
    columns = np.frombuffer(data, np.uint8).reshape(-1, width).T.copy()
    fields, end = list[Floats](), 0
    for word in re.finditer(rb"\S+", data[:width]):
        field = columns[end : word.end()]
        if len(field) > 2 * WIDEST or (end and (field[0] != SPACE).any()):
            return None
        if word[0][-4:-3] in (b"e", b"E"):
            fields.append(decimals(field[:-4]) * _factors(field[-4:]))
        elif word[0] == b"1" and not end:
            fields.append(_row_numbers(field.tobytes(), len(field)))
        else:
            fields.append(decimals(field))
        end = word.end()
    if not fields or (columns[end:] != columns[end:, :1]).any():
        return None
    return np.column_stack(fields).ravel()


def decimals(columns: Bytes) -> Floats:
    """The values of right-aligned numbers, where `columns[k]` holds the kth character of each."""
    width, count = columns.shape
    if not width or not count:
        return np.full(count, np.nan)
    digits = columns - np.uint8(ZERO)
    is_digit, is_point = digits < 10, columns == POINT
    is_space, is_minus, inside = columns == SPACE, columns == MINUS, is_digit | is_point
    # Spaces, then perhaps a sign, then digits with at most one point.
    fits = inside | is_space | is_minus | (columns == PLUS)
    fits[1:] &= is_space[:-1] | inside[1:]
    sound = fits.all(axis=0) & is_digit[-2:].any(axis=0)
    digits *= is_digit.view(np.uint8)
    rows = np.flatnonzero(is_point.any(axis=1))
    if len(rows) == 1 and is_point[rows[0]].all():
        values = _whole(np.delete(digits, rows[0], axis=0)) / _TENS[width - 1 - rows[0]]
    elif len(rows):
        points, from_right = is_point.view(np.uint8), np.arange(width, dtype=np.uint8)[::-1, None]
        found, places = (x.sum(axis=0, dtype=np.uint8) for x in (points, points * from_right))
        # The digits before a point move up to close its gap.
        before = (from_right >= np.where(found, places, np.uint8(255))).view(np.uint8)
        moved = digits * before
        digits -= moved
        digits[1:] += moved[:-1]
        values, sound = _whole(digits) / _TENS.take(places), sound & (found < 2)
    else:
        values = _whole(digits)
    if is_minus.any():
        values *= 1 - 2 * is_minus.any(axis=0).view(np.int8)
    values[~sound] = np.nan
    return values


def _whole(digits: Bytes) -> Floats:
    """Neighbouring digits join in the narrowest type that holds them."""
    values: NDArray[Any] = digits
    for scale in (np.uint8(10), np.uint16(100), np.uint32(10_000)):
        odd = len(values) % 2
        joined: NDArray[Any] = values[1 - odd :: 2].astype(scale.dtype)
        joined[odd:] += np.multiply(values[odd::2], scale, dtype=scale.dtype)
        values = joined
    whole = np.zeros(digits.shape[1])
    for group in values:
        whole *= 1e8
        whole += group
    return whole


@lru_cache(1)
def _row_numbers(columns: bytes, width: int) -> Floats:
    """Each orbital of a Molden file numbers its rows as the one before did."""
    return decimals(np.frombuffer(columns, np.uint8).reshape(width, -1))


def _factors(columns: Bytes) -> Floats:
    """From exponents of four characters, such as E-03."""
    letter, sign, tens, units = columns
    tens, units = tens - np.uint8(ZERO), units - np.uint8(ZERO)
    sound = (letter | _SMALL == LETTER_E) & ((sign == PLUS) | (sign == MINUS))
    factors = _TENS.take(10 * tens + units)
    factors = np.where(sign == MINUS, 1 / factors, factors)
    return np.where(sound & (tens < 10) & (units < 10), factors, np.nan)

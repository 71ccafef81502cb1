"""Numbers read digit by digit, many thousands at once.

That is several times faster than any parser of one number at a time, and large files are little
else than numbers. Whatever is not a plain decimal comes out as NaN, for a slower parser to judge.
"""

import re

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
    fields, end = [], 0
    for word in re.finditer(rb"\S+", data[:width]):
        field = columns[end : word.end()]
        if len(field) > 2 * WIDEST or (end and (field[0] != SPACE).any()):
            return None
        scaled = word[0][-4:-3] in (b"e", b"E")
        fields.append(decimals(field[:-4]) * _factors(field[-4:]) if scaled else decimals(field))
        end = word.end()
    if not fields or (columns[end:] != columns[end:, :1]).any():
        return None
    return np.column_stack(fields).ravel()


def decimals(columns: Bytes) -> Floats:
    """The values of right-aligned numbers, where `columns[k]` holds the kth character of each."""
    width, count = columns.shape
    if not width:
        return np.full(count, np.nan)
    digits = columns - np.uint8(ZERO)
    is_digit, is_point = digits < 10, columns == POINT
    is_space, is_minus, inside = columns == SPACE, columns == MINUS, is_digit | is_point
    # Spaces, then perhaps a sign, then digits with at most one point.
    fits = inside | is_space | is_minus | (columns == PLUS)
    fits[1:] &= is_space[:-1] | inside[1:]
    points = is_point.view(np.uint8)
    sound = fits.all(axis=0) & is_digit.any(axis=0) & (points.sum(axis=0, dtype=np.uint8) < 2)
    places = (points * np.arange(width, dtype=np.uint8)[::-1, None]).sum(axis=0, dtype=np.uint8)
    values = _whole(digits, is_digit.view(np.uint8))
    values /= _TENS.take(places)
    values *= 1 - 2 * is_minus.any(axis=0).view(np.int8)
    values[~sound] = np.nan
    return values


def _whole(digits: Bytes, counted: Bytes) -> Floats:
    """The digits that count, as one number. Neighbours join in the narrowest type that fits."""
    extra = -len(digits) % 8
    values = np.zeros((extra + len(digits), digits.shape[1]), np.uint8)
    scales = np.ones_like(values)
    values[extra:] = digits * counted
    scales[extra:] += 9 * counted
    for kind in (np.uint8, np.uint16, np.uint32):
        right: Ints = scales[1::2].astype(kind, copy=False)
        values, scales = values[::2] * right + values[1::2], scales[::2] * right
    whole = values[0].astype(float)
    for value, scale in zip(values[1:], scales[1:], strict=True):
        whole = whole * scale + value
    return whole


def _factors(columns: Bytes) -> Floats:
    """From exponents of four characters, such as E-03."""
    letter, sign, tens, units = columns
    tens, units = tens - np.uint8(ZERO), units - np.uint8(ZERO)
    sound = (letter | _SMALL == LETTER_E) & ((sign == PLUS) | (sign == MINUS))
    factors = _TENS.take(10 * tens + units)
    factors = np.where(sign == MINUS, 1 / factors, factors)
    return np.where(sound & (tens < 10) & (units < 10), factors, np.nan)

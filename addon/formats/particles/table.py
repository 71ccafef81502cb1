"""Rows of atoms, read by NumPy a few megabytes at a time."""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import limits, progress
from ...model.units import Floats, Ints
from ..passage import CUT_SHORT, DAMAGED, Passage

# A name → its type, and its column or columns
Columns = Mapping[str, tuple[str, int | Sequence[int]]]
Table = dict[str, NDArray[Any]]
Rows = Callable[[list[str]], Table]

WORD, WHOLE = "S16", "i8"
_CHUNK = 1 << 21
_LARGEST = 1e30  # beyond it, single precision would soon overflow
_D_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d+(?![\w.]))")
_RUN_TOGETHER = re.compile(r"(?<=[\d.])(?=-[\d.])")


def real(count: int) -> str:
    """The type for coordinates: a large system's take half the room."""
    return "f4" if count > 100_000 else "f8"


def atom_count(line: Passage, rest: Passage) -> int:
    """The number that `line` holds, if `rest` has room for so many atoms."""
    count = limits.ATOMS.check(line.integer("the number of atoms"), line.path, line.line)
    limits.check_room(count, "atoms", len(rest) // 6, line.path, line.line)
    return count


def take_table(passage: Passage, count: int, columns: Columns, what: str = "atoms") -> Table:
    """Remove `count` rows of words, passing over blank lines and comments."""

    def parse(lines: list[str]) -> Table:
        try:
            return _parse_words(lines, columns)
        except ValueError:
            return _parse_words(_mended("\n".join(lines)).split("\n"), columns)

    return take_rows(passage, count, parse, what)


def take_rows(passage: Passage, count: int, parse: Rows, what: str = "atoms") -> Table:
    """Remove `count` rows, of which `parse` makes columns or else raises a `ValueError`."""
    limits.check_room(count, what, len(passage) // 2, passage.path)
    table = {
        name: np.empty((count, *column.shape[1:]), column.dtype)
        for name, column in parse([]).items()
    }
    done = 0
    for chunk, lines in _chunks(passage, count, what):
        try:
            part = _checked(parse, lines)
        except ValueError:
            line = _first_bad_line(chunk, parse)
            cause = f"Expected one of {count:,} {what}, but found {line.text.strip()[:60]!r}"
            cure = CUT_SHORT if line.ends_file else DAMAGED
            if re.search(r"\d,\d", line.text):
                cure = "Write numbers with a decimal point, and with spaces between them"
            raise line.error(cause, cure) from None
        for name, column in part.items():
            table[name][done : done + len(lines)] = column
        done += len(lines)
    return table


def fixed_fields(lines: list[str], widths: Sequence[int]) -> list[NDArray[np.bytes_]]:
    """Lines cut into fields of bytes."""
    record = np.dtype([(f"f{k}", f"S{width}") for k, width in enumerate(widths)])
    try:
        rows = np.array(lines, f"S{record.itemsize}")
    except UnicodeEncodeError:
        rows = np.array([line.encode("ascii", "replace") for line in lines], f"S{record.itemsize}")
    return [rows.view(record)[name] for name in record.names or ()]


def fixed_numbers(field: NDArray[np.bytes_]) -> Floats:
    """As `astype(float)`, but ten times as fast where all are right-aligned with equal decimals."""
    text = np.ascontiguousarray(field).view(np.uint8).reshape(len(field), field.itemsize).T.copy()
    is_point = (text == ord(".")).all(axis=1)
    rows = text[~is_point]
    is_digit, is_minus = rows - np.uint8(ord("0")) < 10, rows == ord("-")
    started = is_digit | is_minus
    regular = (
        is_point.sum() <= 1 < len(rows) <= 15
        and np.all(started | (rows == ord(" ")))
        and np.all(is_digit[1:] >= started[:-1])  # nothing but digits after the first mark
        and np.all(is_digit[-1])
    )
    if not regular:
        return field.astype(float)
    whole = 10.0 ** np.arange(len(rows))[::-1] @ ((rows & 15) * is_digit)
    decimals = len(rows) - is_point.argmax() if is_point.any() else 0
    return np.where(is_minus.any(axis=0), -whole, whole) / 10.0**decimals


def order_by_id(ids: Ints) -> Ints | slice:
    """Parallel programs write atoms in any order."""
    if np.all(ids[1:] >= ids[:-1]):
        return slice(None)
    low = ids.min()
    if ids.max() - low + 1 == len(ids):
        order = np.full(len(ids), -1)
        order[ids - low] = np.arange(len(ids))
        if order.min() >= 0:
            return order
    return np.argsort(ids, kind="stable")


def _chunks(passage: Passage, count: int, what: str) -> Iterator[tuple[Passage, list[str]]]:
    left = count
    while left:
        if not len(passage):
            last = passage.part(max(passage.end - 1, 0))
            raise last.error_at_end(f"It ends after {count - left:,} of {count:,} {what}")
        if count > 100_000:
            progress.report(f"Reading {what}", 1 - left / count)
        reach = min(passage.start + min(_CHUNK, 200 * left), passage.end)
        stop = passage.whole.find("\n", reach, passage.end)
        text = passage.whole[passage.start : passage.end if stop < 0 else stop]
        lines = text.split("\n", left)[:left]
        chunk = passage.part(passage.start, passage.start + sum(map(len, lines)) + len(lines) - 1)
        passage.start = min(chunk.end + 1, passage.end)
        if "#" in text or not all(map(str.strip, lines)):
            lines = list(filter(_is_row, lines))
        left -= len(lines)
        yield chunk, lines


def _is_row(line: str) -> bool:
    return line.lstrip()[:1] not in ("", "#")


def _parse_words(lines: list[str], columns: Columns) -> Table:
    # Whole numbers go through floats, since some programs print 1.0 for them.
    record = [(name, kind.replace("i", "f"), np.shape(at)) for name, (kind, at) in columns.items()]
    used = np.concatenate([np.ravel(at) for _, at in columns.values()]).tolist()
    with warnings.catch_warnings(action="ignore"):  # of no lines, and of overflow
        rows = np.loadtxt(lines, record, usecols=used, ndmin=1)
        table = {name: rows[name].astype(kind, copy=False) for name, (kind, _) in columns.items()}
    if any(np.any(table[name] != rows[name]) for name in table if columns[name][0] == WHOLE):
        raise ValueError("not a whole number")
    return table


def _mended(text: str) -> str:
    text = _RUN_TOGETHER.sub(" ", _D_EXPONENT.sub("e", text.replace("−", "-")))
    has_decimal_commas = re.search(r"(?<![\d.,])\d+,\d+(?![\d.,])", text)
    return text if has_decimal_commas else text.replace(",", " ")


def _checked(parse: Rows, lines: list[str]) -> Table:
    with np.errstate(over="ignore"):
        table = parse(lines)
    for column in table.values():
        if len(column) != len(lines):
            raise ValueError("a row is empty")
        # A single value an atom may be NaN, as a compute's often is; a vector may not.
        if column.ndim > 1 and not np.all(np.abs(column) < _LARGEST):
            raise ValueError("not finite")
    return table


def _first_bad_line(chunk: Passage, parse: Rows) -> Passage:
    lines = [line for line in chunk.lines() if _is_row(line.text)]
    while len(lines) > 1:
        half = len(lines) // 2
        try:
            _checked(parse, [line.text for line in lines[:half]])
            lines = lines[half:]
        except ValueError:
            lines = lines[:half]
    return lines[0]

"""Tables with a row for each atom."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import limits, progress
from ...errors import ReadError
from ...model.units import Ints
from ..digits import numbers_at
from ..fortran import D_EXPONENT
from ..passage import CUT_SHORT, DAMAGED, Passage
from .rows import Rows

# A name → its type, and its column or columns
Columns = Mapping[str, tuple[str, int | Sequence[int]]]
Table = dict[str, NDArray[Any]]
Parser = Callable[[Rows], Table]  # raises a `ValueError` for a row that it cannot read

WORD, WHOLE = "S16", "i8"
LARGEST = 1e30  # beyond it, single precision would soon overflow
_FEW = 200  # rows, which are read sooner one number at a time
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

    def parse(rows: Rows) -> Table:
        table = _plain_words(rows, columns) if len(rows) > _FEW else None
        try:
            table = table or _any_words(rows.texts(), columns)
        except ValueError:
            table = _any_words(_mended("\n".join(rows.texts())).split("\n"), columns)
        with np.errstate(all="ignore"):
            typed = {name: table[name].astype(kind) for name, (kind, _) in columns.items()}
        if any(np.any(typed[name] != table[name]) for name in typed if columns[name][0] == WHOLE):
            raise ValueError("not a whole number")
        return typed

    return take_rows(passage, count, parse, what)


def take_rows(passage: Passage, count: int, parse: Parser, what: str = "atoms") -> Table:
    """Remove `count` rows, and have `parse` make columns of them."""
    limits.check_room(count, what, len(passage) // 2, passage.path)
    table = {
        name: np.empty((count, *column.shape[1:]), column.dtype)
        for name, column in parse(Rows.at_start_of(passage.part(0, 0))).items()
    }
    done = 0
    while left := count - done:
        if not len(passage):
            last = passage.part(max(passage.end - 1, 0))
            raise last.error_at_end(f"It ends after {done:,} of {count:,} {what}")
        if count > 100_000:
            progress.report(f"Reading {what}", done / count)
        rows = Rows.at_start_of(passage, 200 * left)[:left]
        taken = rows.line(-1) if len(rows) == left else rows.passage
        passage.start = min(taken.end + 1, passage.end)
        try:
            part = _checked(parse, rows)
        except ValueError:
            raise _refusal(rows, parse, f"one of {count:,} {what}") from None
        for name, column in part.items():
            table[name][done : done + len(rows)] = column
        done += len(rows)
    return table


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


def _plain_words(rows: Rows, columns: Columns) -> Table | None:
    """The fast way, for rows of equally many words whose numbers are plain."""
    spans = rows.words()
    if spans is None or max(np.max(at) for _, at in columns.values()) >= spans[0].shape[1]:
        return None
    table: Table = {}
    for name, (kind, at) in columns.items():
        starts, ends = (edges[:, np.ravel(at)].ravel() for edges in spans)
        if kind == WORD:
            values: NDArray[Any] = rows.cut(starts, ends, min(int((ends - starts).max()), 16))
        elif np.isnan(values := numbers_at(rows.data, starts, ends)).any():
            return None
        table[name] = values.reshape(len(rows), *np.shape(at))
    return table


def _any_words(lines: list[str], columns: Columns) -> Table:
    # Whole numbers go through floats, since some programs print 1.0 for them.
    record = [(name, kind.replace("i", "f"), np.shape(at)) for name, (kind, at) in columns.items()]
    used = np.concatenate([np.ravel(at) for _, at in columns.values()]).tolist()
    with warnings.catch_warnings(action="ignore"):  # of no lines, and of overflow
        rows = np.loadtxt(lines, record, usecols=used, ndmin=1)
    return {name: rows[name] for name in columns}


def _mended(text: str) -> str:
    text = _RUN_TOGETHER.sub(" ", D_EXPONENT.sub("E", text))
    has_decimal_commas = re.search(r"(?<![\d.,])\d+,\d+(?![\d.,])", text)
    return text if has_decimal_commas else text.replace(",", " ")


def _checked(parse: Parser, rows: Rows) -> Table:
    with np.errstate(over="ignore"):
        table = parse(rows)
    for column in table.values():
        if len(column) != len(rows):
            raise ValueError("a row is empty")
        # A single value an atom may be NaN, as a compute's often is; a vector may not.
        if column.ndim > 1 and column.dtype.kind == "f" and not np.all(np.abs(column) < LARGEST):
            raise ValueError("not finite")
    return table


def _refusal(rows: Rows, parse: Parser, expected: str) -> ReadError:
    """For the first row that cannot be read, which is found by halving."""
    while half := len(rows) // 2:
        try:
            _checked(parse, rows[:half])
            rows = rows[half:]
        except ValueError:
            rows = rows[:half]
    line = rows.line(0)
    cure = CUT_SHORT if line.ends_file else DAMAGED
    if re.search(r"\d,\d", line.text):
        cure = "Write numbers with a decimal point, and with spaces between them"
    return line.error(f"Expected {expected}, but found {line.text.strip()[:60]!r}", cure)

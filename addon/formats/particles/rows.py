"""`Rows`: lines of a text, cut into columns or words all at once."""

from dataclasses import dataclass, replace
from math import nan

import numpy as np
from numpy.typing import NDArray

from ...model.attributes import distinct
from ...model.units import Bools, Bytes, Floats, Ints
from ..digits import MARGIN, SPACE, decimals, padded, windows, word_spans
from ..passage import Passage

Words = NDArray[np.bytes_]

CHUNK = 1 << 19  # characters at a time, which then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Rows:
    passage: Passage
    data: Bytes  # its text, padded
    starts: Ints  # of each row in `data`
    ends: Ints

    @classmethod
    def at_start_of(cls, passage: Passage, about: int = CHUNK) -> "Rows":
        """The lines of about so many characters, but for blank ones and comments."""
        stop = passage.whole.find("\n", passage.start + min(about, CHUNK), passage.end)
        passage = passage.part(passage.start, passage.end if stop < 0 else stop)
        data = padded(text := passage.text)
        ends = np.append(np.flatnonzero(data == ord("\n")), len(data) - MARGIN)
        rows = cls(passage, data, np.append(MARGIN, ends[:-1] + 1), ends)
        doubtful = (data[rows.starts] <= SPACE) & (data[ends - 1] <= SPACE) | ("#" in text)
        kept = ~doubtful
        kept[doubtful] = [line.lstrip()[:1] not in ("", "#") for line in rows[doubtful].texts()]
        return rows[kept]

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: slice | Bools | Ints) -> "Rows":
        return replace(self, starts=self.starts[chosen], ends=self.ends[chosen])

    def line(self, index: int) -> Passage:
        shift = self.passage.start - MARGIN
        return self.passage.part(shift + int(self.starts[index]), shift + int(self.ends[index]))

    def texts(self) -> list[str]:
        shift, whole = self.passage.start - MARGIN, self.passage.whole
        spans = zip((self.starts + shift).tolist(), (self.ends + shift).tolist(), strict=True)
        return [whole[start:end] for start, end in spans]

    def field(self, start: int, stop: int) -> Words:
        """Those columns of each row, with spaces where it is too short."""
        return self.cut(self.starts + start, self.ends, stop - start, SPACE)

    def cut(self, starts: Ints, ends: Ints, width: int, filler: int = 0) -> Words:
        block = windows(self.data, starts, width)
        lengths = ends - starts
        if lengths.min(initial=width) < width:
            kept = np.arange(width, dtype=np.int8) < lengths.clip(0, width).astype(np.int8)[:, None]
            block = (block - np.uint8(filler)) * kept + np.uint8(filler)
        return block.view(f"S{width}")[:, 0]

    def words(self) -> tuple[Ints, Ints] | None:
        """Where each starts and ends, as (rows, words), if all rows have equally many."""
        starts, ends = word_spans(self.data)
        first, last = starts.searchsorted([self.starts[0], self.ends[-1]])
        if first == last or (last - first) % len(self):
            return None
        starts, ends = (edges[first:last].reshape(len(self), -1) for edges in (starts, ends))
        inside = (starts[:, 0] >= self.starts).all() and (ends[:, -1] <= self.ends).all()
        return (starts, ends) if inside else None


def numbers_in(field: Words) -> Floats:
    """NaN for what is no number."""
    columns = np.ascontiguousarray(field).view(np.uint8).reshape(len(field), field.itemsize).T
    values = decimals(columns.copy())
    if (odd := np.isnan(values)).any():
        found, codes = distinct(field[odd])
        values[odd] = np.array([_number(word) for word in found.tolist()])[codes]
    return values


def _number(word: bytes) -> float:
    try:
        return float(word.lower().replace(b"d", b"e"))
    except ValueError:
        return nan

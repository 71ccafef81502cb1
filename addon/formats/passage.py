"""`Passage`: a stretch of a file's text that knows its place, so that errors name their line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import ReadError
from ..model.units import Floats, Ints
from .fortran import floats
from .text import read_text

DAMAGED = "The file is damaged: write it again"
UNFINISHED = "Frame {:,} is unfinished or damaged, and was left out."
CUT_SHORT = "The file is cut short: copy or write it again"


@dataclass
class Passage:
    path: Path
    whole: str  # the file's text
    start: int
    end: int

    @classmethod
    def of(cls, path: Path) -> "Passage":
        text = read_text(path)
        file = cls(path, text, 0, len(text))
        file.check_last_number(least=8)
        return file

    def __len__(self) -> int:
        return self.end - self.start

    @property
    def text(self) -> str:
        return self.whole[self.start : self.end]

    @property
    def line(self) -> int:
        return self.whole.count("\n", 0, self.start) + 1

    @property
    def ends_file(self) -> bool:
        return len(self.whole) - self.end < 256 and not self.whole[self.end :].strip()

    def part(self, start: int, end: int | None = None) -> "Passage":
        """Another stretch of the same file, by default up to where this one ends."""
        return Passage(self.path, self.whole, start, self.end if end is None else end)

    def error(self, cause: str, cure: str = DAMAGED) -> ReadError:
        return ReadError(self.path, cause, cure, self.line)

    def error_at_end(self, cause: str) -> ReadError:
        """For what is missing where the passage ends."""
        last = self.part(max(self.start, self.end - 1))
        return last.error(cause, CUT_SHORT if self.ends_file else DAMAGED)

    def check_last_number(self, least: int) -> None:
        """Refuse a file that stops, with no line end, in a number shorter than `least` like it."""
        *above, last = (line.split() for line in self.whole[-3000:].split("\n")[-20:])
        if not last or not re.search(r"(^|\s)[-+]?[\d.]+([DdEe][-+]?\d*)?\Z", self.whole[-40:]):
            return
        alike = [words[-1] for words in above if len(words) == len(last)][-8:]
        if len(alike) < least and "." in last[-1]:  # a row unlike those above it
            alike = [word for words in (*above, last[:-1]) for word in words][-least:]
        decimals = {len(word.partition(".")[2]) for word in alike}
        is_regular = len(alike) >= least and len(decimals) == 1
        if is_regular and len(last[-1].partition(".")[2]) < decimals.pop():
            raise self.error_at_end("It ends in the middle of a number")

    def take_line(self, what: str, blank: bool = False) -> "Passage":
        """Remove the first line and return it, passing over blank ones unless `blank`."""
        while self.start < self.end:
            stop = self.whole.find("\n", self.start, self.end)
            line = self.part(self.start, self.end if stop < 0 else stop)
            self.start = min(line.end + 1, self.end)
            if blank or line.text.strip():
                return line
        raise self.part(max(self.end - 1, 0)).error_at_end(f"It ends where {what} should be")

    def lines(self) -> Iterator["Passage"]:
        """The lines that are not blank."""
        start = self.start
        for text in self.text.split("\n"):
            if text.strip():
                yield self.part(start, start + len(text))
            start += len(text) + 1

    def words(self) -> list[str]:
        return self.text.split()

    def after_words(self, count: int) -> "Passage":
        rest = self.text.split(None, count)[count:]
        return self.part(self.end - len(rest[0]) if rest else self.end)

    def floats(self, what: str, count: int | None = None) -> Floats:
        """Its numbers, of which there must be `count` if that is given."""
        try:
            values = floats(self.text)
        except ValueError:
            line = self._first_bad_line()
            cause = f"Expected numbers for {what}, but found {line._first_bad_word()[:40]!r}"
            raise line.error(cause, CUT_SHORT if line.ends_file else DAMAGED) from None
        if count is not None and len(values) != count:
            cause = f"Expected {count:,} numbers for {what}, but found {len(values):,}"
            raise self.error_at_end(cause)
        return values

    def ints(self, what: str, count: int | None = None) -> Ints:
        values = self.floats(what, count)
        if np.any(values != np.rint(values)) or np.any(np.abs(values) > 2**53):
            raise self.error(f"Expected whole numbers for {what}")
        return values.astype(np.int64)

    def number(self, what: str) -> float:
        return float(self.floats(what, 1)[0])

    def integer(self, what: str) -> int:
        return int(self.ints(what, 1)[0])

    def _first_bad_word(self) -> str:
        for word in self.words():
            try:
                floats(word)
            except ValueError:
                return word
        return self.text

    def _first_bad_line(self) -> "Passage":
        """Found by halving, since a passage may have millions of lines."""
        start, end = self.start, self.end
        while True:
            middle = self.whole.find("\n", (start + end) // 2, end)
            if middle < 0 and (middle := self.whole.rfind("\n", start, end)) < 0:
                return self.part(start, end)
            try:
                floats(self.whole[start:middle])
                start = middle + 1
            except ValueError:
                end = middle

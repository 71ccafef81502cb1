"""What a format offers, and what it sees of a file when it is asked to recognise it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..model.system import System
from .text import decode, open_bytes, without_packing

PROBE_BYTES = 1 << 17


@dataclass(frozen=True)
class Probe:
    """The start of a file."""

    path: Path
    start: bytes  # unpacked, but not decoded

    @classmethod
    def of(cls, path: Path) -> "Probe":
        with open_bytes(path) as stream:
            return cls(path, stream.read(PROBE_BYTES))

    @property
    def suffix(self) -> str:
        """In lower case, and ".xyz" for "run.xyz.gz" too."""
        return without_packing(self.path).suffix.lower()

    @cached_property
    def text(self) -> str:
        return decode(self.start)

    @cached_property
    def lines(self) -> list[str]:
        """Blank ones too. The last may be cut off."""
        return self.text.split("\n")

    @property
    def binary(self) -> bool:
        return "\0" in self.text[:4096]


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: tuple[str, ...]  # for file dialogs; the content decides the format
    matches: Callable[[Probe], bool]
    read: Callable[[Path], System]

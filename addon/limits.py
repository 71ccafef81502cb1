"""The largest inputs accepted, so that a damaged header is refused before memory is asked for."""

from dataclasses import dataclass
from os import PathLike

from .errors import ReadError, UsageError


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str
    cure: str

    def check(
        self, count: int, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> int:
        """Pass `count` on, or refuse it: as a `ReadError` if it came from a file."""
        if 0 <= count <= self.most:
            return count
        cause = f"{count:,} {self.unit} is not within the limit of 0 to {self.most:,}"
        if path is None:
            raise UsageError(f"{cause}. {self.cure}.")
        raise ReadError(path, cause, self.cure, line)


ATOMS = Limit(200_000_000, "atoms", "Check the count, or write only a part of the system")
GRID_POINTS = Limit(1024**3, "grid values", "Check the grid's shape, or use a coarser grid")
BASIS_FUNCTIONS = Limit(100_000, "basis functions", "Check the file, or write a cube file")
COEFFICIENTS = Limit(20_000**2, "orbital coefficients", "Write only the orbitals that you need")
PRIMITIVES = Limit(200, "primitives in a shell", "Check the basis")
UNPACKED_BYTES = Limit(16 * 2**30, "unpacked bytes", "Unpack the file yourself if it is sound")
TEXT_BYTES = Limit(4 * 2**30, "bytes of text", "Write a smaller file, or only what you need")
SETTINGS_BYTES = Limit(4 * 2**20, "bytes", "Choose a file of settings or of colours")


def check_room(
    count: int, what: str, room: int, path: str | PathLike[str], line: int | None = None
) -> None:
    """Refuse a header that promises `count` things where the file has room for only `room`."""
    if count > room:
        cause = f"It promises {count:,} {what}, more than the rest of the file can hold"
        raise ReadError(path, cause, "The file is cut short or damaged: write it again", line)

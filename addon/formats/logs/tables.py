"""Tables of orbitals, printed a few columns at a time."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...model.units import Floats
from ..fortran import floats
from ..quantum.calculation import OrbitalTable
from .lines import Lines


@dataclass(frozen=True, eq=False)
class NamedOrbitals:
    table: OrbitalTable
    names: Sequence[str]  # of the basis functions, as the program spells them
    occupations_known: bool = True


@dataclass(frozen=True)
class Layout:
    columns: re.Pattern[str]  # the line that starts a block; group 1 holds the orbitals' numbers
    row: re.Pattern[str]  # groups: the function's name, and its coefficients
    decimals: int  # which part numbers that run together
    footer: re.Pattern[str] | None = None  # lines that may follow a block's rows


@dataclass
class Block:
    numbers: list[int]
    decimals: int
    others: list[str] = field(default_factory=list)  # its lines that are not rows
    names: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)

    def coefficients(self) -> Floats:
        """A row for each orbital."""
        return self.values(" ".join(self.rows), len(self.rows)).T

    def values(self, text: str, rows: int = 1) -> Floats:
        """(rows, orbitals), with NaN for the stars of a number too wide for its column."""
        shape = rows, len(self.numbers)
        try:
            return floats(text).reshape(shape)
        except ValueError:
            words = re.findall(rf"-?\d*\.\d{{{self.decimals}}}|\*{{8,10}}", text)
            values = np.array(["nan" if "*" in word else word for word in words], float)
            return values.reshape(shape)


def blocks(lines: Lines, layout: Layout) -> Iterator[Block]:
    """The blocks that follow. At the end of the text, the last may lack rows."""
    block, strays = None, 0  # the other lines since it started; a heading has only a few
    for line in lines:
        if block and (row := layout.row.match(line)):
            block.names.append(row[1])
            block.rows.append(row[2])
        elif columns := layout.columns.match(line):
            if block:
                yield block
            block, strays = Block([int(n) for n in columns[1].split()], layout.decimals), 0
        elif line.strip():
            if block and block.rows:
                ended = not (layout.footer and layout.footer.match(line))
            else:
                ended = (strays := strays + 1) > 4
            if ended:
                lines.put_back(line)
                break
            if block:
                block.others.append(line)
    if block:
        yield block


def joined(alpha: NamedOrbitals, beta: NamedOrbitals) -> NamedOrbitals:
    """The two spins of an unrestricted calculation."""
    one, two = alpha.table, beta.table
    assert one.numbers is not None and two.numbers is not None
    table = OrbitalTable(
        np.vstack([one.coefficients, two.coefficients]),
        np.append(one.energies, two.energies),
        np.append(one.occupations, two.occupations),
        np.repeat([False, True], [len(one.energies), len(two.energies)]),
        np.append(one.numbers, two.numbers),
    )
    return NamedOrbitals(table, alpha.names, alpha.occupations_known)


def one_spin(
    found: Sequence[Block], energies: Floats, occupations: Floats, first: int = 1
) -> NamedOrbitals:
    """`first` is the number that the program gives its first orbital."""
    numbers = np.concatenate([block.numbers for block in found]) + 1 - first
    coefficients = np.vstack([block.coefficients() for block in found])
    table = OrbitalTable(coefficients, energies, occupations, np.zeros(len(numbers), bool), numbers)
    return NamedOrbitals(table, found[0].names)

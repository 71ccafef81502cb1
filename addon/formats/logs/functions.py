"""Matches the rows of a log's orbitals with the shells of its basis."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model.harmonics import (
    LETTERS,
    Labels,
    cartesian_labels,
    degree_of,
    order_of,
    pure_labels,
)
from ...model.units import Floats, Ints
from ..quantum.conventions import PURE_DEGREES, Contraction

Order = Callable[[int, bool], Labels]  # a shell's labels, from its degree and whether it is pure

ORCA_D = {"dz2": "d0", "dx2y2": "d+2"}
AS_HARMONIC = {"dxz": "d+1", "dyz": "d-1", "dxy": "d-2"}


@dataclass(frozen=True, eq=False)
class Radial:
    degree: int
    exponents: Floats
    coefficients: Floats


def radials_of(gbasis: Sequence[Any]) -> list[list[Radial]]:
    """Each atom's shells, from cclib's `gbasis`."""
    return [
        [
            Radial(LETTERS.index(letter[0].lower()), *np.array(primitives, float).reshape(-1, 2).T)
            for letter, primitives in shells
        ]
        for shells in gbasis
    ]


def label_of(name: str) -> str | None:
    """Our label for a program's, such as "C1_2PX", "XXY", "12D+1", "3d2-", "d110" or "dz2"."""
    text = name.rpartition("_")[2].replace(" ", "").lower().lstrip("0123456789*")
    if text in ("s", "s0"):
        return "s"
    if text in ORCA_D:
        return ORCA_D[text]
    if match := re.fullmatch(r"([pdfghi])(?:(0|[+-]\d)|(\d)([+-]))", text):
        degree, order = LETTERS.index(match[1]), int(match[2] or match[4] + match[3])
        return pure_labels(degree, [order])[0] if abs(order) <= degree else None
    if match := re.fullmatch(r"[dfghi](\d)(\d)(\d)", text):
        text = "x{}y{}z{}".format(*match.groups())
    if re.fullmatch(r"[pdfghi]?(?:[xyz]\d?)+", text):
        factors = "".join(axis * int(n or 1) for axis, n in re.findall(r"([xyz])(\d?)", text))
        return (
            cartesian_labels(len(factors), factors)[0] if 0 < len(factors) < len(LETTERS) else None
        )
    return None


def by_names(
    atoms: Sequence[Sequence[Radial]], names: Sequence[str]
) -> tuple[list[Contraction], Ints] | None:
    """The shells and the rows of their functions, or None where the names do not tell.

    Rows come atom by atom, but within an atom in any order: some programs list every px before
    the first py. The k-th px of an atom belongs to its k-th p shell.
    """
    labels = [label for name in names if (label := label_of(name))]
    if len(labels) != len(names):
        return None
    shells, rows, start = [], [], 0
    for center, radials in enumerate(atoms):
        sizes = {
            d: _shell_size(labels, start, d, n)
            for d, n in Counter(r.degree for r in radials).items()
        }
        end = start + sum(sizes[radial.degree] for radial in radials)
        seen, members = Counter[str](), defaultdict[tuple[int, int], list[int]](list)
        for row, label in enumerate(labels[start:end], start):
            members[degree_of(label), seen[label]].append(row)
            seen[label] += 1
        found, ranks = [], Counter[int]()
        for radial in radials:
            own = members[radial.degree, ranks[radial.degree]]
            ranks[radial.degree] += 1
            if len(own) != sizes[radial.degree]:
                return None
            found.append((own, radial))
        for own, radial in sorted(found, key=lambda item: item[0]):
            named = tuple(labels[row] for row in own)
            if "d0" in named:
                named = tuple(AS_HARMONIC.get(label, label) for label in named)
            shells.append(Contraction(center, named, radial.exponents, radial.coefficients))
            rows += own
        start = end
    return (shells, np.array(rows, int)) if start == len(labels) else None


def _shell_size(labels: Sequence[str], start: int, degree: int, shells: int) -> int:
    """That of the next atom's shells of this degree, which are pure if any of their rows is."""
    rows = (label for label in labels[start : start + 400] if degree_of(label) == degree)
    pure = any(
        order_of(label) is not None
        for _, label in zip(range(shells * (2 * degree + 1)), rows, strict=False)
    )
    return 2 * degree + 1 if pure else len(cartesian_labels(degree))


def by_order(
    atoms: Sequence[Sequence[Radial]], order: Order, width: int
) -> Iterator[list[Contraction]]:
    """The shells in a program's usual order, for each choice of pure shells that fits `width`."""
    tried = set()
    for pure in PURE_DEGREES:
        shells = [
            Contraction(center, order(r.degree, r.degree in pure), r.exponents, r.coefficients)
            for center, radials in enumerate(atoms)
            for r in radials
        ]
        layout = tuple(label for shell in shells for label in shell.labels)
        if len(layout) == width and layout not in tried:
            tried.add(layout)
            yield shells

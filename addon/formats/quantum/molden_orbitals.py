"""The [MO] section of a Molden file."""

import re
from collections.abc import Iterator

import numpy as np

from ... import limits, progress
from ...model.units import HARTREE, Bools, Ints
from ..passage import Passage
from .calculation import OrbitalTable

_FILLED = re.compile(r"\S")


def read_orbitals(sections: list[Passage], most: int) -> OrbitalTable:
    """`most` is the size of the basis if every shell is Cartesian."""
    passages = [item for section in sections for item in _orbital_passages(section)]
    if not passages:
        raise sections[-1].error_at_end("[MO] lists no orbitals")
    limits.COEFFICIENTS.check(len(passages) * most, sections[0].path)
    coefficients, in_order = np.zeros((len(passages), most)), np.arange(1.0, most + 1)
    energies, occupations, beta, counts, width = [], [], [], [], 0
    for row, (keys, body) in enumerate(progress.track(passages, "Reading orbitals")):
        values = body.floats("an orbital's coefficients")
        if len(values) % 2 or not len(values):
            raise body.error_at_end(f"Orbital {row + 1} breaks off")
        indices = values[::2]
        if np.array_equal(indices, in_order[: len(indices)]):
            coefficients[row, : len(indices)] = values[1::2]
        elif indices.min() < 1 or indices.max() > most or np.any(indices != np.rint(indices)):
            raise body.error(f"Orbital {row + 1} names a function outside the basis of {most}")
        else:
            coefficients[row, indices.astype(int) - 1] = values[1::2]
        counts.append(len(indices))
        width = max(width, int(indices.max()))
        known = "ene" in keys and "*" not in keys["ene"].text
        energies.append(keys["ene"].number("an energy") * HARTREE if known else np.nan)
        occupations.append(keys["occ"].number("an occupation") if "occ" in keys else 0.0)
        beta.append("spi" in keys and keys["spi"].text.strip().lower().startswith("b"))
    last = passages[-1][1]
    others_full = len(counts) > 1 and min(counts[:-1]) == width
    unfinished = not last.text.endswith("\n") and indices[-1] < width
    if last.ends_file and indices[-1] == counts[-1] < width and (others_full or unfinished):
        raise last.error_at_end(
            f"Orbital {len(counts)} breaks off after {counts[-1]} of {width} coefficients"
        )
    labels = [keys["sym"].text.strip() if "sym" in keys else "" for keys, _ in passages]
    spins = np.array(beta)
    return OrbitalTable(
        coefficients[:, :width],
        np.array(energies),
        np.array(occupations),
        spins,
        _numbers(labels, spins),
    )


def _orbital_passages(section: Passage) -> Iterator[tuple[dict[str, Passage], Passage]]:
    """Each orbital's "key= value" lines, and the coefficients after them."""
    text, keys = section.whole, dict[str, Passage]()
    sign = text.find("=", section.start, section.end)
    while sign >= 0:
        start = max(text.rfind("\n", section.start, sign) + 1, section.start)
        stop = text.find("\n", sign, section.end)
        stop = section.end if stop < 0 else stop
        keys[text[start:sign].strip().lower()[:3]] = section.part(sign + 1, stop)
        sign = text.find("=", stop, section.end)
        body = section.part(stop, section.end if sign < 0 else text.rfind("\n", stop, sign))
        if sign < 0 or _FILLED.search(text, body.start, body.end):
            yield keys, body
            keys = {}


def _numbers(labels: list[str], beta: Bools) -> Ints | None:
    """With no symmetry, a label such as "43a" is the orbital's number in the whole calculation."""
    if not all(re.fullmatch(r"[1-9]\d{0,5}\s*a", label, re.I) for label in labels):
        return None
    numbers = np.array([int(label[:-1]) for label in labels])
    counted = all((np.diff(numbers[beta == spin]) == 1).all() for spin in (False, True))
    counted_on = beta.any() and not beta.all() and numbers[beta][0] > numbers[~beta][-1]
    return numbers if counted and not counted_on else None

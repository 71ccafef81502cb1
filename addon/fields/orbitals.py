"""Finds molecular and atomic orbitals by their names."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..model.system import Atoms
from ..model.units import Ints
from ..model.wavefunction import Wavefunction


def squeezed(name: str) -> str:
    """A name without what should not matter: case, spaces and the kind of dash."""
    return re.sub(r"[\s_]+", "", name.lower().replace("−", "-").replace("–", "-"))


def orbital_index(wavefunction: Wavefunction, name: str) -> int | None:
    """The row of the orbital with this name or label. With no spin given, alpha is meant."""
    wanted = squeezed(name).replace("α", "alpha").replace("β", "beta")
    stem = re.sub(r"(alpha|beta)$", "", wanted)
    one_set = wavefunction.kind == "restricted"
    accepted = (
        [wanted, stem, stem + "alpha"] if one_set or not wanted.endswith("beta") else [wanted]
    )
    rows: dict[str, int] = {}
    for row, orbital in enumerate(wavefunction.orbitals):
        rows.setdefault(squeezed(orbital.name), row)
        rows.setdefault(squeezed(orbital.label or orbital.name), row)
    return next((rows[key] for key in accepted if key in rows), None)


def atomic_orbital_labels(atoms: Atoms, wavefunction: Wavefunction) -> list[str]:
    """One for each basis function, such as "O1 2px". Shells count up from 1s, 2p and 3d."""
    from ..model.elements import SYMBOLS

    basis, seen = wavefunction.basis, Counter[tuple[int, int]]()
    labels = []
    for shell in basis.shells:
        seen[shell.center, shell.degree] += 1
        atom = int(basis.atoms[shell.center])
        place = f"{SYMBOLS[atoms.numbers[atom]]}{atom + 1}" if atom >= 0 else "free"
        number = seen[shell.center, shell.degree] + shell.degree
        labels += [f"{place} {number}{label}" for label in shell.labels]
    return labels


def atomic_orbital_name(numbers: Iterable[int], orbital: str | None = None) -> str:
    """The field name of these basis functions (from 1), alone or as their part of an orbital."""
    ordered = np.unique(list(numbers))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1) if len(ordered) else []
    listed = ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
    return f"ao:{listed} of {orbital}" if orbital else f"ao:{listed}"


def parse_numbers(listed: str, count: int) -> Ints | None:
    """Indices from 0 for "3,5-7", or None unless it lists numbers from 1 to `count`."""
    chosen = np.zeros(count, bool)
    for item in squeezed(listed).split(","):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", item)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= count:
            return None
        chosen[int(match[1]) - 1 : int(match[2] or match[1])] = True
    return np.flatnonzero(chosen)

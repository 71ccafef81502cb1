"""Finds molecular and atomic orbitals by their names."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..model.elements import SYMBOLS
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
    rows: dict[str, int] = {}
    for row, orbital in enumerate(wavefunction.orbitals):
        rows.setdefault(squeezed(orbital.name), row)
        rows.setdefault(squeezed(orbital.label or orbital.name), row)
    if not wanted.endswith("beta") or wavefunction.kind == "restricted":
        return rows.get(stem)
    if wavefunction.kind != "open-shell":
        return rows.get(wanted)
    # One set serves both spins, but beta's frontier lies lower by the singly occupied orbitals.
    if frontier := re.fullmatch(r"homo(-\d{1,9})?|lumo(\+\d{1,9})?", stem):
        unpaired = sum(round(orbital.occupation) == 1 for orbital in wavefunction.orbitals)
        rank = int(frontier[1] or frontier[2] or 0) + stem.startswith("lumo") - unpaired
        stem = re.sub(r"\+0$", "", f"lumo{rank - 1:+}" if rank > 0 else f"homo{rank:+}")
    return rows.get(stem)


def atomic_orbital_labels(atoms: Atoms, wavefunction: Wavefunction) -> list[str]:
    """One for each basis function, such as "O1 2px". Shells count up from 1s, 2p and 3d."""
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
    return f"ao:{written_numbers(numbers)}" + (f" of {orbital}" if orbital else "")


def written_numbers(numbers: Iterable[int]) -> str:
    """As in "3,5-7"."""
    ordered = np.unique(list(numbers))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1) if len(ordered) else []
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def parse_numbers(listed: str, count: int) -> Ints | None:
    """Indices from 0 for "3,5-7", or None unless it lists numbers from 1 to `count`."""
    chosen = np.zeros(count, bool)
    for item in squeezed(listed).split(","):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", item)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= count:
            return None
        chosen[int(match[1]) - 1 : int(match[2] or match[1])] = True
    return np.flatnonzero(chosen)

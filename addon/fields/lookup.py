"""Field names → fields.

HOMO   lumo+1   12   HOMO beta              an orbital
ao:3,5-7   ao:3,5-7 of HOMO                 basis functions, alone or as their part of an orbital
density   spin   esp
grid   b-spline(grid)                       a grid by its name, and with another filter
approximate-density(C=0.8, O=0.7/1.2)       with optional widths, or width/weight
approximate-density(fit)                    with those that fit the frame's own density
gradient(density)   HOMO - LUMO             these nest, with parentheses
"""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np

from ..errors import ReadError
from ..model.system import Atoms, Frame
from ..model.wavefunction import Wavefunction
from .approximate.elements import fit_elements, parse_elements
from .approximate.field import ApproximateDensity
from .base import Field
from .derived import GradientMagnitude, difference
from .electrons.density import DensityField, electron_density, spin_density
from .electrons.potential import PotentialField
from .gaussian import GaussianField
from .grid import KERNELS, GridField
from .orbitals import atomic_orbital_labels, orbital_index, parse_numbers, squeezed

KEPT = 16  # fields of one frame
APPROXIMATE = " (approximate)"  # ends the name of a field from a model's orbitals
LONGEST_NAME = 20_000
DEEPEST = 16  # parentheses and differences in one name
ALIASES = {
    "electrondensity": "density",
    "spindensity": "spin",
    "spin-density": "spin",
    "potential": "esp",
    "mep": "esp",
    "electrostaticpotential": "esp",
    "approximatedensity": "approximate-density",
}

# No field holds its frame, so a frame's fields go when it does.
_made: WeakKeyDictionary[Frame, dict[tuple[Atoms, str], Field]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Offer:
    name: str  # for `Dataset.field`
    label: str  # for people
    kind: str  # "orbital", "ao", "grid", or the name itself for the others


def field_named(atoms: Atoms, frame: Frame, name: str | int) -> Field:
    """The same object for as long as it is among the frame's last few fields."""
    text = " ".join(str(name).replace("−", "-").replace(APPROXIMATE, "").split())
    if len(text) > LONGEST_NAME or text.count("(") + text.count(" - ") > DEEPEST:
        raise ReadError(frame.source, "The field's name is too long", "Give fewer parts")
    made, key = _made.setdefault(frame, {}), (atoms, text.lower())
    made[key] = field = made.pop(key, None) or _parse(atoms, frame, text)
    if len(made) > KEPT:
        del made[next(iter(made))]
    return field


def name_in(frame: Frame, field: Field) -> str | None:
    """The name by which this frame gave the field, if it did so lately."""
    return next((name for (_, name), made in _made.get(frame, {}).items() if made is field), None)


def offered_fields(atoms: Atoms, frame: Frame, orbitals: bool = False) -> list[Offer]:
    """What the frame has to show; its molecular and atomic orbitals too if asked."""
    offers = [Offer(grid.name, grid.name, "grid") for grid in frame.grids]
    wavefunction = frame.wavefunction
    if wavefunction and wavefunction.complete:
        offers.append(Offer("density", "Electron density", "density"))
        if wavefunction.kind in ("open-shell", "unrestricted"):
            offers.append(Offer("spin", "Spin density", "spin"))
        if wavefunction.charges_known:
            offers.append(Offer("esp", "Electrostatic potential", "esp"))
    if len(atoms.numbers):
        offers.append(Offer("approximate-density", "Approximate density", "approximate-density"))
    if wavefunction and orbitals:
        offers += [Offer(mo.name, mo.label or mo.name, "orbital") for mo in wavefunction.orbitals]
        labels = atomic_orbital_labels(atoms, wavefunction)
        offers += [Offer(f"ao:{k}", label, "ao") for k, label in enumerate(labels, start=1)]
    return offers


def _parse(atoms: Atoms, frame: Frame, text: str) -> Field:
    key = ALIASES.get(squeezed(text), squeezed(text))
    for grid in frame.grids:
        if key == squeezed(grid.name):
            return GridField(grid)
    if key == "grid" and frame.grids:
        return GridField(frame.grids[0])
    # "HOMO - 1" is an orbital, whether or not the file has it, and never HOMO less orbital 1.
    if not re.fullmatch(r"(homo|lumo)-\d+(alpha|beta)?", key) and (
        parts := _split_difference(text)
    ):
        return difference(*(field_named(atoms, frame, part) for part in parts))
    if call := re.fullmatch(r"([\w -]*)\((.*)\)", text):
        return _apply(atoms, frame, squeezed(call[1]), call[2], text)
    if key == "approximate-density":
        return _approximate_density(atoms, frame, "")
    if key in ("density", "spin", "esp"):
        return _electron_field(atoms, frame, key)
    if listed := re.fullmatch(r"ao ?:(.*?)(?: (?:of|in) (.+))?", text, re.IGNORECASE):
        return _atomic_orbitals(atoms, frame, listed[1], listed[2], text)
    if frame.wavefunction is None and not re.match(r"homo|lumo|\d", key):
        raise _unknown(atoms, frame, text)
    wavefunction = wavefunction_of(frame)
    row = _orbital_row(atoms, frame, text)
    orbital = wavefunction.orbitals[row]
    terms = wavefunction.basis.lower(wavefunction.coefficients[row])
    return _marked(GaussianField(terms, orbital.label or orbital.name), wavefunction)


def _split_difference(text: str) -> tuple[str, str] | None:
    """At the last " - " that is outside all parentheses and no part of an orbital's name."""
    for match in reversed(list(re.finditer(" - ", text))):
        before, after = text[: match.start()], text[match.end() :]
        is_name = re.search(r"((homo|lumo)|ao ?:[\d, -]*)$", before, re.I) and after[0].isdigit()
        if before.count("(") == before.count(")") and not is_name:
            return before, after
    return None


def _apply(atoms: Atoms, frame: Frame, function: str, argument: str, text: str) -> Field:
    if ALIASES.get(function, function) == "approximate-density":
        return _approximate_density(atoms, frame, argument)
    if function not in ("", "gradient", *KERNELS):
        raise _unknown(atoms, frame, text)
    field = field_named(atoms, frame, argument)
    if function == "gradient":
        return GradientMagnitude(field)
    if not function:
        return field
    if not isinstance(field, GridField):
        raise ReadError(frame.source, f"Only a grid takes a filter, and {argument!r} is none")
    filtered = GridField(field.grid, function)
    filtered.name = f"{function}({field.grid.name})"
    return filtered


def _approximate_density(atoms: Atoms, frame: Frame, settings: str) -> Field:
    if squeezed(settings) != "fit":
        return ApproximateDensity(atoms, frame, parse_elements(settings))
    if frame.wavefunction is None and not frame.grids:
        raise frame.problem or ReadError(
            frame.source, "It holds no density to fit", "Open a density's grid or a wavefunction"
        )
    density = field_named(atoms, frame, "grid" if frame.grids else "density")
    return ApproximateDensity(atoms, frame, fit_elements(ApproximateDensity(atoms, frame), density))


def _electron_field(atoms: Atoms, frame: Frame, kind: str) -> Field:
    wavefunction = wavefunction_of(frame)
    if not wavefunction.complete or not any(mo.occupation for mo in wavefunction.orbitals):
        raise ReadError(
            frame.source,
            f"It lacks some occupied orbitals, and {kind!r} needs them all",
            "Have the program print every orbital, or use its Molden or fchk file",
        )
    if kind == "spin" and wavefunction.kind == "natural":
        raise ReadError(
            frame.source,
            "Its natural orbitals do not say which spin their electrons have",
            "Use a file with alpha and beta orbitals",
        )
    if kind == "esp" and not wavefunction.charges_known:
        raise ReadError(
            frame.source,
            "It does not say how many electrons its core potentials replace",
            "For the potential, use a file that does, such as fchk or wfx",
        )
    if kind == "esp":
        density = cast(DensityField, field_named(atoms, frame, "density"))
        return _marked(
            PotentialField(density, frame.positions, wavefunction.nuclear_charges), wavefunction
        )
    return _marked(
        (spin_density if kind == "spin" else electron_density)(wavefunction), wavefunction
    )


def _atomic_orbitals(
    atoms: Atoms, frame: Frame, listed: str, orbital: str | None, text: str
) -> Field:
    wavefunction = wavefunction_of(frame)
    count = len(wavefunction.basis)
    chosen = parse_numbers(listed, count)
    if chosen is None:
        raise ReadError(
            frame.source,
            f"It has no atomic orbitals {listed.strip()!r}",
            f"List numbers from 1 to {count}, as in 'ao:1,3-5'",
        )
    coefficients = np.zeros(count)
    coefficients[chosen] = 1
    if orbital:
        coefficients *= wavefunction.coefficients[_orbital_row(atoms, frame, orbital)]
    return _marked(GaussianField(wavefunction.basis.lower(coefficients), text), wavefunction)


def _marked(field: Field, wavefunction: Wavefunction) -> Field:
    field.name += APPROXIMATE if wavefunction.approximate else ""
    return field


def wavefunction_of(frame: Frame) -> Wavefunction:
    if frame.wavefunction is None:
        cure = "Open a quantum chemistry result, or take Hückel's with --huckel or data.huckel()"
        cure = "Ask for the field 'grid'" if frame.grids else cure
        raise frame.problem or ReadError(frame.source, "It holds no orbitals", cure)
    return frame.wavefunction


def _orbital_row(atoms: Atoms, frame: Frame, name: str) -> int:
    row = orbital_index(wavefunction_of(frame), name)
    if row is None:
        raise _unknown(atoms, frame, name)
    return row


def _unknown(atoms: Atoms, frame: Frame, name: str) -> ReadError:
    choices = [offer.name for offer in offered_fields(atoms, frame)]
    close = get_close_matches(name.lower(), choices, n=1, cutoff=0.75)
    choices = [repr(choice) for choice in choices[:12]]
    if wavefunction := frame.wavefunction:
        ends = (wavefunction.orbitals[0], wavefunction.orbitals[-1])
        first, last = (f"{mo.name!r}" + f" ({mo.label})" * bool(mo.label) for mo in ends)
        choices += [f"the orbitals {first} to {last}", f"'ao:1' to 'ao:{len(wavefunction.basis)}'"]
    cure = f"Try {close[0]!r}" if close else f"It has {', '.join(choices) or 'none at all'}"
    return ReadError(frame.source, f"It has no field named {name[:80]!r}", cure)

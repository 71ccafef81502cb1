"""What a dataset offers, and the settings → a field."""

from typing import Any

from bpy.types import Object

from ...dataset import Dataset
from ...errors import MolumenError, UsageError
from ...fields.base import Field
from ...fields.derived import GradientMagnitude, difference
from ...fields.lookup import offered_fields
from ...fields.orbitals import orbital_index
from ...model.wavefunction import Orbital
from .. import storage
from ..molecule import Molecule
from ..properties import plain_choice
from ..stage import dataset_of

# The kinds of field that have a name of their own in `Dataset.field`.
NAMED = {"DENSITY": "density", "SPIN": "spin", "ESP": "esp", "APPROXIMATE": "approximate-density"}


def kinds_of(data: Dataset) -> list[str]:
    """The kinds of field that it has, the most telling first."""
    offered = {offer.kind for offer in offered_fields(data.atoms, data.frame)}
    kinds = ["ORBITAL", "ATOMIC"] if data.frame.wavefunction else []
    kinds += ["GRID"] * ("grid" in offered)
    return kinds + [kind for kind, name in NAMED.items() if name in offered]


def orbital_named(data: Dataset, name: str) -> Orbital | None:
    wavefunction = data.frame.wavefunction
    row = orbital_index(wavefunction, name) if wavefunction else None
    return None if row is None else data.orbitals[row]


def orbital_row(settings: Any, data: Dataset) -> int | None:
    """Where the chosen orbital is among the dataset's."""
    wavefunction = data.frame.wavefunction
    if wavefunction is None:
        return None
    spin = settings.spin.lower() if wavefunction.kind == "unrestricted" else "alpha"
    wanted = settings.orbital, spin
    rows = (row for row, mo in enumerate(wavefunction.orbitals) if (mo.number, mo.spin) == wanted)
    return next(rows, None)


def field_name(molecule: Molecule) -> str:
    """The choice as `Dataset.field` takes it, before any difference or gradient."""
    settings = molecule.settings.field
    kind = settings.kind
    orbital = f"{settings.orbital}{' beta' * (settings.spin == 'BETA')}"
    if kind == "ORBITAL":
        return orbital
    if kind == "ATOMIC":
        return f"ao:{settings.atomic_orbitals}" + f" of {orbital}" * settings.weighted
    if kind == "GRID":
        return f"{plain_choice(settings.filter)}({settings.grid})"
    if kind == "APPROXIMATE" and settings.widths:
        return f"{NAMED[kind]}({settings.widths})"
    return NAMED.get(kind, "")


def chosen_field(molecule: Molecule) -> Field | None:
    settings, name = molecule.settings.field, molecule.field_name
    if not name or (settings.kind == "ATOMIC" and not settings.atomic_orbitals):
        return None
    return derived(molecule, molecule.memo("field", Dataset.field, molecule.data, name))


def derived(molecule: Molecule, field: Field) -> Field:
    """The field after the difference and the gradient that the panel asks for."""
    settings = molecule.settings.field
    if settings.minus:
        other = other_field(molecule, "minus", settings.minus, settings.minus_object)
        field = molecule.memo("difference", difference, field, other)
    return molecule.memo("gradient", GradientMagnitude, field) if settings.gradient else field


def other_field(molecule: Molecule, purpose: str, name: str, source: Object | None) -> Field:
    """A second field, of this molecule or of another object's file."""
    data = molecule.data
    if source is not None:
        if not storage.is_molecule(source):
            raise UsageError(f"{source.name} is no molecule. Choose an imported one, or none.")
        whole = dataset_of(source)
        step = min(source.molumen.step, len(whole)) - 1
        data = molecule.memo(f"{purpose} step", Dataset.__getitem__, whole, step)
    return molecule.memo(purpose, Dataset.field, data, name)


def suggest_fields(obj: Object) -> list[tuple[str, str]]:
    """Names and descriptions for a text box's search menu."""
    try:
        data = dataset_of(obj)
    except MolumenError:
        return []
    found = [(offer.name, offer.label) for offer in offered_fields(data.atoms, data.frame)]
    frontier = (mo for mo in data.orbitals if mo.label in ("HOMO-1", "HOMO", "LUMO", "LUMO+1"))
    return found + [(mo.label, f"Orbital {mo.number}") for mo in frontier]


def is_other_molecule(settings: Any, obj: Object) -> bool:
    return storage.is_molecule(obj) and obj != settings.id_data

"""`molumen info` and `molumen cube`, which need no GPU."""

import json
from argparse import Namespace
from dataclasses import asdict
from typing import Any

import numpy as np

from .. import limits
from ..dataset import Dataset
from ..errors import UsageError
from ..fields.grid import GridField
from ..fields.lookup import offered_fields
from ..files import replacing
from ..formats.grids.cube import write_cube
from ..model.elements import SYMBOLS
from ..model.grid import Lattice
from .reading import dataset_for, main_field, read_files

CUBE_SPACING = 0.1  # Å
CUBE_MARGIN = 3.0  # Å around the atoms, at least
CUBE_REACH = 0.02  # of the default level: the cube holds all that is larger, within 8 Å
SHOWN_ORBITALS = ("HOMO-2", "HOMO-1", "HOMO", "LUMO", "LUMO+1", "LUMO+2")


def info(options: Namespace) -> None:
    facts = describe(read_files(options))
    if options.json:
        print(json.dumps(facts, indent=2))
        return
    orbitals = facts.pop("orbitals")
    facts["orbitals"] = len(orbitals)
    for name, value in facts.items():
        if value:
            text = ("; " if name == "notes" else ", ").join(value) if type(value) is list else value
            print(f"{name.replace('_', ' '):<16}{text}")
    for orbital in orbitals:
        if orbital["label"].split(" ")[0] in SHOWN_ORBITALS:
            energy = "" if orbital["energy"] is None else f"{orbital['energy']:9.3f} eV"
            print(
                f"  {orbital['name']:<10}{orbital['label']:<13}{energy}"
                f"   occupation {orbital['occupation']:.3g}"
            )


def describe(data: Dataset) -> dict[str, Any]:
    frame, wavefunction = data.frame, data.frame.wavefunction
    return {
        "file": data.system.source,
        "format": data.system.format,
        "atoms": len(data.numbers),
        "formula": _formula(data),
        "frames": len(data),
        "frame_described": data.described + 1 if data.described else None,
        "basis_functions": len(wavefunction.basis) if wavefunction else 0,
        "fields": [offer.name for offer in offered_fields(data.atoms, frame)],
        "attributes": list(data.attribute_names),
        "notes": list(data.notes),
        "problem": str(frame.problem) if frame.problem else None,
        "orbitals": [asdict(orbital) for orbital in data.orbitals],
    }


def cube(options: Namespace) -> None:
    if not options.output.lower().endswith((".cube", ".cub")):
        raise UsageError(f"{options.output}: A cube file's name must end in .cube or .cub.")
    data = dataset_for(options)
    field = data.field(options.field or main_field(data) or "HOMO")
    if isinstance(field, GridField):
        own = field.grid.lattice
        lattice = Lattice.covering(own.box(), options.spacing) if options.spacing else own
    else:
        atoms = np.array([data.positions.min(axis=0), data.positions.max(axis=0)])
        reach = np.abs(field.box(CUBE_REACH * field.default_level) - atoms)
        box = atoms + np.clip(reach, CUBE_MARGIN, 8) * [[-1], [1]]
        lattice = Lattice.covering(box, options.spacing or CUBE_SPACING)
    limits.GRID_POINTS.check(int(np.prod(lattice.shape, dtype=float)))
    with replacing(options.output) as draft, draft.open("w", encoding="utf-8") as stream:
        write_cube(stream, data.atoms, data.frame, lattice, field.sample(lattice), field.name)
    print(options.output)


def _formula(data: Dataset) -> str:
    """In Hill's order."""
    counts = np.bincount(data.numbers)
    present = {SYMBOLS[number]: counts[number] for number in np.flatnonzero(counts) if number}
    first = [symbol for symbol in ("C", "H") if symbol in present and "C" in present]
    order = first + sorted(set(present) - set(first))
    return "".join(f"{symbol}{present[symbol] if present[symbol] > 1 else ''}" for symbol in order)

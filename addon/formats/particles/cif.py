"""mmCIF, and the CIF of small crystals, through gemmi."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import ReadError
from ...model.periodic import cell_from_parameters
from ...model.system import Frame, System
from ..format import Format, Probe
from ..fortran import D_EXPONENT
from ..text import read_text
from .library import finite, reading
from .rows import numbers_in
from .snapshot import Labels, Snapshot, SnapshotFrames, residue_indices, roomy

# Ours → the columns of _atom_site that may hold it. Authors' names are those in papers.
_WORDS = {
    "element": ("type_symbol",),
    "name": ("auth_atom_id", "label_atom_id"),
    "residue": ("auth_comp_id", "label_comp_id"),
    "chain": ("auth_asym_id", "label_asym_id"),
    "altloc": ("label_alt_id",),
    "resid": ("auth_seq_id", "label_seq_id"),
    "insertion": ("pdbx_PDB_ins_code",),
    "bfactor": ("B_iso_or_equiv",),
    "occupancy": ("occupancy",),
    "formal_charge": ("pdbx_formal_charge",),
    "model": ("pdbx_PDB_model_num",),
}
_NUMBERS = {"resid": int, "formal_charge": int, "bfactor": float, "occupancy": float}


class Models(SnapshotFrames):
    def __init__(self, snapshots: list[Snapshot]) -> None:
        super().__init__(len(snapshots))
        self.snapshots = snapshots

    def snapshot(self, index: int) -> Snapshot:
        return self.snapshots[index]


def _matches(probe: Probe) -> bool:
    lines = (line for line in map(str.strip, probe.lines) if line and line[0] != "#")
    return bool(re.match(r"data_|global_", next(lines, ""), re.IGNORECASE))


def _read(path: Path) -> System:
    import gemmi

    with reading(path, "CIF"):
        text = read_text(path).encode("ascii", "replace").decode()  # gemmi takes nothing else
        for block in gemmi.cif.read_string(text):
            if block.find_values("_atom_site.Cartn_x"):
                system = Models(_models(block, str(path))).system("mmCIF")
                return replace(system, frames=tuple(system.frames))
            if block.find_values("_atom_site_fract_x"):
                return _crystal(gemmi.make_small_structure_from_block(block), path).system("CIF")
    raise ReadError(path, "It holds no atom sites", "Open the file of coordinates")


def _models(block: Any, source: str) -> list[Snapshot]:
    def column(*tags: str) -> Any:
        for tag in tags:
            if found := block.find_values(f"_atom_site.{tag}"):
                words = np.array(list(found))
                return np.where(np.isin(words, [".", "?"]), "", np.char.strip(words, '"'))
        return None

    positions = np.stack([numbers_in(column(f"Cartn_{axis}").astype("S")) for axis in "xyz"], 1)
    labels = {name: found for name, tags in _WORDS.items() if (found := column(*tags)) is not None}
    keys = [labels[name] for name in ("chain", "resid", "insertion") if name in labels]
    labels.pop("insertion", None)
    for name in _NUMBERS.keys() & labels.keys():
        labels[name] = np.nan_to_num(numbers_in(labels[name].astype("S"))).astype(_NUMBERS[name])
    models = residue_indices(labels.pop("model", np.zeros(len(positions))))
    snapshots = []
    for rows in np.split(np.arange(len(models)), np.flatnonzero(np.diff(models)) + 1):
        own = {name: values[rows] for name, values in labels.items()}
        if keys:
            own["resindex"] = residue_indices(*(key[rows] for key in keys))
        # These may differ between the models of the same atoms.
        varying: Labels = {name: own.pop(name) for name in ("bfactor", "occupancy") if name in own}
        cell = roomy(_cell(block), len(rows))
        frame = Frame(positions[rows], cell, attributes=varying, source=source)
        snapshots.append(Snapshot(finite(frame), own))
    return snapshots


def _cell(block: Any) -> np.ndarray | None:
    from gemmi.cif import as_number

    tags = ("length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma")
    values = [
        as_number(D_EXPONENT.sub("E", block.find_value(f"_cell.{tag}") or "?")) for tag in tags
    ]
    return cell_from_parameters(values[:3], values[3:])


def _crystal(structure: Any, path: Path) -> Snapshot:
    """One unit cell, filled by its symmetry."""
    sites = structure.get_all_unit_cell_sites()
    cell = np.array(structure.cell.orth.mat.tolist()).T
    positions = np.array([site.fract.tolist() for site in sites]) % 1 @ cell
    labels = {
        "number": np.array([site.element.atomic_number for site in sites]),
        "name": np.array([site.label for site in sites]),
        "occupancy": np.array([site.occ for site in sites]),
    }
    return Snapshot(finite(Frame(positions, cell, source=str(path))), labels)


CIF = Format("mmCIF", (".cif", ".mmcif", ".pdbx"), _matches, _read)

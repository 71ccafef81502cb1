"""Compute the bundled examples with PySCF: `python examples.py [NAME...] [-o FOLDER]`.

Needs `pip install pyscf rdkit geometric`. To scan a molecule of your own, add it to `RECIPES`.
"""

import argparse
import gzip
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from pyscf import gto, scf
from pyscf.geomopt.geometric_solver import optimize
from pyscf.tools import molden
from rdkit import Chem
from rdkit.Chem import AllChem, rdMolTransforms


@dataclass
class Recipe:
    smiles: str
    basis: str
    optimize: bool = True  # with Hartree-Fock, after the force field MMFF94
    dihedral: Sequence[int] = ()  # four atoms, from 0, in the order of the SMILES
    angles: Sequence[int] = ()  # the bond turns rigidly, from the trans geometry
    occupied: int | None = None  # how many of the highest to keep; None keeps all
    empty: int | None = None  # how many of the lowest


RECIPES = {
    "water": Recipe("O", "cc-pVDZ"),
    "caffeine": Recipe("Cn1cnc2c1c(=O)n(C)c(=O)n2C", "cc-pVDZ", optimize=False),
    "ethane": Recipe("CC", "6-31G*", dihedral=(2, 0, 1, 5), angles=range(0, 360, 30), empty=7),
    # Near cis, the upper π* orbital mixes quickly with a σ* orbital, which takes two more keys.
    "butadiene": Recipe(
        "C=CC=C",
        "6-31G*",
        dihedral=(0, 1, 2, 3),
        angles=sorted([*range(-180, 180, 30), -15, 15]),
        empty=6,
    ),
    # The protonated Schiff base of Naka et al., turned about its C13=C14 bond to their angles.
    "retinal": Recipe(
        "C=C/C=C/C=C/C=C/C=C/C=[NH+]/C",
        "6-31G",
        dihedral=(7, 8, 9, 10),
        angles=(-180, -150, -120, -110, -105, -100, -95, -90, -85, -80, -75, -70, -60, -30, 0),
        occupied=5,
        empty=4,
    ),
}


def hartree_fock(molecule: Chem.Mol, basis: str) -> scf.hf.RHF:
    symbols = [atom.GetSymbol() for atom in molecule.GetAtoms()]
    atoms = list(zip(symbols, molecule.GetConformer().GetPositions(), strict=True))
    return scf.RHF(gto.M(atom=atoms, basis=basis, charge=Chem.GetFormalCharge(molecule), verbose=0))


def relaxed(recipe: Recipe) -> Chem.Mol:
    molecule = Chem.AddHs(Chem.MolFromSmiles(recipe.smiles))
    AllChem.EmbedMolecule(molecule, randomSeed=1)
    conformer = molecule.GetConformer()
    for chain in molecule.GetSubstructMatches(Chem.MolFromSmarts("C=C-!@C=[C,N]")):
        rdMolTransforms.SetDihedralDeg(conformer, *chain, 180)
    AllChem.MMFFOptimizeMolecule(molecule, maxIters=5000)
    if recipe.optimize:
        # Further steps only rock retinal's methyl group, for under 0.1 kJ/mol.
        method = hartree_fock(molecule, recipe.basis)
        best = optimize(method, convergence_set="GAU_LOOSE", maxsteps=7)
        conformer.SetPositions(best.atom_coords(unit="Angstrom"))
    rdMolTransforms.CanonicalizeConformer(conformer, ignoreHs=False)
    return molecule


def molden_text(result: scf.hf.RHF, recipe: Recipe) -> str:
    filled = result.mol.nelectron // 2
    kept = slice(
        filled - recipe.occupied if recipe.occupied else 0,
        filled + recipe.empty if recipe.empty else None,
    )
    text = io.StringIO()
    molden.header(result.mol, text)
    text.write(f"[SCFCONV]\nscf-first 1 THROUGH 1\n{result.e_tot:.8f}\n")
    molden.orbital_coeff(
        result.mol,
        text,
        result.mo_coeff[:, kept],
        symm=[f"{row + 1}a" for row in range(len(result.mo_energy))[kept]],
        ene=result.mo_energy[kept],
        occ=result.mo_occ[kept],
    )
    return text.getvalue()


def save(text: str, path: Path) -> None:
    """Write a gzipped Molden file, with its coefficients cut to six decimals."""
    head, orbitals = text.split("[MO]")
    orbitals = re.sub(
        r"(?m)^ *(\d+) +(\S+)$",
        lambda row: f"{row[1]} {round(float(row[2]), 6) + 0.0:.6f}",
        orbitals,
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(f"{head}[MO]{orbitals}".encode(), mtime=0))


def compute(name: str, folder: Path) -> None:
    recipe = RECIPES[name]
    molecule, density = relaxed(recipe), None
    for step, angle in enumerate(recipe.angles or [None], start=1):
        if angle is not None:
            rdMolTransforms.SetDihedralDeg(molecule.GetConformer(), *recipe.dihedral, angle)
        result = hartree_fock(molecule, recipe.basis).run(density)
        if not result.converged:
            raise RuntimeError(f"{name} did not converge at step {step}")
        density = result.make_rdm1()
        file = f"{name}.molden.gz" if angle is None else f"{name}/{name}-{step:02}.molden.gz"
        save(molden_text(result, recipe), folder / file)
        print(f"{file}: {result.e_tot:.6f} hartree", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(RECIPES))
    parser.add_argument("-o", type=Path, default=Path(__file__).parents[2] / "addon" / "examples")
    arguments = parser.parse_args()
    for name in arguments.names:
        compute(name, arguments.o)

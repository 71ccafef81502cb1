"""PySCF's calculations in other programs' formats, written without any of Molumen's code."""

import tempfile
import warnings
from functools import cache
from pathlib import Path

import attrs
import iodata
import numpy as np
from iodata.basis import MolecularBasis, Shell
from iodata.convert import convert_conventions
from iodata.formats.fchk import CONVENTIONS as GAUSSIAN_ORDER
from iodata.orbitals import MolecularOrbitals
from iodata.overlap import OVERLAP_CONVENTIONS
from pyscf.data.elements import charge as number_of
from pyscf.data.nist import BOHR

from support.calculations import calculation


def _pyscf_order():
    order = {key: labels for key, labels in OVERLAP_CONVENTIONS.items() if key[1] == "c"}
    for degree in range(2, 6):
        rising = range(-degree, degree + 1)
        order[degree, "p"] = [f"{'s' if m < 0 else 'c'}{abs(m)}" for m in rising]
    return order


def as_iodata(result):
    mol = result.mol
    shells = [
        Shell(
            mol.bas_atom(k),
            [mol.bas_angular(k)],
            ["c" if mol.cart or mol.bas_angular(k) < 2 else "p"],
            mol.bas_exp(k),
            column[:, None],
        )
        for k in range(mol.nbas)
        for column in mol.bas_ctr_coeff(k).T
    ]
    spins = np.reshape(result.mo_coeff, (-1, mol.nao, np.shape(result.mo_coeff)[-1]))
    coefficients = np.hstack(spins) * np.sqrt(mol.intor("int1e_ovlp").diagonal())[:, None]
    kind, count = "unrestricted" if len(spins) == 2 else "restricted", spins.shape[-1]
    occupations, energies = np.ravel(result.mo_occ), np.ravel(result.mo_energy)
    return iodata.IOData(
        title="Test",
        atnums=np.array(
            [number_of(mol.atom_pure_symbol(k).split("-")[-1]) for k in range(mol.natm)]
        ),
        atcorenums=mol.atom_charges().astype(float),
        atcoords=mol.atom_coords(),
        energy=result.e_tot,
        obasis=MolecularBasis(shells, _pyscf_order(), "L2"),
        mo=MolecularOrbitals(kind, count, count, occupations, coefficients, energies),
    )


@cache
def text_of(name, format):
    """The calculation as "fchk", "wfn", "wfx", "molekel", "molden", "mwfn" or "gaussian"."""
    if format in ("mwfn", "gaussian"):
        return {"mwfn": _mwfn, "gaussian": gaussian_log}[format](calculation(name))
    data = as_iodata(calculation(name))
    if format in ("wfn", "wfx"):  # IOData's writers scale primitives in their own order
        order = getattr(iodata.formats, format).CONVENTIONS
        data.mo.coeffs = data.mo.coeffs[convert_conventions(data.obasis, order)[0]]
        data.obasis = attrs.evolve(data.obasis, conventions=order)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        iodata.dump_one(data, str(Path(folder, "file")), fmt=format, allow_changes=True)
        return Path(folder, "file").read_text()


def _in_gaussian_order(result):
    data = as_iodata(result)
    return data, data.mo.coeffs[convert_conventions(data.obasis, GAUSSIAN_ORDER)[0]].T


def _mwfn(result):
    data, rows = _in_gaussian_order(result)
    shells, unrestricted = data.obasis.shells, data.mo.kind == "unrestricted"
    lines = ["# Test", f"Wfntype= {int(unrestricted)}", f"E_tot= {data.energy}", "$Centers"]
    for k, (number, place) in enumerate(zip(data.atnums, data.atcoords * BOHR, strict=True)):
        lines.append(f"{k + 1} X {number} {data.atcorenums[k]} {_numbers(place)}")
    lists = {
        "Shell types": [s.angmoms[0] * (-1 if s.kinds[0] == "p" else 1) for s in shells],
        "Shell centers": [s.icenter + 1 for s in shells],
        "Shell contraction degrees": [s.nexp for s in shells],
        "Primitive exponents": np.concatenate([s.exponents for s in shells]),
        "Contraction coefficients": np.concatenate([s.coeffs[:, 0] for s in shells]),
    }
    lines += [f"${name}\n{_numbers(values)}" for name, values in lists.items()]
    for k, row in enumerate(rows):
        lines += [f"\nIndex= {k + 1}", f"Type= {unrestricted * (1 + k // data.mo.norba)}"]
        lines += [f"Energy= {data.mo.energies[k]}", f"Occ= {data.mo.occs[k]}", "Sym= ?"]
        lines += ["$Coeff", _numbers(row)]
    return "\n".join(lines) + "\n"


def _numbers(values):
    return " ".join(f"{value:.12g}" for value in values)


GAUSSIAN_START = " Entering Gaussian System, Link 0=g16\n Copyright (c) 1988-2017, Gaussian, Inc.\n"
GAUSSIAN_END = " Normal termination of Gaussian 16 at Mon Jan  1 00:00:00 2024.\n"
RULE = " " + "-" * 69 + "\n"


def gaussian_geometry(numbers, positions):
    rows = "".join(
        f"{k + 1:7d}{number:11d}           0    {x:12.6f}{y:12.6f}{z:12.6f}\n"
        for k, (number, (x, y, z)) in enumerate(zip(numbers, positions, strict=True))
    )
    return f"{' ' * 25}Standard orientation:\n{RULE} Center\n Number\n{RULE}{rows}{RULE}"


def gaussian_energy(energy):
    return f" SCF Done:  E(RHF) =  {energy:.10f}     A.U. after    9 cycles\n"


def gaussian_step(result, shown=slice(None)):
    """Geometry, basis (gfinput), energy, and the orbitals `shown` (pop=full or regular)."""
    data, rows = _in_gaussian_order(result)
    text = gaussian_geometry(data.atnums, data.atcoords * BOHR)
    text += " AO basis set in the form of general basis input (Overlap normalization):\n"
    names = []
    for atom in range(len(data.atnums)):
        text += f"{atom + 1:7d} 0\n"
        for k, shell in enumerate(s for s in data.obasis.shells if s.icenter == atom):
            letter = "SPDFGH"[shell.angmoms[0]]
            text += f" {letter}{shell.nexp:4d} 1.00       0.000000000000\n"
            text += "".join(
                f"  {a:.10E} {c:.10E}\n"
                for a, (c,) in zip(shell.exponents, shell.coeffs, strict=True)
            )
            for label in GAUSSIAN_ORDER[shell.angmoms[0], shell.kinds[0]]:
                order = {"c0": " 0"}.get(label, label.replace("c", "+").replace("s", "-"))
                name = {"S": "S", "P": "P" + label}.get(
                    letter, letter + order if shell.kinds[0] == "p" else label
                )
                names.append(f"{k + 1:3d}{name.upper():6s}")
        text += " ****\n"
    alpha, beta = result.mol.nelec
    text += (
        f"\n {alpha:5d} alpha electrons {beta:8d} beta electrons\n{gaussian_energy(data.energy)}"
    )
    titles = ["Alpha ", "Beta "] if data.mo.kind == "unrestricted" else [""]
    for spin, title in enumerate(titles):
        text += f"     {title}Molecular Orbital Coefficients:\n"
        numbers = np.arange(data.mo.norba)[shown]
        for block in np.split(numbers, range(5, len(numbers), 5)):
            chosen = block + spin * data.mo.norba
            text += " " * 18 + "".join(f"{k + 1:10d}" for k in block) + "\n"
            text += (
                " " * 18 + "".join(f"{'VO'[int(n > 0)]:>10s}" for n in data.mo.occs[chosen]) + "\n"
            )
            text += (
                "     Eigenvalues -- "
                + "".join(f"{e:10.5f}" for e in data.mo.energies[chosen])
                + "\n"
            )
            for k, (name, row) in enumerate(zip(names, rows[chosen].T, strict=True)):
                text += f"{k + 1:4d}      {name}  " + "".join(f"{c:10.5f}" for c in row) + "\n"
    return text + "     Density Matrix:\n"


def gaussian_log(result, shown=slice(None)):
    return GAUSSIAN_START + gaussian_step(result, shown) + GAUSSIAN_END


def orca_log(result):
    """With PrintBasis and PrintMOs, for a pure basis."""
    data, mol = as_iodata(result), result.mol
    symbols = [mol.atom_pure_symbol(k).split("-")[-1] for k in range(mol.natm)]
    text = "   * O   R   C   A *\nCARTESIAN COORDINATES (ANGSTROEM)\n---\n"
    for symbol, place in zip(symbols, data.atcoords * BOHR, strict=True):
        text += f"  {symbol:2s}  {_numbers(place)}\n"
    text += "\nCARTESIAN COORDINATES (A.U.)\n---\n  NO LB      ZA    FRAG     MASS\n"
    for k, (symbol, charge) in enumerate(zip(symbols, data.atcorenums, strict=True)):
        text += f"{k:4d} {symbol:2s} {charge:9.4f}    0    1.000  {_numbers(data.atcoords[k])}\n"
    text += "\nBASIS SET INFORMATION\n---\nThere are 2 groups of distinct atoms\n\n"
    text += "".join(
        f"Atom {k:3d}{symbol:2s}   basis set group =>   1\n" for k, symbol in enumerate(symbols)
    )
    text += "\n-----\nBASIS SET IN INPUT FORMAT\n-----\n\n"
    for symbol in dict.fromkeys(symbols):
        text += f" NewGTO {symbol}\n"
        for shell in (s for s in data.obasis.shells if s.icenter == symbols.index(symbol)):
            text += f" {'SPDFGH'[shell.angmoms[0]]} {shell.nexp}\n"
            text += "".join(
                f"   1 {a} {c}\n" for a, (c,) in zip(shell.exponents, shell.coeffs, strict=True)
            )
        text += "  end;\n"
    order = {(0, "c"): ["1"], (1, "c"): ["z", "x", "y"]}
    names = {0: ["s"], 1: ["pz", "px", "py"], 2: ["dz2", "dxz", "dyz", "dx2y2", "dxy"]}
    for degree, letter in enumerate("dfgh", start=2):
        orders = [0, *(m * sign for m in range(1, degree + 1) for sign in (1, -1))]
        order[degree, "p"] = [f"{'-' * (abs(m) in (3, 4))}{'cs'[m < 0]}{abs(m)}" for m in orders]
        names.setdefault(degree, [f"{letter}{m:+d}".replace("+0", "0") for m in orders])
    permutation, signs = convert_conventions(data.obasis, order)
    rows = data.mo.coeffs[permutation] * signs[:, None]
    labels = [
        f"{s.icenter:3d}{symbols[s.icenter]:2s}  1{name:6s}"
        for s in data.obasis.shells
        for name in names[s.angmoms[0]]
    ]
    text += f"-----\n\nFINAL SINGLE POINT ENERGY {data.energy:20.12f}\nMOLECULAR ORBITALS\n-----\n"
    for spin in np.arange(rows.shape[1]).reshape(-1, data.mo.norba):
        for block in np.split(spin, range(6, len(spin), 6)):
            text += " " * 13 + "".join(f"{k - spin[0]:10d}" for k in block) + "\n"
            for values in (data.mo.energies, data.mo.occs):
                text += " " * 16 + "".join(f"{value:10.5f}" for value in values[block]) + "\n"
            text += " " * 16 + "  --------" * len(block) + "\n"
            for label, row in zip(labels, rows[:, block], strict=True):
                text += label + "".join(f"{c:10.6f}" for c in row) + "\n"
        text += "\n"
    return text + "\n*****\nTOTAL RUN TIME: 0 days 0 hours 0 minutes 1 seconds 0 msec\n"

"""Small PySCF calculations, each run once a session, as references and as files."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from pyscf import gto, scf
from pyscf.data.nist import BOHR
from pyscf.tools import molden

# No symmetry element lies along an axis, so that no wrong order or sign can hide.
WATER = "O 0.1 -0.05 0.12; H 0.72 0.55 -0.31; H -0.62 0.41 0.55"
AMIDOGEN = "N 0.1 -0.05 0.12; H 0.75 0.6 -0.33; H -0.66 0.44 0.58"
UP_TO_H = {
    "He": [[0, [2.0, 0.4], [0.5, 0.7]], *([k, [0.9, 0.6], [0.4, 0.5]] for k in range(1, 6))],
    "H": [[0, [1.2, 0.4], [0.3, 0.7]], *([k, [0.7, 1.0]] for k in range(1, 5))],
}
UP_TO_G = {element: shells[:5] for element, shells in UP_TO_H.items()}
HELIUM_HYDRIDE = {"atom": "He 0.1 0.2 -0.1; H 0.6 -0.3 0.5", "charge": 1}

RECIPES = {
    "water": (scf.RHF, {"atom": WATER, "basis": "cc-pVDZ"}),
    "minimal": (scf.RHF, {"atom": WATER, "basis": "STO-3G"}),
    "cartesian": (scf.RHF, {"atom": WATER, "basis": "6-31G*", "cart": True}),
    "unrestricted": (scf.UHF, {"atom": AMIDOGEN, "basis": "6-31G*", "spin": 1}),
    "open-shell": (scf.ROHF, {"atom": AMIDOGEN, "basis": "6-31G*", "spin": 1}),
    "ghost": (scf.RHF, {"atom": WATER + "; ghost-O 0.4 -1.9 2.1", "basis": "6-31G"}),
    "core-potential": (
        scf.RHF,
        {"atom": "I 0.1 0 0.2; H 1.0 0.9 1.2", "basis": "def2-SVP", "ecp": {"I": "def2-SVP"}},
    ),
    "triple-zeta": (scf.RHF, {"atom": WATER, "basis": "cc-pVTZ"}),
    "cartesian-cation": (
        scf.UHF,
        {"atom": WATER, "basis": "cc-pVTZ", "cart": True, "charge": 1, "spin": 1},
    ),
    "up-to-g": (scf.RHF, {**HELIUM_HYDRIDE, "basis": UP_TO_G}),
    "cartesian-up-to-g": (scf.RHF, {**HELIUM_HYDRIDE, "basis": UP_TO_G, "cart": True}),
    "up-to-h": (scf.RHF, {**HELIUM_HYDRIDE, "basis": UP_TO_H}),
    "cartesian-up-to-h": (scf.RHF, {**HELIUM_HYDRIDE, "basis": UP_TO_H, "cart": True}),
}


@cache
def calculation(name="water"):
    """The converged SCF object of one of `RECIPES`."""
    method, molecule = RECIPES[name]
    result = method(gto.M(verbose=0, **molecule))
    result.chkfile = None
    return result.run()


@cache
def molden_file(name="water"):
    """The path of that calculation as PySCF writes it, which is without h shells."""
    folder = tempfile.mkdtemp(prefix="molumen-test-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    path = Path(folder, f"{name}.molden")
    molden.from_scf(calculation(name), str(path))
    return path


def orbital_values(result, points, beta=False):
    """Values (points, orbitals) and gradients per Å (points, orbitals, 3), at points in Å."""
    coefficients = np.asarray(result.mo_coeff)
    coefficients = coefficients[int(beta)] if coefficients.ndim == 3 else coefficients
    kind = "GTOval_cart_deriv1" if result.mol.cart else "GTOval_sph_deriv1"
    values = result.mol.eval_gto(kind, np.asarray(points, float) / BOHR) @ coefficients
    return values[0], np.moveaxis(values[1:], 0, -1) / BOHR


def points_near(positions, count=200, spread=0.8):
    """Seeded points around atoms at `positions`."""
    random = np.random.default_rng(0)
    return random.choice(positions, count) + random.normal(0, spread, (count, 3))


def assert_same_orbitals(data, result, tolerance=1e-6, any_sign=False):
    """Every orbital of the dataset has the values and gradients of PySCF's of that number."""
    points = points_near(data.positions, 40)
    references = {beta: orbital_values(result, points, beta) for beta in (False, True)}
    assert data.orbitals
    for orbital in data.orbitals:
        values, gradients = (x[:, orbital.number - 1] for x in references[orbital.spin == "beta"])
        field = data.field(orbital.name)
        sign = np.sign(field(points) @ values) if any_sign else 1
        np.testing.assert_allclose(sign * field(points), values, atol=tolerance, rtol=0)
        atol = tolerance * (30 if any_sign else 1)
        np.testing.assert_allclose(sign * field.gradient(points), gradients, atol=atol, rtol=0)

"""Slater shells as sums of Gaussians, which is what Molumen integrates and draws."""

from functools import cache

import numpy as np

from ...model.basis import Shell
from ...model.harmonics import make_shell, primitive_norms, pure_labels
from ...model.units import Floats
from .parameters import Slater

# By n, for ζ = 1: the exponents of least squared error, shared by s and p as in STO-6G.
_SP_EXPONENTS = {
    1: (23.103, 4.2359, 1.185, 0.4071, 0.15809, 0.065109),
    2: (10.309, 2.0403, 0.63414, 0.24398, 0.10596, 0.048569),
    3: (3.0801, 0.82488, 0.30934, 0.13847, 0.068521, 0.035313),
    4: (1.3653, 0.4393, 0.1877, 0.093601, 0.050522, 0.028093),
    5: (0.77006, 0.27561, 0.13018, 0.069532, 0.040025, 0.023484),
    6: (0.43808, 0.19, 0.095381, 0.054766, 0.032946, 0.020203),
}
_D_EXPONENTS = {
    3: (2.4883, 0.79814, 0.33113, 0.15591, 0.078777, 0.040585),
    4: (4.6344, 1.3417, 0.22096, 0.11015, 0.059042, 0.032326),
    5: (0.88197, 0.34106, 0.092056, 0.054748, 0.033934, 0.021103),
}


@cache
def gaussian_shell(slater: Slater) -> Shell:
    """On centre 0."""
    exponents, coefficients = _fit(slater.n, slater.degree)
    return make_shell(
        0,
        pure_labels(slater.degree),
        np.outer(np.square(slater.zetas), exponents).ravel(),
        np.outer(slater.weights, coefficients).ravel(),
    )


@cache
def _fit(n: int, degree: int) -> tuple[Floats, Floats]:
    """Exponents, and the coefficients of normalised Gaussians, for rⁿ⁻¹ exp(−r)."""
    exponents = np.array((_D_EXPONENTS if degree == 2 else _SP_EXPONENTS)[n])
    r = np.geomspace(1e-3, 50, 400)[:, None]
    root = np.sqrt(r**3 * np.log(r[1] / r[0]))  # of the volume that each point stands for
    gaussians = root * primitive_norms(degree, exponents) * r**degree * np.exp(-exponents * r * r)
    slater = (root * r ** (n - 1) * np.exp(-r))[:, 0]
    return exponents, np.linalg.lstsq(gaussians, slater / np.linalg.norm(slater), rcond=None)[0]

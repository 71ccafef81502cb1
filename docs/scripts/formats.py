"""Makes the picture of docs/formats.md: an orbital under its own and two other conventions."""

from dataclasses import replace

import molumen
import numpy as np
from captioned import save

caffeine = molumen.read(molumen.example("caffeine"))
wavefunction = caffeine.frame.wavefunction
basis = wavefunction.basis


def misread(change):
    """Caffeine with `change(shell, its columns of coefficients)` made to each shell."""
    blocks = np.split(wavefunction.coefficients, basis.offsets[1:-1], axis=1)
    coefficients = np.hstack(list(map(change, basis.shells, blocks)))
    frame = replace(caffeine.frame, wavefunction=replace(wavefunction, coefficients=coefficients))
    return molumen.Dataset(replace(caffeine.system, frames=(frame,)))


def in_another_order(shell, block):
    return np.roll(block, 1, axis=1) if shell.degree == 1 else block


def with_other_norms(shell, block):
    return block * (2 * shell.exponents.min()) ** -0.75 / 2


def figure_of(data):
    figure = molumen.Figure((400, 300), samples=8, background="white")
    figure.add_atoms(caffeine)
    figure.add_isosurface(data.field("HOMO"))
    figure.look((0, -8.5, 12.5), (0, -0.2, 0))
    return figure


panels = {
    "Caffeine's HOMO": figure_of(caffeine),
    "Misread: p functions in another order": figure_of(misread(in_another_order)),
    "Misread: other norms": figure_of(misread(with_other_norms)),
}
save("formats-conventions", panels)

"""How much of a field lies where in the plane of a transfer function."""

from dataclasses import replace

import numpy as np

from ...fields.base import Field
from ...model.units import Floats
from ..survey import survey
from .transfer import Axis

BINS = (48, 160)  # along the gradient axis and the value axis
NUDGE = 0.02  # of the survey's spacing


def surveyed_slopes(field: Field) -> Floats:
    """The gradient's magnitude at the survey's points. Grids are far quicker than points."""
    found = survey(field)
    lattice, squares = found.lattice, np.zeros(found.values.shape)
    for step in NUDGE * lattice.steps:
        moved = np.nan_to_num(field.sample(replace(lattice, origin=lattice.origin + step)))
        squares += ((moved - found.values).astype(float) / np.linalg.norm(step)) ** 2
    return np.sqrt(squares)


def histogram(field: Field, slopes: Floats, values: Axis, gradients: Axis) -> Floats:
    """Counts (gradient from 0 to 1, value from −1 or 0 to 1) of the points within the range."""
    found = survey(field).values
    within = (np.abs(found) >= values.low) & (np.abs(found) <= values.high)
    places = gradients.position(slopes[within]), values.position(found[within])
    return np.histogram2d(*places, BINS, [(0, 1), (-float(field.signed), 1)])[0]

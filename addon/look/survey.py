"""A coarse look over a whole field, from which ranges and framing are set."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..fields.base import Field
from ..fields.gaussian import GaussianField
from ..model.grid import Lattice
from ..model.units import Floats

POINTS = 60_000
ENCLOSED = 0.985  # of the integral of the square of a signed field, or of an unsigned one itself
TOP = 0.99  # the share of the visible room where the field stays within its range
OFF_PLANE = np.array([0.21, 0.37, 0.43])  # of a step: symmetry planes hold nodes and nuclei

_surveys: WeakKeyDictionary[Field, "Survey"] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Survey:
    lattice: Lattice
    values: Floats
    range: tuple[float, float]  # the magnitudes between which the field is worth seeing


def survey(field: Field) -> Survey:
    if field not in _surveys:
        _surveys[field] = _survey(field)
    return _surveys[field]


def is_at_hand(field: Field) -> bool:
    """Whether its survey would take no time to speak of."""
    return field in _surveys or isinstance(field, GaussianField)


def lattice_over(box: Floats, points: int) -> Lattice:
    spacing = np.prod(np.maximum(box[1] - box[0], 1e-3)) ** (1 / 3) / points ** (1 / 3)
    return Lattice.covering(box - [OFF_PLANE * spacing, np.zeros(3)], spacing)


def _survey(field: Field) -> Survey:
    level = field.default_level / 2
    for _ in range(8):  # a faint field needs a wider box
        lattice = lattice_over(field.box(level / 4), POINTS)
        values = np.nan_to_num(field.sample(lattice), posinf=0, neginf=0)
        peak = float(np.abs(values).max())
        if peak >= 2 * level:
            break
        level = peak / 4 if peak else level / 100
    magnitudes = np.sort(np.abs(values).ravel()).astype(float)
    if not magnitudes[-1]:
        return Survey(lattice, values, (field.default_level / 2, field.default_level * 5))
    mass = np.cumsum(magnitudes**2 if field.signed else magnitudes)
    low = min(float(np.interp((1 - ENCLOSED) * mass[-1], mass, magnitudes)), level) or level
    high = float(np.quantile(magnitudes[magnitudes >= low], TOP))
    return Survey(lattice, values, (low, max(high, 2 * low)))

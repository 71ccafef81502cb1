"""Atoms as balls and their bonds as sticks."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from ...checks import check_between, check_choice
from ...dataset import Dataset
from ...errors import UsageError
from ...model.elements import VDW_RADII
from ...model.units import Bools, Floats, Ints
from ..colors.color import Color, ColorLike, as_color
from .bonds import bond_sticks
from .coloring import coloring, ghosts_of
from .layer import ParticlesLayer
from .shapes import MOST_COLORS, Shapes, Spheres, Sticks, landmarks_of

Style = Literal["ball-and-stick", "cpk", "sticks"]
STYLES: tuple[Style, ...] = get_args(Style)
CPK, HIDDEN = STYLES.index("cpk"), len(STYLES)

# By style: the ball as a share of the van der Waals radius, and the stick's radius in Å.
BALL_SHARES = (0.22, 1.0, 0.0)
STICK_RADII = (0.11, np.inf, 0.17)
GHOST_RADIUS = 0.2  # Å; a ghost atom takes up no room, whatever the style


@dataclass(frozen=True, eq=False)
class Rule:
    """Colours, restyles or hides some atoms. Of two rules that disagree, the later one holds."""

    selection: str | tuple[int, ...] | NDArray[Any]  # MDAnalysis's language, indices or a mask
    color: ColorLike | None = None
    style: Style | None = None  # shows the atoms again, if an earlier rule hid them
    hide: bool = False

    def __post_init__(self) -> None:
        if self.color is not None:
            object.__setattr__(self, "color", as_color(self.color))
        if self.style is not None:
            check_choice("style", self.style, Style)

    def __eq__(self, other: object) -> bool:
        """Blender makes its rules anew at each change, and equal ones must not redo the work."""
        return (
            isinstance(other, Rule)
            and (self.color, self.style, self.hide) == (other.color, other.style, other.hide)
            and (
                self.selection is other.selection or np.array_equal(self.selection, other.selection)
            )
        )

    def __hash__(self) -> int:
        return hash((self.color, self.style, self.hide))

    def atoms_of(self, data: Dataset) -> Bools | Ints:
        return chosen_atoms(data, self.selection)


def chosen_atoms(data: Dataset, selection: Any) -> Bools | Ints:
    """A mask or indices, from either of those or from text in MDAnalysis's language."""
    if isinstance(selection, str):
        return data.select(selection)
    chosen, count = np.atleast_1d(selection), len(data.numbers)
    if chosen.dtype == bool and chosen.shape == (count,):
        return chosen
    if not chosen.size:
        return np.empty(0, int)
    if chosen.dtype.kind not in "iu" or not 0 <= chosen.min() <= chosen.max() < count:
        raise UsageError(
            f"Atoms are selected by text, by indices from 0 to {count - 1}, "
            f"or by a mask of {count} values."
        )
    return chosen


@dataclass(eq=False)
class AtomsLayer(ParticlesLayer):
    style: Style = "ball-and-stick"
    atom_scale: float = 1.0
    bond_scale: float = 1.0
    rules: tuple[Rule, ...] = ()
    multiple_bonds: bool = False  # draws double, triple and aromatic bonds as such
    positions: Floats | None = None  # in place of the dataset's, whose bonds stay

    def check(self) -> None:
        super().check()
        check_choice("style", self.style, Style)
        check_between("atom_scale", self.atom_scale, 0)
        check_between("bond_scale", self.bond_scale, 0)
        rules = self.rules if isinstance(self.rules, tuple | list) else [None]
        if not all(isinstance(rule, Rule) for rule in rules):
            raise UsageError('rules must be a list like [Rule("resname SOL", hide=True)].')
        if self.positions is not None and np.shape(self.positions) != self.data.positions.shape:
            raise UsageError(
                f"positions must have the shape {self.data.positions.shape}, "
                f"not {np.shape(self.positions)}."
            )

    def shapes(self) -> Shapes:
        return self.whole_shapes().clipped(self.clip)

    def whole_shapes(self) -> Shapes:
        """As `shapes`, before the clip plane."""
        styles = self._styles()
        spheres = self._spheres(styles)
        shown = spheres.take((styles != HIDDEN) & (spheres.radii > 0))
        return Shapes(shown, self._sticks(styles, spheres))

    def landmarks(self) -> Floats:
        styles = self._styles()
        spheres = self._spheres(styles).take(styles != HIDDEN)
        return landmarks_of(spheres.centers, spheres.radii)

    def _styles(self) -> Ints:
        styles = np.full(len(self.data.numbers), STYLES.index(self.style), np.uint8)
        for rule in self.rules:
            if rule.hide or rule.style:
                styles[rule.atoms_of(self.data)] = HIDDEN if rule.hide else STYLES.index(rule.style)
        return styles

    def _spheres(self, styles: Ints) -> Spheres:
        """Of all the atoms, hidden or not."""
        centers = self.data.positions if self.positions is None else np.asarray(self.positions)
        if self.positions is not None and not np.isfinite(centers).all():
            raise UsageError("positions must all be finite.")
        atoms = np.arange(len(centers), dtype=np.int32)
        return Spheres(*self._colors(), atoms, centers, self._radii(styles))

    def _radii(self, styles: Ints) -> Floats:
        numbers = self.data.numbers
        radii = VDW_RADII.astype(np.float32)[numbers]
        if (stated := self.data.atoms.attributes.get("radius")) is not None:
            np.copyto(radii, stated, where=numbers == 0)
        radii *= np.array([*BALL_SHARES, 0], np.float32)[styles] * np.float32(self.atom_scale)
        joints = STYLES.index("sticks")
        radii[styles == joints] = STICK_RADII[joints] * self.bond_scale
        radii[ghosts_of(self.data)] = GHOST_RADIUS * self.atom_scale
        return radii

    def _colors(self) -> tuple[Floats, Ints]:
        palette, shades = coloring(self.data, self.color_by, self.color_scale())
        added: dict[Color, int] = {}
        for rule in self.rules:
            if rule.color is not None:
                shade = added.setdefault(as_color(rule.color), len(palette) + len(added))
                shades[rule.atoms_of(self.data)] = shade
        if len(palette) + len(added) > MOST_COLORS:
            raise UsageError(
                f"The rules may use {MOST_COLORS - len(palette)} colours at most. "
                "Give color_by one value an atom instead."
            )
        return np.vstack([palette, *added]), shades

    def _sticks(self, styles: Ints, spheres: Spheres) -> Sticks:
        if not self.bond_scale or ((styles == CPK) | (styles == HIDDEN)).all():
            return Sticks.none()
        first, second = styles[self.data.bonds].T
        by_style = np.array([*STICK_RADII, 0], np.float32) * np.float32(self.bond_scale)
        radii = np.minimum(by_style[first], by_style[second])
        radii[np.isinf(radii)] = 0  # between two space-filling atoms
        return bond_sticks(self.data, spheres, radii, self.multiple_bonds)

"""Reina and Ertl's glyph for a dipolar molecule: two spheres, and a bar magnet through them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace

import numpy as np

from ...checks import as_numbers, check_between
from ...errors import UsageError
from ...model.clusters import Clusters
from ...model.system import DipoleModel
from ...model.units import Bools, Floats, Ints
from ..clip import Plane
from ..colors.color import ColorLike, as_color
from .coloring import ColorBy, coloring
from .layer import ParticlesLayer
from .shapes import MOST_COLORS, Parts, Shapes, Spheres, Sticks, is_kept, landmarks_of

# The positive end and the negative one. The green leans to blue, for colour-blind readers.
POLE_COLORS = ((0.86, 0.16, 0.12), (0.05, 0.66, 0.42))


@dataclass(frozen=True)
class GlyphSizes:
    """In Å. Whatever is None is left as it was."""

    separation: float | None = None
    radii: tuple[float, float] | None = None  # at the positive end, then at the negative end
    magnet_radius: float | None = None
    magnet_length: float | None = None
    color: ColorLike | None = None

    def __post_init__(self) -> None:
        for name in ("separation", "magnet_radius", "magnet_length"):
            if (size := getattr(self, name)) is not None:
                check_between(name, size, 0)
        if self.radii is not None:
            for radius in as_numbers("radii", self.radii, 2):
                check_between("radii", radius, 0)

    def over(self, model: DipoleModel) -> DipoleModel:
        """A magnet whose length is not given sticks out as far as it did."""
        given = {k: v for k, v in asdict(self).items() if v is not None and k != "color"}
        resized = replace(model, **given)
        if self.magnet_length is None and model.magnet_length:
            growth = _span(resized) - _span(model)
            return replace(resized, magnet_length=max(model.magnet_length + growth, 0))
        return resized


@dataclass(frozen=True, eq=False)
class Glyphs(Parts):
    """One record a molecule. The palette starts with `POLE_COLORS`."""

    centers: Floats  # (n, 3)
    axes: Floats  # (n, 3) unit vectors from − to +
    kinds: Ints  # (n,) rows of `sizes`
    sizes: Floats  # (k, 5) separation, radius at +, radius at −, the magnet's radius and length

    def reaches(self) -> Floats:
        """For each row of `sizes`, the radius of the sphere around the whole glyph."""
        separation, plus, minus, radius, length = self.sizes.T
        return np.maximum(separation / 2 + np.maximum(plus, minus), np.hypot(radius, length / 2))

    def clipped(self, plane: Plane | None) -> "Glyphs":
        return self.take(is_kept(self.centers, plane)) if plane else self

    def shapes(self) -> Shapes:
        separation, plus, minus, radius, length = self.sizes.astype(np.float32)[self.kinds].T
        arms, tips = (self.axes * size[:, None] / 2 for size in (separation, length))
        spheres = Spheres(
            self.palette,
            np.tile(self.shades, 2),
            np.tile(self.atoms, 2),
            np.concatenate([self.centers + arms, self.centers - arms]),
            np.concatenate([plus, minus]),
        )
        apart = separation > 0
        showing = np.concatenate([apart | (plus >= minus), apart | (plus < minus)])
        poles = np.broadcast_to(np.arange(2, dtype=np.uint16), (len(self), 2))
        owners = np.column_stack([self.atoms, self.atoms])
        ends = self.centers + tips, self.centers - tips
        magnets = Sticks(self.palette, poles, owners, *ends, radius)
        return Shapes(spheres.take(showing & (spheres.radii > 0)), magnets.take(radius > 0))


@dataclass(eq=False)
class DipolesLayer(ParticlesLayer):
    """Sizes come from the file's model, unless they are given here, or for a type in `types`."""

    separation: float | None = None
    radii: tuple[float, float] | None = None
    magnet_radius: float | None = None
    magnet_length: float | None = None
    types: Mapping[str, GlyphSizes] | None = None
    highlight: Bools | None = None  # for each molecule
    highlight_color: ColorLike = (0.72, 0.36, 0.95)
    cluster_distance: float | None = None  # highlights the molecules that form clusters
    cluster_size: int = 2  # the fewest molecules that count as one
    color_by: ColorBy = field(default="type", kw_only=True)

    def check(self) -> None:
        super().check()
        self.models()
        if self.highlight is not None and np.shape(self.highlight) != self.data.numbers.shape:
            raise UsageError(f"highlight must be a mask of {len(self.data.numbers)} values.")

    def models(self) -> dict[str, DipoleModel]:
        """The sizes that are drawn for each type."""
        shared = GlyphSizes(self.separation, self.radii, self.magnet_radius, self.magnet_length)
        models = {name: shared.over(model) for name, model in self.data.dipole_models.items()}
        for name, sizes in self._types().items():
            models[name] = sizes.over(models[name])
        return models

    def clusters(self) -> Clusters | None:
        if self.cluster_distance is None:
            return None
        search = self.data, self.cluster_distance, self.cluster_size
        if self.__dict__.get("_search") != search:
            self.__dict__.update(_clusters=self.data.clusters(*search[1:]), _search=search)
        return self.__dict__["_clusters"]

    def whole_glyphs(self) -> Glyphs:
        """Before the clip plane."""
        centers, along = self.data.positions, self.data.glyph_axes
        axes = np.zeros(centers.shape, np.float32) if along is None else along
        lengths = np.sqrt(np.einsum("ij,ij->i", axes, axes))
        is_round = lengths == 0
        axes = (axes / np.where(is_round, 1, lengths)[:, None]).astype(np.float32, copy=False)
        axes[is_round, 2] = 1
        dipoles = self.data.dipoles
        is_apolar = True if dipoles is None else np.einsum("ij,ij->i", dipoles, dipoles) == 0
        sizes = np.array([row for model in self.models().values() for row in _rows(model)])
        sizes = sizes.reshape(-1, 5)
        kinds = 3 * self.data.categories("type").codes + is_apolar + is_round
        atoms = np.arange(len(centers), dtype=np.int32)
        return Glyphs(*self._colors(), atoms, centers, axes, kinds, sizes)

    def shapes(self) -> Shapes:
        return self.whole_glyphs().clipped(self.clip).shapes()

    def landmarks(self) -> Floats:
        glyphs = self.whole_glyphs()
        return landmarks_of(glyphs.centers, glyphs.reaches()[glyphs.kinds])

    def _types(self) -> dict[str, GlyphSizes]:
        """Less those that this frame lacks: molecules may leave a simulation."""
        types = {str(name): sizes for name, sizes in (self.types or {}).items()}
        if not all(isinstance(sizes, GlyphSizes) for sizes in types.values()):
            raise UsageError('types must be like {"1": GlyphSizes(radii=(1.0, 1.5))}.')
        known = self.data.dipole_models
        if types and not types.keys() & known.keys():
            raise UsageError(f"types names none of this file's types: {', '.join(known)}.")
        return {name: sizes for name, sizes in types.items() if name in known}

    def _colors(self) -> tuple[Floats, Ints]:
        palette, shades = coloring(self.data, self.color_by, self.color_scale())
        colors = [*POLE_COLORS, *palette]
        shades += len(POLE_COLORS)

        def paint(which: Bools, color: ColorLike) -> None:
            shades[which] = len(colors)
            colors.append(as_color(color))

        labels, codes = self.data.categories("type")
        by_type = isinstance(self.color_by, str) and self.color_by == "type"
        for name, sizes in self._types().items():
            if sizes.color is not None and by_type:
                paint(codes == labels.index(name), sizes.color)
        if self.highlight is not None:
            paint(np.asarray(self.highlight, bool), self.highlight_color)
        if (clusters := self.clusters()) is not None:
            paint(clusters.members, self.highlight_color)
        if len(colors) > MOST_COLORS:
            raise UsageError(f"A layer has room for {MOST_COLORS} colours. Colour fewer types.")
        return np.array(colors), shades


def _span(model: DipoleModel) -> float:
    return model.separation + 2 * max(model.radii)


def _rows(model: DipoleModel) -> list[tuple[float, ...]]:
    """For a molecule with a dipole, one with only an axis, and one with neither."""
    has_magnet = model.magnet_radius > 0 and model.magnet_length > 0
    magnet = (model.magnet_radius, model.magnet_length) if has_magnet else (0, 0)
    body = (model.separation, *model.radii)
    return [(*body, *magnet), (*body, 0, 0), (0, *model.radii, 0, 0)]

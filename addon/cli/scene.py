"""Flags → the layers of a figure."""

from argparse import Namespace
from collections.abc import Sequence

from ..dataset import Dataset
from ..errors import UsageError
from ..fields.approximate.field import ApproximateDensity
from ..fields.base import Field
from ..fields.lookup import wavefunction_of
from ..figure import Figure
from ..look.particles.atoms import AtomsLayer, Rule
from ..look.particles.layer import ParticlesLayer
from ..look.presets import Preset
from ..look.surfaces.isosurface import Isosurface
from .reading import main_field, tell

MOST_BALLS_AND_STICKS = 3000  # a larger system reads better as a shape


def field_names(data: Dataset, presets: Sequence[Preset], options: Namespace) -> list[str]:
    """Those that are asked for, or else those that suit the file and the other flags."""
    if options.field:
        return [name for name in options.field if name.lower() != "none"]
    if named := [preset.field for preset in presets if preset.field]:
        return named[-1:]
    paints = options.color_by and options.color_by not in data.attribute_names
    if name := main_field(data):
        return ["density" if paints and data.orbitals else name]
    if options.level or options.opacity is not None:  # they ask for a surface
        wavefunction_of(data.frame)
    if any("volume" in preset for preset in presets):
        return ["approximate-density"]
    tell([f"{data.frame.problem} Only the atoms are drawn."] if data.frame.problem else [])
    return []


def fill(
    figure: Figure,
    data: Dataset,
    field: Field | None,
    presets: Sequence[Preset],
    options: Namespace,
) -> None:
    """Layers as the presets have them, and then as the flags do."""
    _add_particles(figure, data, field is None, options)
    surface = _add_field(figure, field, presets, options) if field else None
    for preset in presets:
        figure.use_preset(preset)
    if surface:
        surface.level = options.level or surface.level
        surface.opacity = surface.opacity if options.opacity is None else options.opacity
        if options.level and not len(surface.landmarks()):
            tell([f"Little or none of {surface.field.name} reaches that --level. Try a lower one."])
    if atoms := next((layer for layer in figure.layers if isinstance(layer, AtomsLayer)), None):
        atoms.style = options.style or atoms.style
    if options.select:
        hidden = Rule(f"not ({options.select})", hide=True)
        _atoms(figure, "--select").rules += (hidden,)
    if options.labels:
        figure.add_labels(_atoms(figure, "--labels"), selection=options.select)


def annotate(figure: Figure, data: Dataset, options: Namespace) -> None:
    """What only `render` has flags for."""
    if options.color_by:
        _color_by(figure, data, options.color_by)
    if options.cell:
        if data.cell is None:
            raise UsageError("--cell needs a periodic box, and the file has none.")
        figure.add_cell(data)
    for indices in options.measure or ():
        figure.add_measure(_atoms(figure, "--measure"), indices)
    if options.scale_bar:
        figure.add_scale_bar()


def _add_particles(figure: Figure, data: Dataset, alone: bool, options: Namespace) -> None:
    count = int(data.select(options.select).sum()) if options.select else len(data.numbers)
    if options.select and not count:
        raise UsageError(f"--select {options.select!r} matches no atom.")
    if options.style == "dipoles" and data.glyph_axes is None:
        raise UsageError("The file has no dipoles or orientations. Choose another --style.")
    if options.style == "dipoles" or (not options.style and alone and data.dipoles is not None):
        figure.add_dipoles(data)
    elif options.style != "none" and count:
        figure.add_atoms(
            data, "cpk" if alone and count > MOST_BALLS_AND_STICKS else "ball-and-stick"
        )


def _add_field(
    figure: Figure, field: Field, presets: Sequence[Preset], options: Namespace
) -> Isosurface | None:
    volumes = [preset for preset in presets if "volume" in preset]
    wants_surface = options.level or any("isosurface" in preset for preset in volumes)
    if volumes or (isinstance(field, ApproximateDensity) and not wants_surface):
        figure.add_volume(field)
        if not wants_surface:
            return None
    return figure.add_isosurface(field)


def _color_by(figure: Figure, data: Dataset, name: str) -> None:
    surface = next((layer for layer in figure.layers if isinstance(layer, Isosurface)), None)
    particles = next((layer for layer in figure.layers if isinstance(layer, ParticlesLayer)), None)
    if surface and name not in data.attribute_names:
        surface.color_field = data.field(name)
        figure.add_color_bar(surface)
    elif particles and name in data.attribute_names:
        particles.color_by = name
        if scale := particles.color_scale():
            particles.color_range = scale.limits  # so that it holds through a film
            figure.add_color_bar(particles)
    else:
        raise UsageError(
            f"--color-by {name} has nothing to paint. A field needs a surface, and atoms take "
            f"{', '.join(data.attribute_names)}."
        )


def _atoms(figure: Figure, flag: str) -> AtomsLayer:
    for layer in figure.layers:
        if isinstance(layer, AtomsLayer):
            return layer
    raise UsageError(f"{flag} needs atoms in the picture. Add --style ball-and-stick or cpk.")

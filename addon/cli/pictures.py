"""`molumen demo`, `render` and `sheet`."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np

from ..dataset import Dataset, read
from ..errors import ReadError, UsageError
from ..examples import example
from ..fields.approximate.field import ApproximateDensity
from ..fields.base import Field
from ..fields.morph.series import fits
from ..figure import Figure
from ..files import natural_order
from ..look.framing import best_view, world_landmarks
from ..look.particles.atoms import AtomsLayer
from ..look.presets import Preset, read_preset
from ..output import film, saving
from ..output.cluster import Cluster
from ..output.panorama import Panorama
from ..output.screen import Screen
from ..output.stereo import Stereo
from ..output.wall import read_wall

MOST_BALLS_AND_STICKS = 3000  # a larger system reads better as a shape
TURNTABLE_FRAMES = 96


def demo(options: Namespace) -> None:
    data = read(example("caffeine"))
    figure = Figure(background="white")
    figure.add_atoms(data)
    figure.add_isosurface(data.field("HOMO"))
    figure.save(options.output)
    print(options.output)


def render(options: Namespace) -> None:
    saving.check_ending(options.output)
    presets = [read_preset(name) for name in options.preset or ()]
    data = _read(options, options.trajectory)
    if options.frame is not None:
        if not 1 <= options.frame <= len(data):
            raise UsageError(f"--frame counts from 1 to {len(data)}; it cannot be {options.frame}.")
        data = data[options.frame - 1]
    names = options.field or _default_names(data, presets, options)
    figure = Figure(background=options.background, **options.size, **_quality(options))
    figure.screen = _screen(options)
    moving = saving.can_move(options.output) and (len(data) > 1 or options.bond)
    if moving and (options.bond or (fits(data.system) and not _is_simulation(data, names))):
        follow, bond = options.follow, options.bond
        morphs = [data.morph(name, follow=follow, bond=bond) for name in names or ["HOMO"]]
        _tell(note for morph in morphs for note in morph.notes)
        _fill(figure, data, [morphs[0].first] if morphs[0].first else [], presets, options)
        _annotate(figure, data, options)
        figure.play(morphs, options.frames, options.fps, plot=not options.no_plot)
    else:
        _fill(figure, data, [data.field(name) for name in names], presets, options)
        _annotate(figure, data, options)
        if moving:
            figure.play(data, options.frames, options.fps)
        elif film.is_film(options.output):
            _turn_table(figure, options)
    with _cluster(options) as cluster:
        figure.save(options.output, options.engine, cluster)
    print(options.output)


def sheet(options: Namespace) -> None:
    data = _read(options)
    figure = Figure(**_quality(options))
    first = data.field(data.orbitals[0].name if data.orbitals else "HOMO")
    _fill(figure, data, [first], [read_preset(name) for name in options.preset or ()], options)
    with _cluster(options) as cluster:
        figure.save_sheet(
            options.output, data, options.orbitals, options.levels, options.engine, cluster
        )
    print(options.output)


def _read(options: Namespace, trajectory: str | None = None) -> Dataset:
    files = options.files
    if files in (
        sorted(files),
        sorted(files, key=_dictionary_order),
    ):  # as a shell lists them, not as someone chose
        files = sorted(files, key=natural_order)
    data = read(files if len(files) > 1 else files[0], trajectory).as_shown()
    _tell(data.notes)
    return data.huckel() if options.huckel else data


def _dictionary_order(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _is_simulation(data: Dataset, names: Sequence[str]) -> bool:
    """Its frames are played as they are, not aligned and bent into one another as a morph's."""
    if names:
        return names[0].startswith("approximate-density")
    return data.frame.energy is None or data.cell is not None


def _default_names(data: Dataset, presets: Sequence[Preset], options: Namespace) -> list[str]:
    if named := [preset.field for preset in presets if preset.field]:
        return named[-1:]
    if options.color_by and data.orbitals:
        return ["density"]
    if data.orbitals or options.bond:
        labels = [orbital.label for orbital in data.orbitals]
        return ["HOMO" if options.bond or "HOMO" in labels else data.orbitals[0].name]
    if data.frame.grids:
        return ["grid"]
    if options.level or options.color_by:  # they ask for a surface
        raise data.frame.problem or ReadError(
            data.system.source, "It holds no orbitals", "Add --huckel for approximate ones"
        )
    if any("volume" in preset for preset in presets):
        return ["approximate-density"]
    _tell([f"{data.frame.problem} Only the atoms are drawn."] if data.frame.problem else [])
    return []


def _fill(
    figure: Figure,
    data: Dataset,
    fields: Sequence[Field],
    presets: Sequence[Preset],
    options: Namespace,
) -> None:
    """Layers as the presets have them, and then as the flags do."""
    style = options.style or ("dipoles" if data.dipoles is not None and not fields else None)
    if style == "dipoles":
        figure.add_dipoles(data)
    elif style != "none" and len(data.numbers):
        large = len(data.numbers) > MOST_BALLS_AND_STICKS and not fields
        figure.add_atoms(data, "cpk" if large else "ball-and-stick")
    wants_volume = any("volume" in preset for preset in presets)
    wants_both = any("volume" in preset and "isosurface" in preset for preset in presets)
    surfaces = []
    for field in fields:
        as_volume = wants_volume or (isinstance(field, ApproximateDensity) and not options.level)
        if as_volume:
            figure.add_volume(field)
        if not as_volume or wants_both or options.level:
            surfaces.append(figure.add_isosurface(field))
    for preset in presets:
        figure.use_preset(preset)
    for surface in surfaces:
        surface.level = options.level or surface.level
        surface.opacity = surface.opacity if options.opacity is None else options.opacity
        if name := getattr(options, "color_by", None):
            surface.color_field = data.field(name)
            figure.add_color_bar(surface)
    for layer in list(figure.layers):
        if isinstance(layer, AtomsLayer):
            layer.style = options.style or layer.style
            if options.labels:
                figure.add_labels(layer)


def _annotate(figure: Figure, data: Dataset, options: Namespace) -> None:
    atoms = next((layer for layer in figure.layers if isinstance(layer, AtomsLayer)), None)
    for indices in options.measure or ():
        if atoms is None:
            raise UsageError("--measure needs atoms in the picture. Choose another --style.")
        figure.add_measure(atoms, indices)
    if options.scale_bar:
        figure.add_scale_bar()
    if options.eye or options.target:
        figure.look(*_viewpoint(figure, options))


def _viewpoint(figure: Figure, options: Namespace) -> tuple[Any, Any, Any]:
    eye, target, up = best_view(figure.layers, figure.size[0] / figure.size[1])
    return options.eye or eye, options.target or target, (0, 1, 0) if options.eye else up


def _turn_table(figure: Figure, options: Namespace) -> None:
    """A film of one geometry goes once around it."""
    frames = options.frames or TURNTABLE_FRAMES
    eye, target, up = map(np.asarray, _viewpoint(figure, options))
    if not options.eye:  # far enough back for every side
        spheres = world_landmarks(figure.layers)
        radius = (np.linalg.norm(spheres[:, :3] - target, axis=1) + spheres[:, 3]).max()
        eye = target + (eye - target) * 4 * radius / np.linalg.norm(eye - target)
    height = up * (up @ (eye - target))
    ahead = eye - target - height

    def turn(frame: int) -> None:
        angle = 2 * np.pi * frame / frames
        swung = ahead * np.cos(angle) + np.cross(up, ahead) * np.sin(angle)
        figure.look(target + height + swung, target, up)

    figure.animate(turn, frames, options.fps)


def _quality(options: Namespace) -> dict[str, Any]:
    return {"dpi": options.dpi} | ({} if options.samples is None else {"samples": options.samples})


def _screen(options: Namespace) -> Screen | None:
    if options.wall:
        return read_wall(options.wall, **({"stereo": options.stereo} if options.stereo else {}))
    if options.panorama and options.stereo:
        raise UsageError("A panorama cannot be in stereo. Leave out --stereo, or use --wall.")
    if options.panorama:
        return Panorama(options.panorama)
    return Stereo(options.stereo) if options.stereo else None


def _cluster(options: Namespace) -> AbstractContextManager[Cluster | None]:
    if options.scheduler is None and options.workers is None:
        return nullcontext()
    return Cluster(options.scheduler, options.workers)


def _tell(notes: Iterable[str]) -> None:
    for note in dict.fromkeys(notes):
        print(f"molumen: {note}", file=sys.stderr)

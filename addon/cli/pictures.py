"""`molumen demo`, `render` and `sheet`."""

import signal
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..dataset import Dataset, read
from ..errors import UsageError
from ..examples import example
from ..fields.morph.series import fits
from ..figure import Figure
from ..look.framing import best_view, world_landmarks
from ..look.presets import read_preset
from ..output import film, saving
from ..output.cluster import Cluster
from ..output.panorama import Panorama
from ..output.screen import Screen
from ..output.stereo import Stereo
from ..output.wall import read_wall
from .reading import dataset_for, main_field, tell
from .scene import annotate, field_names, fill

DEMO_SIZE = 1280, 720
TURNTABLE_FRAMES = 96


def demo(options: Namespace) -> None:
    data = read(example("caffeine"))
    figure = Figure(DEMO_SIZE, background="white")
    figure.add_atoms(data)
    figure.add_isosurface(data.field("HOMO"))
    figure.save(options.output)
    print(options.output)


def render(options: Namespace) -> None:
    saving.check_ending(options.output)
    if (options.frames is not None or options.bond) and not saving.can_move(options.output):
        raise UsageError("--frames and --bond make films. End the output in .mp4, .gif or ###.png.")
    figure = Figure(background=options.background, **options.size, **_quality(options))
    figure.screen = _screen(options)
    presets = [read_preset(name) for name in options.preset or ()]
    data = dataset_for(options)
    names = field_names(data, presets, options)

    moves = saving.can_move(options.output) and (len(data) > 1 or options.bond)
    morphs = []
    if moves and (options.bond or (fits(data.system) and not _is_simulation(data, names))):
        way = {"follow": options.follow, "bond": options.bond}
        morphs = [data.morph(name, **way) for name in names or ["HOMO"]]
        if names and not options.bond:  # the dataset's own notes have said the rest
            tell(note for morph in morphs for note in morph.notes)
    elif len(names) > 1:
        if moves or film.is_film(options.output):
            raise UsageError("Several fields stand side by side only in a still or along a morph.")
        morphs = [data[data.described].morph(name) for name in names]
    field = (morphs[0].first if morphs else data.field(names[0])) if names else None
    fill(figure, data, field, presets, options)
    annotate(figure, data, options)
    if options.eye or options.target:
        figure.look(*_viewpoint(figure, options))

    if morphs or moves:
        frames = options.frames if moves else 1
        figure.play(morphs or data, frames, options.fps, plot=not options.no_plot)
    elif film.is_film(options.output) or options.frames is not None:
        _turn_table(figure, options)
    with _drawing(options) as cluster:
        figure.save(options.output, options.engine, cluster)
    print(options.output)


def sheet(options: Namespace) -> None:
    data, figure = dataset_for(options), Figure(**_quality(options))
    presets = [read_preset(name) for name in options.preset or ()]
    fill(figure, data, data.field(main_field(data) or "HOMO"), presets, options)
    with _drawing(options) as cluster:
        figure.save_sheet(
            options.output, data, options.orbitals, options.levels, options.engine, cluster
        )
    print(options.output)


def _is_simulation(data: Dataset, names: Sequence[str]) -> bool:
    """Its frames are played as they are, not aligned and bent into one another as a morph's."""
    if names:
        return names[0].startswith("approximate-density")
    return data.frame.energy is None or data.cell is not None


def _viewpoint(figure: Figure, options: Namespace) -> tuple[Any, Any, Any]:
    eye, target, up = best_view(figure.layers, figure.size[0] / figure.size[1])
    return options.eye or eye, options.target or target, (0, 1, 0) if options.eye else up


def _turn_table(figure: Figure, options: Namespace) -> None:
    """A film of one geometry goes once around it."""
    frames = TURNTABLE_FRAMES if options.frames is None else options.frames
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


@contextmanager
def _drawing(options: Namespace) -> Iterator[Cluster | None]:
    if options.scheduler is not None or options.workers is not None:
        with Cluster(options.scheduler, options.workers) as cluster:
            yield cluster
    elif options.engine == "viewport":
        yield None
    else:  # Python would hear of Ctrl-C only when Blender's render has ended
        before = signal.signal(signal.SIGINT, signal.SIG_DFL)
        try:
            yield None
        finally:
            signal.signal(signal.SIGINT, before)

"""`Figure`: pictures from Python, with no window."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .checks import as_numbers, check_between, check_count, check_kind, check_positive
from .dataset import Dataset
from .errors import UsageError
from .fields.base import Field
from .fields.morph import Morph, laps_together
from .files import PathLike, output_path, png_bytes
from .look.camera import FOV, Camera
from .look.clip import Plane
from .look.colors.color import ColorLike, as_rgba
from .look.following import Following
from .look.framing import world_landmarks
from .look.layer import Layer
from .look.lighting import Look
from .look.overlays.annotations import Labels, Measure, ScaleBar
from .look.overlays.color_bar import ColorBar
from .look.overlays.layout import camera_beside_cards
from .look.particles.atoms import AtomsLayer
from .look.particles.cell import CellLayer
from .look.particles.dipoles import DipolesLayer
from .look.particles.picking import Pick, pick
from .look.posing import Moment, aim, posed
from .look.presets import PresetLike, default_preset, read_preset
from .look.shot import DEFAULT_SAMPLES, Shot, check_size
from .look.surfaces.isosurface import Isosurface
from .look.surfaces.slice import Slice
from .look.volumes.volume import Volume
from .model.units import Bytes, Floats
from .output import saving, sheets, tiles
from .output.screen import Screen
from .output.tiles import Reel, Workers

LayerKind = TypeVar("LayerKind", bound=Layer)
MM_PER_INCH = 25.4
PRINT_DPI = 300
MORPH_FRAMES = 96


class Figure:
    """Layers, a camera and lights. `size_mm` is the size in print, in place of `size`."""

    # So that a misspelt attribute is an error.
    __slots__ = (
        *("size", "samples", "background", "dpi", "layers", "lighting", "screen"),
        *("_lens", "_layers_at", "_frames", "_fps", "__weakref__"),
    )

    def __init__(
        self,
        size: tuple[int, int] = (1280, 720),
        samples: int = DEFAULT_SAMPLES,
        background: ColorLike | None = None,
        *,
        size_mm: tuple[float, float] | None = None,
        dpi: float | None = None,
    ) -> None:
        if dpi is not None:
            check_positive("dpi", dpi)
        if size_mm is not None:
            dpi = dpi or PRINT_DPI
            width, height = as_numbers("size_mm", size_mm, 2).tolist()
            size = round(width * dpi / MM_PER_INCH), round(height * dpi / MM_PER_INCH)
        self.size, self.samples, self.background, self.dpi = size, samples, background, dpi
        self.layers: list[Layer] = []
        self.lighting = Look()
        self.screen: Screen | None = None  # a `Stereo`, a `Panorama` or a wall
        self._lens: Callable[..., Camera] | None = None
        self._layers_at: Callable[[int], Sequence[Layer]] | None = None
        self._frames, self._fps = 1, 24.0
        self.shot()  # refuses a bad size now, not at the first picture

    def add(self, layer: LayerKind) -> LayerKind:
        layer.check()
        self.layers.append(layer)
        return layer

    def add_atoms(self, data: Dataset, style: Any = "ball-and-stick", **options: Any) -> AtomsLayer:
        return self.add(AtomsLayer(data, style, **options))

    def add_dipoles(
        self,
        data: Dataset,
        separation: float | None = None,
        radii: tuple[float, float] | None = None,
        magnet_radius: float | None = None,
        magnet_length: float | None = None,
        **options: Any,
    ) -> DipolesLayer:
        """Sizes that are left out come from the file's model."""
        sizes = separation, radii, magnet_radius, magnet_length
        return self.add(DipolesLayer(data, *sizes, **options))

    def add_cell(self, data: Dataset, **options: Any) -> CellLayer:
        return self.add(CellLayer(data, **options))

    def add_isosurface(
        self, field: Field, level: float | None = None, **options: Any
    ) -> Isosurface:
        """At ±level; by default at the field's own, which is 0.05 for an orbital."""
        level = getattr(field, "default_level", 1.0) if level is None else level
        return self.add(Isosurface(field, level, **options))

    def add_volume(self, field: Field, preset: PresetLike | None = None, **options: Any) -> Volume:
        layer = Volume(field)
        if preset := preset or default_preset(field):
            read_preset(preset).apply([layer])
        return self.add(replace(layer, **options))

    def add_slice(self, field: Field, plane: Plane | None = None, **options: Any) -> Slice:
        return self.add(Slice(field, plane, **options))

    def add_color_bar(self, layer: Any, **options: Any) -> ColorBar:
        bar = ColorBar(layer, **options)
        bar.check()
        if layer.color_scale() is None:
            raise UsageError(
                "That layer's colours stand for no numbers. First give it a color_field, or a "
                "color_by that is a quantity."
            )
        return self.add(bar)

    def add_labels(self, atoms: AtomsLayer, **options: Any) -> Labels:
        return self.add(Labels(atoms, **options))

    def add_measure(self, atoms: AtomsLayer, indices: Sequence[int], **options: Any) -> Measure:
        return self.add(Measure(atoms, indices, **options))

    def add_scale_bar(self, length: float | None = None, **options: Any) -> ScaleBar:
        return self.add(ScaleBar(self.layers, length, **options))

    def use_preset(self, preset: PresetLike) -> None:
        """Restyle the layers that are here, and the lighting."""
        self.lighting = read_preset(preset).apply(self.layers, self.lighting)

    def look(
        self,
        eye: ArrayLike,
        target: ArrayLike,
        up: ArrayLike = (0, 1, 0),
        fov: float = FOV,
        ortho: float | None = None,
    ) -> None:
        """`fov` is vertical, in degrees; `ortho` is the height in Å of a parallel view."""
        lens = partial(Camera.looking, *deepcopy((eye, target, up)), fov=fov, ortho=ortho)
        lens(aspect=1)
        self._lens = lens

    def animate(self, update: Callable[[int], object], frames: int, fps: float = 24) -> None:
        """`update(k)` sets layers and camera for frame k, in any order. `save` then makes films."""
        check_kind("update", update, Callable, "a function of the frame's number")

        def layers_at(frame: int) -> Sequence[Layer]:
            update(frame)
            return self.layers

        self._set_film(layers_at, frames, fps)

    def play(
        self,
        motion: Dataset | Morph | Sequence[Morph],
        frames: int | None = None,
        fps: float = 24,
        plot: bool = True,
    ) -> None:
        """Let the layers follow a trajectory, a morph, or several morphs side by side.

        `save` then makes films. `plot` adds a morph's energies.
        """
        if frames is not None:
            check_count("frames", frames, 1)
        if isinstance(motion, Dataset):
            frames = frames or len(motion)
            self.animate(Following(self.layers, motion, frames), frames, fps)
            return
        morphs: list[Any] = list(motion) if isinstance(motion, list | tuple) else [motion]
        for morph in morphs or [motion]:
            check_kind("motion", morph, Morph, "a dataset, a morph or a list of morphs")
        laps = laps_together(morphs)
        times = morphs[0].times(frames or MORPH_FRAMES * laps, laps)
        if self._lens is None:
            self.look(*aim(self.layers, morphs, self.size, plot))
        captions = any(hasattr(layer, "field") for layer in self.layers)

        def layers_at(frame: int) -> Sequence[Layer]:
            return posed(self.layers, Moment(morphs, times[frame]), plot=plot, captions=captions)

        self._set_film(layers_at, len(times), fps)

    def render(self, engine: str = "viewport", cluster: Workers | None = None) -> Bytes:
        """uint8 (h, w, 4), top row first. `engine` is "viewport", "cycles" or "eevee"."""
        return next(tiles.pictures(self._still(engine), [0], cluster))

    def depth(self) -> Floats:
        """(h, w): Å along the view axis to the first surface, inf where there is none."""
        return tiles.depth(self.shot())

    def pick(self, x: float, y: float) -> Pick | None:
        """The atom at a place in the picture, in pixels from the top left."""
        as_numbers("x and y", (x, y), 2)
        return pick(self.layers, self.shot().camera, self.size, (x, y))

    def save(
        self, path: PathLike, engine: str = "viewport", cluster: Workers | None = None
    ) -> None:
        """A picture, a film, a .blend or glTF, by the path's ending."""
        saving.check_ending(path := output_path(path))
        reel = self._film(self._layers_at, engine) if self._layers_at else self._still(engine)
        frames = self._frames if saving.can_move(path) else 1
        saving.save(reel, frames, path, self._fps, self.dpi, cluster)

    def save_sheet(
        self,
        path: PathLike,
        data: Dataset,
        orbitals: str | Sequence[str | int] | None = None,
        levels: bool = False,
        engine: str = "viewport",
        cluster: Workers | None = None,
    ) -> None:
        """A page of this figure with each of the orbitals; with `levels`, on an energy diagram."""
        sheets.save_sheet(
            self.shot(),
            data,
            sheets.choose_orbitals(data, orbitals),
            path,
            levels=levels,
            reframe=self._lens is None,
            engine=engine,
            dpi=self.dpi or PRINT_DPI,
            workers=cluster,
        )

    def __repr__(self) -> str:
        kinds = ", ".join(type(layer).__name__ for layer in self.layers)
        return f"<Figure {self.size}: {kinds or 'empty'}>"

    def _repr_png_(self) -> bytes:
        """Jupyter shows a figure as its picture."""
        return png_bytes(self.render())

    def _set_film(
        self, layers_at: Callable[[int], Sequence[Layer]], frames: int, fps: float
    ) -> None:
        check_count("frames", frames, 1)
        check_between("fps", fps, 1, 240)
        self._layers_at, self._frames, self._fps = layers_at, frames, fps

    def _still(self, engine: str) -> Reel:
        return Reel([self.shot()].__getitem__, self.screen or Screen(), engine)

    def _film(self, layers_at: Callable[[int], Sequence[Layer]], engine: str) -> Reel:
        """Where no camera is set, one that stands still frames all that happens."""
        layers_at(0)  # which may set the camera
        camera = None
        if self._lens is None:
            frames = np.unique(np.linspace(0, self._frames - 1, 5).astype(int)).tolist()
            spheres = np.vstack([world_landmarks(layers_at(k)) for k in frames])
            camera = camera_beside_cards(layers_at(0), self.size, spheres)

        def shot_at(frame: int) -> Shot:
            layers = tuple(layers_at(frame))
            return replace(self.shot(camera), layers=layers)

        return Reel(shot_at, self.screen or Screen(), engine)

    def shot(self, camera: Camera | None = None) -> Shot:
        """All that a picture needs, with every setting checked."""
        check_size(self.size, "size")
        check_kind("lighting", self.lighting, Look, "a molumen.Look")
        for layer in self.layers:
            layer.check()
        if camera is None and self._lens:
            camera = self._lens(aspect=self.size[0] / self.size[1])
        color = self.lighting.background_color if self.background is None else self.background
        return Shot(
            tuple(self.layers),
            camera or camera_beside_cards(self.layers, self.size),
            self.size,
            self.lighting,
            self.samples,
            (0.0, 0.0, 0.0, 0.0) if color is None else as_rgba(color),
        )

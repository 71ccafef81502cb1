"""Which kind of file a path asks for."""

from pathlib import Path

from ..errors import UsageError
from ..files import PathLike, check_writable
from . import film, images
from .tiles import Reel, Workers, pictures
from .wall import Wall

SCENES = (".blend", ".glb", ".gltf")


def can_move(path: PathLike) -> bool:
    return film.is_film(path) or Path(path).suffix.lower() == ".blend"


def check_ending(path: PathLike) -> None:
    if not film.is_film(path) and Path(path).suffix.lower() not in (*images.OPTIONS, *SCENES):
        endings = ", ".join([*images.OPTIONS, *film.ENCODED, *SCENES])
        raise UsageError(f"{path}: Molumen cannot write that kind of file. End it in {endings}.")


def save(
    reel: Reel, frames: int, path: Path, fps: float, dpi: float | None, workers: Workers | None
) -> None:
    check_writable(path)
    if film.is_film(path):
        film.save_film(reel, frames, path, fps, dpi, workers)
    elif path.suffix.lower() in SCENES:
        _save_scene(reel, frames, path, fps)
    elif isinstance(reel.screen, Wall) and "{panel}" in path.name:
        whole = next(pictures(reel, [0], workers))
        for number, panel in enumerate(reel.screen.panels, start=1):
            name = path.name.replace("{panel}", f"{number:02}")
            images.save_image(Wall.part(whole, panel), path.with_name(name), dpi)
    else:
        images.save_image(next(pictures(reel, [0], workers)), path, dpi)


def _save_scene(reel: Reel, frames: int, path: Path, fps: float) -> None:
    from .. import bake

    if path.suffix.lower() == ".blend":
        bake.save_blend(
            map(reel.shot_at, range(frames)) if frames > 1 else reel.shot_at(0), path, fps
        )
    else:
        bake.export_gltf(reel.shot_at(0), path)

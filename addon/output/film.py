"""Films: frames go to disk one by one, so that an interrupted film goes on where it stopped."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import Image

from .. import progress
from ..errors import WriteError
from ..files import PathLike, check_not_cut_short, replacing, writing
from .images import OPTIONS, load_image, on_white, save_image
from .tiles import Reel, Workers, pictures

ENCODED = (".mp4", ".gif")


def is_film(path: PathLike) -> bool:
    """A video, a GIF, or numbered pictures such as turn-####.png."""
    path = Path(path)
    suffix = path.suffix.lower()
    return suffix in ENCODED or (suffix in OPTIONS and path.stem.endswith("#"))


def save_film(
    reel: Reel, count: int, path: Path, fps: float, dpi: float | None, workers: Workers | None
) -> None:
    folder = path.with_name(f"{path.name}.frames")
    files = [folder / f"{frame:06}-of-{count}.png" for frame in range(count)]
    missing = _missing_frames(reel, files, workers)
    try:
        for frame, pixels in zip(missing, pictures(reel, missing, workers), strict=True):
            save_image(pixels, files[frame], dpi)
    finally:
        with suppress(OSError):
            folder.rmdir()  # only if it is empty
    if path.suffix.lower() in ENCODED:
        with replacing(path) as draft:
            (_write_gif if path.suffix.lower() == ".gif" else _write_video)(files, draft, fps)
    else:
        _write_numbered(files, path, dpi)
    shutil.rmtree(folder, ignore_errors=True)


def _missing_frames(reel: Reel, files: list[Path], workers: Workers | None) -> list[int]:
    """Frames on disk count only if the first and last of them come out the same again."""
    there = [frame for frame, file in enumerate(files) if file.exists()]
    checked = sorted({*there[:1], *there[-1:]})
    with progress.listening(None):
        again = list(pictures(reel, checked, workers))
    for frame, pixels in zip(checked, again, strict=True):
        if not np.array_equal(pixels, load_image(files[frame])):
            with writing(files[0].parent):
                shutil.rmtree(files[0].parent)
            return list(range(len(files)))
    return sorted(set(range(len(files))) - set(there))


def _write_numbered(files: list[Path], path: Path, dpi: float | None) -> None:
    """All are finished before the first takes its name."""
    finished = [file.with_suffix(path.suffix.lower()) for file in files]
    if finished != files:
        for file, copy in progress.track(list(zip(files, finished, strict=True)), "Encoding"):
            save_image(load_image(file), copy, dpi)
    stem = path.stem.rstrip("#")
    with writing(path):
        for number, file in enumerate(finished, start=1):
            file.replace(path.with_stem(stem + str(number).zfill(len(path.stem) - len(stem))))


def _write_gif(files: list[Path], path: Path, fps: float) -> None:
    # One palette for all frames, or the colours would flicker.
    picked = files[:: max(len(files) // 6, 1)]
    palette = on_white(np.vstack([load_image(file) for file in picked])).quantize(256)
    frames = (
        on_white(load_image(file)).quantize(palette=palette, dither=Image.Dither.NONE)
        for file in progress.track(files, "Encoding")
    )
    next(frames).save(path, save_all=True, append_images=frames, duration=1000 / fps, loop=0)


def _write_video(files: list[Path], path: Path, fps: float) -> None:
    """H.264 through Blender's own FFmpeg, so that nothing more need be installed."""
    import bpy

    from ..draw.device.context import quiet

    flat = [file.with_suffix(".tga") for file in files]
    for file, copy in progress.track(list(zip(files, flat, strict=True)), "Encoding"):
        pixels = load_image(file)
        # H.264 has no alpha, and only even sizes.
        pixels = np.pad(pixels, [(0, n % 2) for n in pixels.shape[:2]] + [(0, 0)], mode="edge")
        with replacing(copy) as draft:
            on_white(pixels).save(draft, compression="tga_rle")
    scene = bpy.data.scenes.new("Molumen film")
    try:
        strip = scene.sequence_editor_create().strips.new_image(
            "film", str(flat[0].resolve()), 1, 1
        )
        for copy in flat[1:]:
            strip.elements.append(copy.name)
        scene.frame_start, scene.frame_end = 1, len(files)
        scene.view_settings.view_transform = "Standard"
        render = scene.render
        render.resolution_y, render.resolution_x = pixels.shape[:2]
        render.resolution_percentage, render.dither_intensity = 100, 0
        render.fps, render.fps_base = round(fps), round(fps) / fps
        if hasattr(render.image_settings, "media_type"):
            render.image_settings.media_type = "VIDEO"
        render.image_settings.file_format = "FFMPEG"
        render.ffmpeg.format, render.ffmpeg.codec = "MPEG4", "H264"
        render.ffmpeg.constant_rate_factor = "PERC_LOSSLESS"
        # Blender reads # and {} in a path as fields to fill, so it gets a name of ours.
        with tempfile.TemporaryDirectory() as scratch, quiet():
            video = Path(scratch, "film.mp4")
            render.filepath, render.use_file_extension = str(video), False
            with writing(video):
                try:
                    bpy.ops.render.render(animation=True, scene=scene.name)
                finally:
                    check_not_cut_short(video)
            shutil.move(video, path)
    except RuntimeError as error:
        cause = " ".join(str(error).split())
        raise WriteError(f"Blender could not encode the film: {cause}. Try a GIF.") from error
    finally:
        bpy.data.scenes.remove(scene)

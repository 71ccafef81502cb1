"""Pictures, films and sheets on disk."""

import resource
import sys
from contextlib import contextmanager
from unittest.mock import patch
from xml.etree import ElementTree

import bpy
import molumen
import numpy as np
import pytest
from molumen.files import replacing
from PIL import Image


@pytest.fixture(scope="module")
def water():
    return molumen.read(molumen.example("water"))


def moving_atom(frames=5, size=(64, 48)):
    """A figure of one atom that goes right, and the list of the frames that were asked for."""
    figure, asked = molumen.Figure(size=size, samples=1), []
    atoms = figure.add_atoms(molumen.from_arrays([8], [[0, 0, 0]]), "cpk")
    figure.look((0, 0, 10), (0, 0, 0), ortho=12)

    def update(frame):
        asked.append(frame)
        atoms.positions = np.array([[2.0 * frame - 4, 0, 0]])

    figure.animate(update, frames)
    return figure, asked


def red_column(image):
    pixels = np.asarray(image.convert("RGB")).astype(int)
    return np.nonzero(pixels[..., 0] > pixels[..., 2] + 60)[1].mean() + 0.5


@pytest.mark.parametrize("suffix", [".png", ".tif"])
def test_the_size_in_print_is_written(water, tmp_path, suffix):
    figure = molumen.Figure(size_mm=(25.4, 12.7), dpi=120, samples=2)
    figure.add_atoms(water)
    figure.save(tmp_path / f"ångström 水{suffix}")
    with Image.open(tmp_path / f"ångström 水{suffix}") as image:
        assert image.size == (120, 60)
        assert image.info["dpi"] == pytest.approx((120, 120), abs=0.02)
        assert np.array_equal(image, figure.render())


def test_transparent_edges_keep_their_colour():
    figure = molumen.Figure(size=(40, 40))
    figure.add_atoms(molumen.from_arrays([8], [[0, 0, 0]]), rules=(molumen.Rule((0,), "red"),))
    dark = molumen.Light((0, 0, 1), 0.0)
    figure.lighting = molumen.Look(key=dark, fill=dark, ambient=0.5, specular=0, rim=0)
    pixels = figure.render()
    edge = (pixels[..., 3] > 0) & (pixels[..., 3] < 255)
    assert edge.sum() > 40 and pixels[edge, 0].min() > 150


@contextmanager
def room_for(count):
    """The system refuses to make a file any longer, as on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (count, before[1]))
    try:
        with patch.object(sys, "dont_write_bytecode", True):  # an import would leave half a .pyc
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("suffix", ["png", "tif", "jpg", "gif", "mp4", "blend", "glb", "pdf"])
def test_a_full_disk_leaves_the_old_file(water, tmp_path, suffix):
    figure, path = molumen.Figure(size=(120, 90), samples=1, dpi=40), tmp_path / f"a.{suffix}"
    figure.add_atoms(water)
    figure.render()  # so that the driver has written its caches
    path.write_bytes(b"old")
    with pytest.raises(molumen.MolumenError, match=rf"a\.{suffix}.*Free some"), room_for(1000):
        figure.save_sheet(path, water, "5") if suffix == "pdf" else figure.save(path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_a_writer_that_stops_in_silence_is_noticed(tmp_path):
    with (
        pytest.raises(molumen.MolumenError, match="Free some"),
        room_for(1000),
        replacing(tmp_path / "a.vdb") as draft,
        draft.open("wb", buffering=0) as stream,
    ):
        assert stream.write(bytes(5000)) == 1000
    assert not list(tmp_path.iterdir())


def test_a_place_that_cannot_be_written_is_refused_before_drawing(tmp_path):
    figure, asked = moving_atom()
    (tmp_path / "f.gif").mkdir()
    with pytest.raises(molumen.MolumenError, match="It is a folder"):
        figure.save(tmp_path / "f.gif")
    assert set(asked) <= {0}


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    molumen.Figure(size=(8, 8)).save("~/new/a.png")
    assert (tmp_path / "new" / "a.png").exists()


def test_a_files_name_is_only_text(tmp_path):
    name = "{frame} #1 %d $HOME; 水"
    moving_atom(frames=2)[0].save(tmp_path / f"{name}-##.jpg")
    assert sorted(file.name for file in tmp_path.iterdir()) == [f"{name}-0{k}.jpg" for k in (1, 2)]
    assert Image.open(tmp_path / f"{name}-02.jpg").format == "JPEG"


def test_numbered_pictures_and_a_gif(tmp_path):
    figure, _ = moving_atom()
    figure.save(tmp_path / "f-##.png")
    figure.save(tmp_path / "f.gif")
    assert len(list(tmp_path.iterdir())) == 6
    with Image.open(tmp_path / "f.gif") as gif:
        for frame in range(5):
            gif.seek(frame)
            with Image.open(tmp_path / f"f-0{frame + 1}.png") as still:
                assert red_column(gif) == pytest.approx(16 + 8 * frame, abs=0.6)
                assert red_column(still) == pytest.approx(16 + 8 * frame, abs=0.6)


def test_a_video_has_every_frame_and_leaves_blender_as_it_was(tmp_path):
    scenes = len(bpy.data.scenes)
    moving_atom(size=(65, 47))[0].save(tmp_path / "take #1.mp4")
    assert [path.name for path in tmp_path.iterdir()] == ["take #1.mp4"]
    assert len(bpy.data.scenes) == scenes
    video = bpy.data.images.load(str(tmp_path / "take #1.mp4"))
    assert (*video.size, video.frame_duration) == (66, 48, 5)
    first = np.reshape(video.pixels[:], (48, 66, 4))
    bpy.data.images.remove(video)
    assert first[2, 2, :3].min() > 0.98
    assert red_column(Image.fromarray((255 * first).astype(np.uint8))) == pytest.approx(17, abs=1)


def interrupt(figure, path):
    def stop(task, share):
        if task == "Rendering" and share > 0.65:
            raise molumen.Cancelled

    with molumen.listening(stop), pytest.raises(molumen.Cancelled):
        figure.save(path)
    assert not path.exists()


def test_an_interrupted_film_resumes(tmp_path):
    figure, asked = moving_atom(frames=8)
    interrupt(figure, tmp_path / "f.gif")
    asked.clear()
    figure.save(tmp_path / "f.gif")
    assert set(asked) == {0, 4, 5, 6, 7}  # the first and last on disk are checked
    assert [path.name for path in tmp_path.iterdir()] == ["f.gif"]


def test_frames_of_another_film_are_not_reused(tmp_path):
    figure, asked = moving_atom(frames=8)
    interrupt(figure, tmp_path / "f.gif")
    asked.clear()
    figure.layers[0].atom_scale = 0.5
    figure.save(tmp_path / "f.gif")
    assert set(asked) == set(range(8))


@pytest.mark.parametrize("levels", [False, True])
def test_a_sheet_names_its_orbitals_in_real_text(water, tmp_path, levels):
    figure = molumen.Figure(samples=1, dpi=30)
    figure.add_atoms(water)
    figure.save_sheet(tmp_path / "s.svg", water, "HOMO-1:LUMO", levels)
    page = ElementTree.parse(tmp_path / "s.svg")
    texts = {element.text for element in page.iterfind(".//{*}text")}
    energy = f"{water.orbitals[4].energy:.2f} eV".replace("-", "−")
    assert {"HOMO−1 (MO 4)", "HOMO (MO 5)", "LUMO (MO 6)", energy} <= texts
    assert len(page.findall(".//{*}image")) == 3


def test_a_sheet_as_pdf(water, tmp_path):
    molumen.Figure(samples=1, dpi=30).save_sheet(tmp_path / "s.pdf", water, ["5"])
    assert (tmp_path / "s.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(molumen.ReadError, match="no orbitals 'HOMO:99'"):
        molumen.Figure().save_sheet(tmp_path / "t.pdf", water, "HOMO:99")


@pytest.mark.parametrize("size", [(0, 5), (5.5, 5), (70_000, 2), (60_000, 60_000)])
def test_an_impossible_size_is_refused_at_once(size):
    with pytest.raises(molumen.MolumenError, match="size"):
        molumen.Figure(size=size)

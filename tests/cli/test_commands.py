import json
import os
import subprocess
import sys

import molumen
import numpy as np
import pytest
from molumen.cli import main
from molumen.model.units import BOHR
from PIL import Image
from pyscf.tools import cubegen
from support.calculations import calculation, molden_file, orbital_values

WATER = str(molumen.example("water"))
QUICK = ("--size", "96x64", "--samples", "1")


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rendered(*arguments):
    assert main(["render", *map(str, arguments), "-o", "out.png", *QUICK]) == 0
    return np.asarray(Image.open("out.png"))


def test_the_demo_runs_by_itself_and_prints_only_its_file():
    environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    command = [sys.executable, "-m", "molumen", "demo"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)
    assert (done.returncode, done.stdout) == (0, "demo.png\n")
    assert all(line.endswith("%") for line in done.stderr.splitlines())
    red, _, blue, _ = np.asarray(Image.open("demo.png")).astype(int).T
    assert (blue > red + 80).mean() > 0.02 and (red > blue + 80).mean() > 0.02


def test_info(capsys):
    assert main(["info", str(molden_file("water")), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["atoms"], facts["formula"], facts["frames"]) == (3, "H2O", 1)
    homo = next(orbital for orbital in facts["orbitals"] if orbital["label"] == "HOMO")
    assert homo["energy"] == pytest.approx(calculation("water").mo_energy[4] * 27.211386, abs=1e-3)
    main(["info", WATER])
    assert "HOMO" in capsys.readouterr().out


def test_pyscf_reads_our_cube_and_finds_its_own_orbital():
    assert main(["cube", str(molden_file("water")), "-o", "homo.cube", "--spacing", "0.3"]) == 0
    values = cubegen.Cube(calculation("water").mol).read("homo.cube")
    header = np.loadtxt("homo.cube", skiprows=2, max_rows=4, usecols=(1, 2, 3)) * BOHR
    points = header[0] + np.indices(values.shape).reshape(3, -1).T @ header[1:]
    expected = orbital_values(calculation("water"), points)[0][:, 4]
    assert values.ravel() == pytest.approx(expected, abs=2e-5)


def test_render_draws_what_the_api_draws():
    data, figure = molumen.read(WATER), molumen.Figure(size=(96, 64), samples=1)
    figure.add_atoms(data, "sticks")
    figure.add_isosurface(data.field("LUMO"), 0.08)
    flags = "--field", "LUMO", "--level", "0.08", "--style", "sticks"
    assert np.array_equal(rendered(WATER, *flags), figure.render())


def test_atoms_are_selected_and_colored_as_the_api_does():
    data, figure = molumen.read(WATER), molumen.Figure(size=(96, 64), samples=1)
    figure.add_atoms(data, color_by="type", rules=(molumen.Rule([2], hide=True),))
    flags = "--field", "none", "--select", "index 0:1", "--color-by", "type"
    assert np.array_equal(rendered(WATER, *flags), figure.render())


def test_an_ion_gets_its_charge(tmp_path, capsys):
    (tmp_path / "oh.xyz").write_text("2\n\nO 0 0 0\nH 0 0 0.97\n")
    flags = "--huckel", "--charge", "-1", "--field", "spin", "--spacing", "0.5"
    assert main(["cube", "oh.xyz", "-o", "spin.cube", *flags]) == 0
    assert "charge of -1" in capsys.readouterr().err
    assert not molumen.read("spin.cube").field("grid")([[0.3, 0, 0], [0, 0.3, 0]]).any()


def test_two_fields_stand_side_by_side():
    covered = rendered(WATER, "--field", "HOMO", "--field", "HOMO-1")[:40, :, 3].any(axis=0)
    assert (np.diff(np.flatnonzero(covered)) > 1).sum() == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux draws through EGL")
def test_with_no_gpu_one_line_says_so():
    environment = {**os.environ, "__EGL_VENDOR_LIBRARY_FILENAMES": "absent.json"}
    command = [sys.executable, "-m", "molumen", "demo"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)
    (line,) = (line for line in done.stderr.splitlines() if not line.endswith("%"))
    assert done.returncode == 1 and "no GPU" in line and "libegl1" in line


def test_a_bad_flag_gets_one_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["render", WATER, "-o", "a.png", "--level", "abc"])
    (line,) = capsys.readouterr().err.splitlines()
    assert "--level: must be a number above zero" in line


def test_a_volume_preset_gives_a_cloud_and_a_look_its_background():
    alpha = rendered(WATER, "--preset", "cloud")[..., 3]
    assert ((alpha > 0) & (alpha < 200)).mean() > 0.05
    assert rendered(WATER, "--preset", "journal")[0, 0].tolist() == [255] * 4


def test_a_plain_geometry_needs_no_field(tmp_path):
    (tmp_path / "co.xyz").write_text("2\n\nC 0 0 0\nO 0 0 1.13\n")
    bare, solved = rendered("co.xyz", "--preset", "glass"), rendered("co.xyz", "--huckel")
    assert (bare[..., 2] > bare[..., 0].astype(int) + 80).sum() == 0
    assert (solved[..., 2] > solved[..., 0].astype(int) + 80).sum() > 50


@pytest.mark.parametrize("source", ["ethane", "water", "trajectory"])
def test_films_of_a_morph_a_turntable_and_a_trajectory_move(source, tmp_path):
    (tmp_path / "run.xyz").write_text("".join(f"2\n\nAr 0 0 0\nAr {x} 0 0\n" for x in (3, 5, 8)))
    files = np.atleast_1d("run.xyz" if source == "trajectory" else molumen.example(source))
    assert main(["render", *map(str, files), "-o", "f#.png", "--frames", "5", *QUICK]) == 0
    assert len({Image.open(f"f{number}.png").tobytes() for number in range(1, 6)}) == 5


@pytest.mark.parametrize(
    "arguments, told",
    [
        (["render", "absent.molden", "-o", "a.png"], "absent.molden"),
        (["render", WATER, "-o", "a.doc"], "a.doc"),
        (["render", WATER, "-o", "a.png", "--field", "HOMO-9"], "HOMO-9"),
        (["render", WATER, "-o", "a.png", "--preset", "jornal"], "journal"),
        (["render", WATER, "-o", "a.png", "--measure", "1,9"], "atom"),
        (["cube", WATER, "-o", "a.cube", "--spacing", "0.0001"], "grid"),
        (["cube", WATER, "-o", "a.png"], ".cube"),
        (["render", WATER, "-o", "a.png", "--bond", "1,2"], "films"),
        (["render", WATER, "-o", "a.png", "--charge", "1"], "--huckel"),
        (["render", WATER, "-o", "a.png", "--select", "element C"], "no atom"),
        (["render", WATER, "-o", "a.png", "--cell"], "box"),
        (["render", WATER, "-o", "a.png", "--preset", "cloud", "--color-by", "esp"], "surface"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_no_file(arguments, told, capsys, tmp_path):
    assert main(arguments) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert told in line
    assert not list(tmp_path.iterdir())

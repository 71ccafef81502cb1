import subprocess
import sys
import tomllib
from pathlib import Path

import molumen

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def test_the_wheel_lists_every_package_and_every_kind_of_file():
    folders = [file.parent.relative_to(ROOT / "addon") for file in ROOT.glob("addon/**/*.py")]
    expected = {".".join(("molumen", *folder.parts)) for folder in folders}
    setuptools = PROJECT["tool"]["setuptools"]
    assert set(setuptools["packages"]) == expected | {"molumen.gpu_shaders", "molumen.presets"}
    files = (
        file for top in ("addon", "gpu_shaders", "presets") for file in ROOT.glob(f"{top}/**/*.*")
    )
    shipped = {Path(pattern).suffix for pattern in setuptools["package-data"]["*"]}
    assert {file.suffix for file in files} - {".py", ".pyc"} <= shipped


def test_the_versions_agree():
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))
    assert molumen.__version__ == PROJECT["project"]["version"] == manifest["version"]


def test_reading_needs_no_blender():
    program = (
        "import sys, molumen; data = molumen.read(molumen.example('water')); "
        "data.field('HOMO')(data.positions); molumen.Figure().add_atoms(data); "
        "print(sorted({'bpy', 'MDAnalysis', 'cclib', 'distributed'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"


def test_a_python_without_bpy_is_told_which_ones_work(tmp_path):
    program = "import sys; sys.modules['bpy'] = None; from molumen.cli import main; main(['demo'])"
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, cwd=tmp_path
    )
    assert done.stderr.count("\n") == 1 and "Python 3.11 or 3.13" in done.stderr

"""Every example in the manual runs, and every link in it leads somewhere."""

import re
import shlex
import shutil
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import molumen
import pytest
from molumen.cli import main, pictures
from molumen.look.presets import parse_preset
from molumen.output.film import is_film

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.stem)
def test_its_python_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)
    assert all(file.stat().st_size for file in tmp_path.iterdir())


@pytest.fixture(scope="module")
def users_files(tmp_path_factory):
    """Small stand-ins for the files that the commands name. A file's content decides its format."""
    import MDAnalysis
    from rdkit import Chem
    from rdkit.Chem import AllChem

    folder = tmp_path_factory.mktemp("user")
    shutil.copy(molumen.example("water"), folder / "job.fchk")
    (folder / "keys").mkdir()
    for number, key in enumerate(molumen.example("ethane")[:2]):
        shutil.copy(key, folder / "keys" / f"{number}.molden")
    biphenyl = Chem.AddHs(Chem.MolFromSmiles("c1ccccc1-c1ccccc1"))
    AllChem.EmbedMolecule(biphenyl, randomSeed=1)
    Chem.MolToMolFile(biphenyl, str(folder / "biphenyl.sdf"))
    for name in ("run.xyz", "sphere.xyz"):
        Chem.MolToXYZFile(biphenyl, str(folder / name))
    for name in ("run.dump", "glass.dump"):
        shutil.copy(ROOT / "tests/formats/particles/data/dipoles.dump", folder / name)
    (folder / "run.gro").write_text(
        "A protein in water\n2\n"
        "    1ALA     CA    1   0.100   0.100   0.100\n"
        "    2SOL     OW    2   0.500   0.100   0.100\n1 1 1\n"
    )
    run = MDAnalysis.Universe(folder / "run.gro")
    run.trajectory.ts.dt = 1
    with MDAnalysis.Writer(str(folder / "run.xtc"), 2) as writer:
        writer.write(run.atoms)
        writer.write(run.atoms.translate((1, 0, 0)))
    (wall,) = blocks(ROOT / "docs/output.md", "toml")
    (folder / "my-wall.toml").write_text(wall, encoding="utf-8")
    return folder


def small_wall(*arguments, **options):
    wall = molumen.read_wall(*arguments, **options)
    return replace(wall, panels=(replace(wall.panels[0], pixels=(32, 18), place=(0, 0)),))


def commands(page):
    lines = "".join(blocks(page, "(?:sh|bash)")).replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.stem)
def test_its_commands_run(page, users_files, tmp_path, monkeypatch):
    """As they are written, but small, and in this process whatever cluster they name."""
    monkeypatch.chdir(shutil.copytree(users_files, tmp_path / "here"))
    monkeypatch.setattr(pictures, "read_wall", small_wall)
    monkeypatch.setattr(pictures, "Cluster", lambda *where: nullcontext())
    monkeypatch.setattr(pictures, "DEMO_SIZE", (64, 48))
    for program, command, *words in commands(page):
        if program != "molumen":  # those that install or build are too long for a test
            assert not program.startswith("python") or (ROOT / command).exists()
            continue
        words = [str(each) for word in words for each in sorted(Path().glob(word)) or [word]]
        output = words[words.index("-o") + 1] if "-o" in words else None
        small = {"render": "--size 64x48 --samples 1", "sheet": "--dpi 20 --samples 1"}
        words += small.get(command, "").split() + ["--frames", "2"] * is_film(output or "")
        before = set(Path().iterdir())
        assert main([command, *words]) == 0
        assert not output or Path(output).exists() or set(Path().iterdir()) > before


def test_the_example_of_a_preset_is_one():
    for text in blocks(ROOT / "docs/presets.md", "toml"):
        assert parse_preset(text, "presets.md").tables


@pages
def test_its_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings
            ]


def test_every_picture_is_shown():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [file.name for file in ROOT.glob("docs/pictures/*") if file.name not in text] == []

"""What a release made public stays: names may be added to public_api.txt, and never removed.

A line is a name with its arguments in order, where = marks an optional one. A later release may
only add optional arguments after them, so the line must still begin the real signature.
"""

import inspect
import re
from pathlib import Path

import molumen
import pytest
from molumen.cli.arguments import parser
from molumen.fields.morph.base import Coordinate, Energies, Morph
from molumen.look.overlays import annotations, color_bar
from molumen.look.particles import atoms, cell, dipoles, picking
from molumen.look.surfaces import isosurface, slice
from molumen.look.volumes import volume
from molumen.model.clusters import Clusters
from molumen.model.wavefunction import Orbital

DOCS = Path(__file__).parents[1] / "docs"
LINES = Path(__file__).with_name("public_api.txt").read_text(encoding="utf-8").splitlines()
RETURNED = (
    *(annotations.Labels, annotations.Measure, annotations.ScaleBar, atoms.AtomsLayer),
    *(cell.CellLayer, color_bar.ColorBar, dipoles.DipolesLayer, isosurface.Isosurface),
    *(slice.Slice, volume.Volume, Morph, Coordinate, Energies, Orbital, Clusters, picking.Pick),
)


def find(name):
    owner, _, member = name.partition(".")
    found = next((kind for kind in RETURNED if kind.__name__ == owner), None)
    found = found or getattr(molumen, owner)
    return getattr(found, member) if member else found


def arguments(function):
    listed = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return [stars.get(p.kind, "") + p.name + "=" * (p.default is not p.empty) for p in listed]


def flags(command):
    (commands,) = parser()._subparsers._group_actions
    return {flag for action in commands.choices[command]._actions for flag in action.option_strings}


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.split(":")[0])
def test_it_is_still_there(line):
    kind, name, *pinned = line.replace(":", "").split()
    if kind == "command":
        assert set(pinned) <= flags(name)
    elif kind == "has":
        found = find(name)
        declared = {each for base in found.__mro__ for each in inspect.get_annotations(base)}
        assert set(pinned) <= declared | set(dir(found))
    else:
        now = arguments(find(name))
        kept = [each for each in pinned if not each.startswith("**")]
        assert now[: len(kept)] == kept and set(pinned) <= set(now)
        assert all(each.endswith("=") or each.startswith("*") for each in now[len(kept) :])


def test_every_public_name_is_pinned_and_in_the_manual():
    manual = (DOCS / "api.md").read_text(encoding="utf-8")
    pinned = {line.split()[1].rstrip(":") for line in LINES}
    assert [
        name for name in molumen.__all__ if name not in pinned or f"`{name}" not in manual
    ] == []


def test_every_flag_is_pinned():
    for line in LINES:
        kind, name, *pinned = line.replace(":", "").split()
        assert kind != "command" or flags(name) == {*pinned, "-h", "--help"}


def test_the_manual_has_every_pinned_name_as_code():
    pages = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    words = set(re.findall(r"-*\w[\w-]*", " ".join(re.findall(r"`+([^`]+)`+", pages))))
    missing = set()
    for line in LINES:
        kind, name, *members = line.replace(":", "").split()
        named = [name.rpartition(".")[2]] * (kind == "call") + [m.rstrip("=") for m in members]
        missing |= {each for each in named if each not in words and each[0] not in "*_"}
    assert missing == set()

"""What users' files and scripts rely on. Names may be added to names.txt, but never changed."""

import subprocess
import sys
import tomllib
import zipfile
from dataclasses import fields
from pathlib import Path

import bpy
import molumen
import numpy as np
import pytest
from molumen.blender import codec
from molumen.blender.field.settings import KINDS
from support.scenes import staged

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
pytestmark = pytest.mark.usefixtures("scene")


def settings_in(struct, prefix, inherited):
    for setting in struct.properties:
        if (
            setting.identifier == "rna_type"
            or (setting.identifier, setting.is_runtime) == inherited
        ):
            continue
        yield f"{prefix}.{setting.identifier}", setting
        inner = getattr(setting, "fixed_type", None)
        if inner and inner.base and inner.base.identifier == "PropertyGroup":
            yield from settings_in(inner, f"{prefix}.{setting.identifier}", inherited)


def everything():
    """Each public name, with what Blender knows of it."""
    for owner in (bpy.types.Object, bpy.types.Scene):
        root = owner.bl_rna.properties["molumen"].fixed_type
        yield from settings_in(root, f"{owner.__name__.lower()}.molumen", ("name", False))
    for name in dir(bpy.ops.molumen):
        operator = getattr(bpy.ops.molumen, name).get_rna_type()
        yield f"ops.molumen.{name}", operator
        yield from settings_in(operator, f"ops.molumen.{name}", ("name", False))


def lines():
    """A .blend stores an enum's number, so that is pinned too."""
    for name, about in everything():
        yield f"{name} {getattr(about, 'type', 'OPERATOR').lower()}"
        for item in getattr(about, "enum_items", ()):
            yield f"{name} {item.identifier}={item.value}"
    for kind, (*_, number) in KINDS.items():  # its menu depends on the file
        yield f"object.molumen.field.kind {kind}={number}"
    for name, kind in codec.STORED.items():
        yield from (f"stored.{name}.{field.name}" for field in fields(kind) if field.init)


def test_operators_and_settings_keep_their_names():
    pinned, present = set((HERE / "names.txt").read_text().splitlines()), set(lines())
    assert not pinned - present, "These are in users' files and scripts"
    assert not present - pinned, "Add these to names.txt"


def test_everything_has_a_tooltip():
    # An operator that has a `description` method words its tooltip by its arguments.
    worded = {
        f"ops.{k.bl_idname}"
        for k in bpy.types.Operator.__subclasses__()
        if "description" in vars(k)
    }
    silent = [name for name, about in everything() if not about.description.strip("()")]
    silent += [name for name, about in everything() if "undocumented" in about.description]
    assert not set(silent) - worded


def test_a_file_of_format_1_shows_every_kind_of_layer():
    bpy.ops.wm.open_mainfile(filepath=str(HERE / "format_1.blend"))
    scene = staged().complete()
    names = {obj.session_uid: obj.name for obj in bpy.data.objects}
    layers = {(names[uid], type(layer).__name__): layer for layer, uid in scene.owners.items()}
    kinds = (
        "AtomsLayer Caption CellLayer ColorBar DipolesLayer EnergyPlot Isosurface Labels Measure"
    )
    assert {kind for _, kind in layers} >= {*kinds.split(), "ScaleBar", "Slice", "Volume"}
    lumo, points = layers["orbital", "Isosurface"], np.random.default_rng(0).normal(size=(9, 3))
    assert (lumo.level, lumo.opacity) == pytest.approx((0.07, 0.5))
    assert np.allclose(
        lumo.field(points), molumen.read(molumen.example("water")).field("LUMO")(points)
    )
    potential = layers["potential", "Isosurface"]
    assert potential.clip and potential.color_field and not potential.field.signed
    assert layers["grid", "AtomsLayer"].style == "sticks" and layers["grid", "Volume"]
    assert layers["hybrid", "AtomsLayer"].rules[0].hide
    assert layers["model", "DipolesLayer"].data.dipole_models["1"].radii == (2, 1.5)
    assert layers["twisted", "Caption"].text == "HOMO (approximate)"
    assert "gfinput" in str(molumen.from_object(bpy.data.objects["refused"]).frame.problem)
    assert (scene.look.outline, scene.look.saturation) == (2, 0.875)


def test_enabling_imports_nothing_heavy_and_disabling_leaves_nothing():
    script = """
import sys, bpy, molumen
def traces():
    queues = (q for q in bpy.app.handlers if isinstance(q, list))
    return sum(map(len, queues)), sorted(n for n in dir(bpy.types) if "molumen" in n.lower())
before = traces()
molumen.register()
heavy = {"scipy", "cclib", "MDAnalysis", "matplotlib", "gemmi", "cmap", "PIL"} & set(sys.modules)
molumen.unregister()
assert not heavy, heavy
assert traces() == before and not hasattr(bpy.types.Object, "molumen"), traces()
"""
    result = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert result.returncode == 0, result.stderr


def test_the_zip_holds_the_package_and_passes_blenders_validation(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from scripts import package

    path = tmp_path / "molumen.zip"
    package.write_zip(path, package.manifest(package.SERIES["4.5"], "windows-x64", []), [])
    package.validate(path)
    with zipfile.ZipFile(path) as archive:
        manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
        assert {"__init__.py", "gpu_shaders/common/view.glsl", "presets/glass.toml"} < {
            *archive.namelist()
        }
    assert (manifest["version"], manifest["platforms"]) == (molumen.__version__, ["windows-x64"])

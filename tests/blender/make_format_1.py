"""How format_1.blend was made. It stands for users' old files, so it is never made again.

It was run with Blender 4.5, and tests/ on the path.
"""

import shutil
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import bpy
import molumen
import numpy as np
from molumen.blender.objects import add_object
from molumen.cli import main
from support.simulations import MARDYN

molumen.register()
# The startup file's materials and file browser hold paths of this machine.
bpy.data.batch_remove([bpy.data.objects["Cube"], *bpy.data.materials])
for area in (area for screen in bpy.data.screens for area in screen.areas):
    if area.type == "FILE_BROWSER":
        area.spaces.active.params.directory = b"/"
random = np.random.default_rng(1)


def add(name, data):
    obj = add_object(data, bpy.context.collection, name)
    bpy.context.view_layer.objects.active = obj
    return obj.molumen


def anonymous(data):
    """Without the paths of this machine."""
    frames = tuple(replace(frame, source=Path(frame.source).name) for frame in data.system.frames)
    source = Path(data.system.source).name
    return molumen.Dataset(replace(data.system, frames=frames, source=source))


water = anonymous(molumen.read(molumen.example("water")))

settings = add("orbital", water)
settings.field.orbital, settings.surface.opacity, settings.surface.level = 6, 0.5, 0.07
settings.surface.keyframe_insert("level", frame=1)
settings.annotations.labels = settings.annotations.scale_bar = True
settings.annotations.measures.add().atoms = "2 1 3"

settings = add("potential", water)
settings.field.kind, settings.surface.color_field = "DENSITY", "esp"
bpy.ops.molumen.add_plane(purpose="CLIP")

settings = add("volume", water)
settings.surface.show, settings.volume.show, settings.volume.method = False, True, "EXACT"
settings.slice.show, settings.slice.opacity = True, 0.4

with TemporaryDirectory() as folder:
    cube = str(Path(folder, "homo.cube"))
    main(["cube", str(molumen.example("water")), "--spacing", "0.4", "-o", cube])
    settings = add("grid", anonymous(molumen.read(cube)))
    settings.volume.show, settings.atoms.style = True, "STICKS"

settings = add("morph", anonymous(molumen.read(molumen.example("ethane")[:3])))
settings.morph.angle = np.radians(20)

positions = random.random((300, 3)) * 40
fluid = molumen.from_arrays([8] * 300, positions, random.normal(size=(300, 3)), cell=40 * np.eye(3))
settings = add("dipoles", fluid)
settings.particles.dipoles.show = settings.particles.box.show = True
settings.atoms.show = False

with TemporaryDirectory() as folder:
    Path(folder, "fluid.inp").write_text(MARDYN)
    fluid = molumen.read(Path(folder, "fluid.inp"))
    add("model", anonymous(fluid))

ethane = molumen.read(molumen.example("ethane")[0])
add("twisted", molumen.from_arrays(ethane.numbers, ethane.positions))
bpy.ops.molumen.add_huckel()

refusal = molumen.ReadError("water.log", "It has no basis", "Add gfinput")
frame = replace(water.frame, wavefunction=None, problem=refusal)
add("refused", molumen.Dataset(replace(water.system, frames=(frame,))))

positions = np.indices((15, 15, 15)).reshape(3, -1).T * 2.5 + random.normal(0, 0.2, (3375, 3))
settings = add("hybrid", molumen.from_arrays([14] * 3375, positions.astype(np.float32)))
settings.volume.show, settings.atoms.color_by, settings.atoms.shading = True, "z", "STAMP"
settings.atoms.style = "CPK"
rule = settings.particles.rules.add()
rule.selection, rule.style = "prop x > 18", "HIDE"

look = bpy.context.scene.molumen.look
look.occlusion, look.depth_cue, look.outline, look.saturation = 0.5, 0.25, 2, 0.875
with TemporaryDirectory() as folder:  # a .blend remembers where it was saved
    bpy.ops.wm.save_as_mainfile(filepath=str(Path(folder, "format_1.blend")), compress=True)
    shutil.copy(Path(folder, "format_1.blend"), Path(__file__).parent)

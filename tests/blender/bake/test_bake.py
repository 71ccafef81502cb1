import shutil

import bpy
import molumen
import numpy as np
import pytest
from molumen import progress
from molumen.blender.bake.settings import baked_objects, is_replaced
from molumen.errors import Cancelled
from support.baking import color_gap, evaluated_points, inventory, overlap, rendered


def glowing(color):
    material = bpy.data.materials.new("Mine")
    if material.node_tree is None:
        material.use_nodes = True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = 0, 0, 0, 1
    inputs["Emission Color"].default_value, inputs["Emission Strength"].default_value = color, 1
    return material


def test_baking_again_keeps_objects_materials_and_tweaks(water):
    assert bpy.ops.molumen.bake() == {"FINISHED"}
    baked, mine = baked_objects(water), glowing((0, 1, 0, 1))
    lobe, other, spheres = (
        baked[k] for k in ("Isosurface Positive", "Isosurface Negative", "Atoms Spheres")
    )
    assert {"radius", "Color", "element", "atom"} <= set(spheres.data.attributes.keys())
    lobe.data.materials[0] = spheres.data.materials[0] = mine
    (shader,) = (node for node in other.active_material.node_tree.nodes if "Opacity" in node.inputs)
    shader.inputs["Roughness"].default_value = 0.9
    before = inventory()["objects"]

    water.molumen.surface.level, water.molumen.surface.opacity = 0.12, 0.5
    bpy.ops.molumen.bake(frames="CURRENT")
    assert baked_objects(water) == baked and inventory()["objects"] == before
    assert lobe.active_material == spheres.active_material == mine
    assert shader.inputs["Roughness"].default_value == pytest.approx(0.9)
    assert shader.inputs["Opacity"].default_value == 0.5
    field, points = molumen.from_object(water).field("HOMO"), evaluated_points(lobe)
    assert np.allclose(field(points), 0.12, atol=1e-5)
    normals = np.array([corner.vector for corner in lobe.data.corner_normals])
    slopes = field.gradient(points)[[loop.vertex_index for loop in lobe.data.loops]]
    assert np.allclose(normals, -slopes / np.linalg.norm(slopes, axis=1)[:, None], atol=2e-3)


def test_either_the_bake_or_the_live_molecule_shows(water):
    def states():
        bpy.context.view_layer.update()
        return {is_replaced(water), *(obj.visible_get() for obj in baked_objects(water).values())}

    before = inventory()
    bpy.ops.molumen.bake()
    assert states() == {True}
    water.location.x, water.rotation_euler.z = 3, 0.7
    assert states() == {True}
    water.molumen.surface.flip = True
    assert states() == {False} and water.molumen.bake.outdated
    bpy.ops.molumen.bake()
    assert states() == {True}
    bpy.ops.molumen.delete_bake()
    assert states() == {False} and inventory() == before


def test_f12_follows_the_settings_with_the_bake_s_materials(scene, water, live, tmp_path):
    scene.view_settings.view_transform = "Standard"
    bpy.ops.molumen.bake()
    for obj in baked_objects(water).values():
        obj.active_material = glowing((0, 1, 0, 1))
    water.molumen.surface.level = 0.3
    before = inventory()
    picture = rendered(tmp_path)
    assert overlap(picture, live()) > 0.97
    red, green, _, _ = picture[picture[..., 3] == 255].T
    assert green.min() == 255 and np.median(red) < 20
    assert inventory() == before and not any(obj.hide_render for obj in scene.objects)


def test_a_baked_animation_renders_elsewhere_without_the_add_on(shrinking, live, tmp_path):
    expected = [live(frame) for frame in (1, 2, 3)]
    bpy.ops.molumen.bake()
    bpy.ops.molumen.add_studio()
    bpy.context.scene.cycles.samples = 8
    assert bpy.context.scene.frame_current == 3
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "film.blend"))
    molumen.unregister()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "film.blend"))
    pictures = rendered(tmp_path, animation=True)
    assert min(map(overlap, pictures, expected)) > 0.97
    assert max(map(color_gap, pictures, expected)) < 16


def test_a_saved_bake_is_still_current_and_its_volume_travels_with_it(water, tmp_path):
    water.molumen.volume.show = True
    bpy.ops.molumen.bake(frames="CURRENT")
    (tmp_path / "here").mkdir()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "here" / "cloud.blend"))
    shutil.move(tmp_path / "here", tmp_path / "farm")
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "farm" / "cloud.blend"))
    (volume,) = bpy.data.volumes
    assert volume.filepath.startswith("//cloud_molumen") and volume.grids.load()
    assert {grid.name for grid in volume.grids} == {"density", "value", "gradient"}
    bpy.context.scene.frame_set(2)
    assert is_replaced(bpy.data.objects["water"])


def test_a_baked_trajectory_plays_and_holds_its_last_frame(scene, water, tmp_path):
    bpy.data.objects.remove(water)
    steps = [f"2\n\nC 0 0 0\nO {1.1 + 0.1 * step} 0 0\n" for step in range(3)]
    (tmp_path / "stretch.xyz").write_text("".join(steps))
    bpy.ops.molumen.import_file(filepath=str(tmp_path / "stretch.xyz"))
    scene.frame_start, scene.frame_end = 1, 3
    bpy.ops.molumen.bake()
    spheres = baked_objects(bpy.context.object)["Atoms Spheres"]
    molumen.unregister()
    for frame, place in (2, 1.2), (1, 1.1), (3, 1.3), (9, 1.3):
        scene.frame_set(frame)
        instances = bpy.context.evaluated_depsgraph_get().object_instances
        ours = (each for each in instances if each.is_instance and each.parent.original == spheres)
        assert [each.matrix_world.translation.x for each in ours] == pytest.approx([0, place])


def test_a_cancelled_bake_changes_nothing(scene, shrinking):
    def stop_late(task, share):
        if scene.frame_current == 3:
            raise Cancelled("Cancelled.")

    before = inventory()
    with progress.listening(stop_late), pytest.raises(RuntimeError, match="Cancelled"):
        bpy.ops.molumen.bake()
    assert inventory() == before and scene.frame_current == 1


def test_gltf_from_the_panel_stands_upright(water, tmp_path):
    water.location.z = 5
    bpy.ops.molumen.export_gltf(filepath=str(tmp_path / "water.glb"))
    bpy.ops.import_scene.gltf(filepath=str(tmp_path / "water.glb"))
    points = evaluated_points(bpy.data.objects["Isosurface Positive"]) - (0, 0, 5)
    level = water.molumen.surface.level
    assert np.allclose(molumen.from_object(water).field("HOMO")(points), level, atol=1e-5)

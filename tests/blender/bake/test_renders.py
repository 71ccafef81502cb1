import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector
from molumen.blender.stage import Stage
from support.baking import color_gap, inventory, overlap, rendered


@pytest.mark.parametrize("persistent", [False, True])
def test_every_frame_of_an_unbaked_animation_is_its_own(
    scene, shrinking, live, persistent, tmp_path
):
    scene.render.use_persistent_data = scene.render.use_motion_blur = persistent
    before = inventory()
    pictures = rendered(tmp_path, animation=True)
    assert inventory() == before
    assert min(overlap(picture, live(k)) for k, picture in enumerate(pictures, start=1)) > 0.97


def test_f12_goes_by_render_visibility_and_shows_instances(scene, water, live, tmp_path):
    collection = bpy.data.collections.new("Originals")
    collection.objects.link(water)
    bpy.ops.object.empty_add(location=(0, 2.5, 0))
    bpy.context.object.instance_type, bpy.context.object.instance_collection = (
        "COLLECTION",
        collection,
    )
    expected = live()
    water.hide_viewport = True
    assert overlap(rendered(tmp_path), expected) > 0.97
    water.hide_viewport, water.hide_render = False, True
    assert not rendered(tmp_path)[..., 3].any()


def test_the_studio_gives_cycles_the_viewport_s_colours(scene, live, tmp_path):
    bpy.ops.molumen.add_studio()
    bpy.ops.molumen.add_studio()
    assert len(bpy.data.lights) == 2 and len(bpy.data.worlds) == 1
    scene.cycles.samples = 16
    assert color_gap(rendered(tmp_path), live()) < 14


def test_overlays_show_in_f12_with_any_engine(scene, water, tmp_path):
    water.molumen.surface.color_field = "HOMO-1"
    scene.render.resolution_x, scene.render.resolution_y = 200, 150
    water.location.z = 100
    scene.render.engine = "MOLUMEN"
    expected = rendered(tmp_path)
    scene.render.engine = "CYCLES"
    scene.cycles.samples = 16
    picture = rendered(tmp_path)
    assert expected[..., 3].any() and overlap(picture, expected) > 0.97
    assert color_gap(picture, expected) < 3


def test_a_render_that_lacks_something_says_so(scene, water, tmp_path, capfd):
    water.molumen.surface.color_field = "no such field"
    water.location.z = 100
    scene.render.resolution_x = 200
    assert rendered(tmp_path)[..., 3].any() and "no such field" in capfd.readouterr().err
    scene.render.engine = "MOLUMEN"
    with pytest.raises(RuntimeError, match="no such field"):
        rendered(tmp_path)


def test_the_molumen_engine_draws_the_viewport_s_pixels(scene, shrinking, live, tmp_path):
    scene.render.engine = "MOLUMEN"
    for frame, picture in enumerate(rendered(tmp_path, animation=True), start=1):
        assert np.abs(picture.astype(int) - live(frame)).max() <= 1
    scene.render.use_border = scene.render.use_crop_to_border = True
    scene.render.border_min_x, scene.render.border_max_y = 0.25, 0.5
    assert np.abs(rendered(tmp_path).astype(int) - live()[30:, 20:]).max() <= 1


def test_its_depth_pass_is_the_distance_along_the_view(scene, water, tmp_path):
    scene.render.engine, water.molumen.surface.show = "MOLUMEN", False
    scene.view_layers[0].use_pass_z = True
    settings = scene.render.image_settings
    if hasattr(settings, "media_type"):
        settings.media_type = "MULTI_LAYER_IMAGE"
    settings.file_format, settings.color_depth = "OPEN_EXR_MULTILAYER", "32"
    scene.render.filepath = str(tmp_path / "passes.exr")
    bpy.ops.render.render(write_still=True)
    bpy.utils.expose_bundled_modules()
    import OpenImageIO

    parts = [
        OpenImageIO.ImageBuf(scene.render.filepath, k, 0)
        for k in range(OpenImageIO.ImageBuf(scene.render.filepath).nsubimages)
    ]
    (depths,) = (
        part.get_pixels()[..., k]
        for part in parts
        for k, name in enumerate(part.spec().channelnames)
        if name.endswith("Depth.Z")
    )
    spheres = Stage().evaluate(bpy.context.evaluated_depsgraph_get()).layers[0].shapes().spheres
    centers = [world_to_camera_view(scene, scene.camera, Vector(at)).z for at in spheres.centers]
    assert depths.min() == pytest.approx((centers - spheres.radii).min(), abs=0.02)
    assert depths[0, 0] > 1e9


@pytest.mark.parametrize("convergence", ["OFFAXIS", "TOE"])
def test_its_stereo_views_are_those_of_cycles(scene, convergence, tmp_path):
    scene.render.use_multiview, stereo = True, scene.camera.data.stereo
    stereo.interocular_distance, stereo.convergence_distance = 1, 6
    stereo.convergence_mode = convergence
    expected = rendered(tmp_path)
    scene.render.engine = "MOLUMEN"
    assert min(map(overlap, rendered(tmp_path), expected)) > 0.97 > overlap(*expected)

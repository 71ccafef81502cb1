import bpy
import molumen
import pytest
from support.baking import quick_cycles


@pytest.fixture
def scene():
    """Water with an orbital, in front of a camera."""
    molumen.register()
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    bpy.ops.object.camera_add(location=(6, -6, 4), rotation=(1.13, 0, 0.785))
    scene.camera = bpy.context.object
    scene.render.resolution_x, scene.render.resolution_y = 80, 60
    scene.frame_end, scene.molumen.look.samples = 3, 1
    quick_cycles(scene)
    bpy.ops.molumen.import_file(filepath=str(molumen.example("water")))
    return scene


@pytest.fixture
def water(scene):
    return bpy.context.object


@pytest.fixture
def shrinking(water):
    """Its level is keyed to rise over the three frames."""
    for frame, level in enumerate((0.03, 0.08, 0.2), start=1):
        water.molumen.surface.level = level
        water.keyframe_insert("molumen.surface.level", frame=frame)
    bpy.context.scene.frame_set(1)
    return water


@pytest.fixture
def live(scene):
    """What the viewport's painters draw at a frame, through the scene's camera."""
    from molumen.blender.bake.shots import scene_camera
    from molumen.blender.stage import Stage
    from molumen.blender.viewport.views import picture_size
    from molumen.draw.offscreen import render_pixels
    from molumen.look.shot import Shot

    def draw(frame=None):
        scene.frame_set(frame or scene.frame_current)
        depsgraph = bpy.context.evaluated_depsgraph_get()
        staged = Stage().evaluate(depsgraph).complete()
        camera = scene_camera(depsgraph)
        return render_pixels(Shot(staged.layers, camera, picture_size(scene), staged.look, 1))

    return draw

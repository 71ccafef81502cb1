"""The viewport's drawing, into a target that stands where Blender's own frame buffer does."""

import gpu
import molumen
import numpy as np
import pytest
from molumen import progress
from molumen.blender.tasks import Task
from molumen.blender.viewport.canvas import Canvas
from molumen.blender.viewport.views import camera_from, cropped
from molumen.draw.device.context import ensure_gpu
from molumen.draw.device.target import Target
from molumen.draw.offscreen import render_depth, render_pixels
from molumen.look.camera import view_matrix
from molumen.look.colors.color import to_srgb
from molumen.look.particles.atoms import AtomsLayer
from molumen.look.shot import Shot
from molumen.look.surfaces.isosurface import Isosurface

SIZE, NEAR, FAR, EYE = (64, 48), 0.5, 40.0, 6.0
SPAN = FAR - NEAR
PROJECTIONS = {
    "perspective": [
        [2.4, 0, 0.1, 0],
        [0, 3.2, 0, 0],
        [0, 0, -(FAR + NEAR) / SPAN, -2 * FAR * NEAR / SPAN],
        [0, 0, -1, 0],
    ],
    "parallel": [
        [0.3, 0, 0, 0],
        [0, 0.4, 0, 0],
        [0, 0, -2 / SPAN, -(FAR + NEAR) / SPAN],
        [0, 0, 0, 1],
    ],
}


@pytest.fixture(params=PROJECTIONS)
def camera(request):
    ensure_gpu()
    return camera_from(view_matrix((0, 0, EYE), (0, 0, 0), (0, 1, 0)), PROJECTIONS[request.param])


@pytest.fixture(scope="module")
def water():
    return molumen.read(molumen.example("water"))


def window_depth(camera, depth):
    (z_slope, z_shift), (w_slope, w_shift) = camera.projection[2:, 2:]
    return 0.5 + 0.5 * (z_shift - z_slope * depth) / (w_shift - w_slope * depth)


def drawn(shot, wall=None):
    """Colours and depths once it is refined, with one of Blender's walls at this depth."""
    canvas, target = Canvas(), Target(SIZE, "RGBA32F", depth=True)
    with target.bound((0, 0, 0, 0)) as buffer:
        buffer.clear(depth=1.0 if wall is None else window_depth(shot.camera, wall))
        canvas.update(shot, "still", wall is not None)
        assert canvas.samples == 0
        while canvas.due is not None:
            canvas.due = 0
            canvas.update(shot, "still", wall is not None)
        assert not canvas.problem and canvas.samples == shot.samples
        canvas.composite(shot.camera)
        assert gpu.state.blend_get() == "NONE"
    return target.read_floats(), target.read_depth()


def test_a_view_becomes_a_camera_with_its_clipping(camera):
    assert (camera.near, camera.far) == pytest.approx((NEAR, FAR))
    point = np.array([[0.3, -0.2, 0.5]])
    part = cropped(camera, SIZE, (10, 8, 30, 20)).project(point, (30, 20))
    assert np.allclose(part + np.array([10, 20, 0]), camera.project(point, SIZE))


def test_the_refined_view_is_the_figure_in_linear_light(camera, water):
    layers = AtomsLayer(water), Isosurface(water.field("HOMO"), opacity=0.5)
    shot = Shot(layers, camera, SIZE, samples=4)
    colors, figure = drawn(shot)[0], render_pixels(shot) / 255
    solid = figure[..., 3] > 0.1
    assert solid.mean() > 0.1 and np.allclose(colors[..., 3], figure[..., 3], atol=0.01)
    assert np.allclose(to_srgb(colors[solid, :3] / colors[solid, 3:]), figure[solid, :3], atol=0.01)


@pytest.mark.parametrize("opacity", [1, 0.5])
def test_blenders_objects_hide_exactly_what_lies_behind_them(camera, water, opacity):
    shot = Shot((Isosurface(water.field("2"), opacity=opacity),), camera, SIZE, samples=1)
    depths = render_depth(shot)
    wall = np.median(depths[np.isfinite(depths)])
    colors, written = drawn(shot, wall)
    clear = np.abs(depths - wall) > 0.01
    assert np.array_equal(colors[clear, 3] > 0, depths[clear] < wall)
    if opacity == 1:
        assert np.allclose(written, window_depth(camera, np.minimum(depths, wall)), atol=1e-5)


def test_a_failure_stays_until_something_changes(camera, water):
    layer = AtomsLayer(water, shading="stamp", matcap="no such thing")
    canvas, shot = Canvas(), Shot((layer,), camera, SIZE)
    for _ in range(2):
        canvas.update(shot, "bad", False)
        assert "no such thing" in canvas.problem and canvas.due is None
    layer.matcap = None
    canvas.update(shot, "good", False)
    assert not canvas.problem


def test_long_work_pauses_at_its_reports_and_cleans_up_when_cancelled():
    done = []

    def compute():
        try:
            done.extend(progress.track(range(4), "Counting"))
            return "all"
        finally:
            done.append("end")

    task = Task(compute)
    assert not any(task.advance(-1) for _ in range(3))
    assert done == [0, 1] and task.status.startswith("Counting: 50%")
    progress.report("Another task", 0.9)
    assert task.share == 0.5
    task.cancel()
    assert done == [0, 1, "end"]

    task = Task(compute, may_pause=lambda: False)
    assert task.advance(-1) and task.result == "all"

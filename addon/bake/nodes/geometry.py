"""Geometry Nodes that turn points into spheres and sticks, draw outlines, and pick a frame."""

from typing import Any

from ..parts.shapes import MOST_INSTANCES
from .tree import Tree, Wire, new_group, shared_group

TRIANGLES = 20_000_000  # about how many the instanced spheres of one object have in all
FIRST_PATH_TRACER = 2  # EEVEE and Workbench come first in Blender's list of engines


def form_group(form: str) -> Any:
    build = {"spheres": _spheres, "sticks": _sticks, "hull": _hull}[form]
    return shared_group(f"Molumen {form.title()}", "Geometry", build)


def frames_group(name: str, frames: Any, first: int) -> Any:
    """Shows one object of the collection `frames` at each frame, in the order of their names."""
    tree = new_group(f"{name} Frames", "Geometry")
    tree.input("Geometry", "Geometry")
    every = tree.add(
        "GeometryNodeCollectionInfo", {"Collection": frames, "Separate Children": True}
    )
    frame = tree.math("ROUND", tree.add("GeometryNodeInputSceneTime")["Frame"])
    wanted = tree.clamp(frame - first, 0, len(frames.objects) - 1)
    chosen = tree.math("COMPARE", tree.add("GeometryNodeInputIndex"), wanted, 0.5)
    one = tree.add("GeometryNodeSeparateGeometry", {0: every, 1: chosen}, domain="INSTANCE")
    tree.finish(Geometry=("Geometry", tree.add("GeometryNodeRealizeInstances", {0: one})))
    return tree.tree


def _spheres(tree: Tree) -> None:
    points = tree.input("Geometry", "Geometry")
    count, radius = _count(tree, points), _attribute(tree, "radius")
    fineness = tree.math("ROUND", 1 + tree.math("LOGARITHM", TRIANGLES / 20 / count, 4))
    ball = tree.add("GeometryNodeMeshIcoSphere", {"Subdivisions": tree.clamp(fineness, 2, 5)})
    ball = tree.add("GeometryNodeSetShadeSmooth", {0: ball})
    balls = tree.add("GeometryNodeInstanceOnPoints", {0: points, "Instance": ball, "Scale": radius})
    cloud = tree.add("GeometryNodeMeshToPoints", {"Mesh": points, "Radius": radius})
    _finish_by_size(tree, count, balls, cloud)


def _sticks(tree: Tree) -> None:
    points = tree.input("Geometry", "Geometry")
    count, radius = _count(tree, points), _attribute(tree, "radius")
    axis = _attribute(tree, "axis", "FLOAT_VECTOR")
    sides = tree.mix(48, 12, count > MOST_INSTANCES)
    rod = tree.add("GeometryNodeMeshCylinder", {"Vertices": sides, "Radius": 1, "Depth": 1})
    rod = tree.add("GeometryNodeSetShadeSmooth", {0: rod, "Selection": rod["Side"]})
    placement = {
        "Rotation": tree.add("FunctionNodeAlignRotationToVector", {"Vector": axis}),
        "Scale": tree.add(
            "ShaderNodeCombineXYZ", {0: radius, 1: radius, 2: tree.vector("LENGTH", axis)}
        ),
    }
    rods = tree.add("GeometryNodeInstanceOnPoints", {0: points, "Instance": rod, **placement})

    cloud = tree.add("GeometryNodeMeshToPoints", {"Mesh": points, "Radius": radius})
    ends = tree.add("GeometryNodeDuplicateElements", {0: cloud, "Amount": 2})
    offset = tree.vector("SCALE", axis, ends["Duplicate Index"] - 0.5)
    ends = tree.add("GeometryNodeSetPosition", {0: ends, "Offset": offset})
    index = tree.add("GeometryNodeInputIndex")
    pair = tree.add("FunctionNodeIntegerMath", {0: index, 1: 2}, operation="DIVIDE")
    _finish_by_size(tree, count, rods, tree.add("GeometryNodePointsToCurves", {0: ends, 1: pair}))


def _finish_by_size(tree: Tree, count: Wire, instances: Wire, primitives: Wire) -> None:
    """Many shapes become points or curves, but for EEVEE's renders, which draw those as facets."""
    engine = tree.add("ShaderNodeValue", label="Render Engine")
    driver = engine.socket.driver_add("default_value").driver
    driver.type = "AVERAGE"  # which needs no Python, so it runs where scripts are barred
    variable = driver.variables.new()
    variable.type = "CONTEXT_PROP"
    variable.targets[0].data_path = "render.engine"
    # An empty slot, for the object to fill.
    primitives = tree.add("GeometryNodeSetMaterial", {0: primitives})
    light = (engine > FIRST_PATH_TRACER - 0.5) + tree.add("GeometryNodeIsViewport")
    choice = {"Switch": (count > MOST_INSTANCES) * light, "False": instances, "True": primitives}
    tree.finish(
        Geometry=("Geometry", tree.add("GeometryNodeSwitch", choice, input_type="GEOMETRY"))
    )


def _hull(tree: Tree) -> None:
    """Swells everything by the share `outline` of the picture's height, wherever the camera is."""
    geometry = tree.input("Geometry", "Geometry")
    active = tree.add("GeometryNodeInputActiveCamera")
    camera = tree.add("GeometryNodeObjectInfo", {"Object": active}, transform_space="RELATIVE")
    lens = tree.add("GeometryNodeCameraInfo", {"Camera": active})
    zoom = tree.add("FunctionNodeSeparateMatrix", {0: lens["Projection Matrix"]})["Column 2 Row 2"]
    distance = tree.vector("DISTANCE", tree.add("GeometryNodeInputPosition"), camera["Location"])
    reach = tree.mix(distance, tree.math("ABSOLUTE", camera["Scale"]), lens["Is Orthographic"])
    width = 2 * _attribute(tree, "outline") * reach / zoom

    radius = _attribute(tree, "radius")
    offset = tree.vector(
        "SCALE", tree.add("GeometryNodeInputNormal"), width * (1 - radius["Exists"])
    )
    geometry = tree.add("GeometryNodeSetPosition", {0: geometry, "Offset": offset})
    swollen = {0: geometry, "Name": "radius", "Value": radius + width}
    tree.finish(Geometry=("Geometry", tree.add("GeometryNodeStoreNamedAttribute", swollen)))


def _count(tree: Tree, mesh: Wire) -> Wire:
    return tree.add("GeometryNodeAttributeDomainSize", {0: mesh})["Point Count"]


def _attribute(tree: Tree, name: str, kind: str = "FLOAT") -> Wire:
    return tree.add("GeometryNodeInputNamedAttribute", {"Name": name}, data_type=kind)

"""A material for each finish: a colour or a texture that feeds one node group."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np

from ..keys import animate
from ..owned import TAG, owned
from ..parts.part import Finish, Settings
from . import medium, surfaces
from .haze import haze
from .tree import Tree, Wire, shared_group

TEXTURE = "Molumen Texture"  # the node's name
GIVEN = "molumen_settings"  # on a material: what its inputs were last set to
SHADERS = {
    "solid": surfaces.solid,
    "film": surfaces.film,
    "shell": surfaces.shell,
    "flat": surfaces.flat,
    "outline": surfaces.outline,
    "medium": medium.medium,
}


def new_material(name: str, finish: Finish) -> Any:
    material = owned(bpy.data.materials.new(name), finish)
    tree = emptied_tree(material)
    group = shared_group(f"Molumen {finish.title()}", "Shader", SHADERS[finish])
    sources = _sources(tree, finish)
    fed = {
        item.name: sources[item.name] for item in group.interface.items_tree if item.name in sources
    }
    shader = tree.add("ShaderNodeGroup", fed, node_tree=group)
    if finish in ("solid", "film"):
        veil = shared_group("Molumen Haze", "Shader", haze)
        shader = tree.add("ShaderNodeGroup", {"Surface": shader}, node_tree=veil)
    tree.node("ShaderNodeOutputMaterial", {shader.socket.name: shader})
    tree.arrange()
    material.surface_render_method = "BLENDED" if finish == "flat" else "DITHERED"
    if hasattr(material, "cycles"):
        material.cycles.emission_sampling = "NONE"  # none of these is a lamp
    return material


def emptied_tree(owner: Any) -> Tree:
    """Of a material or a world."""
    if owner.node_tree is None:
        owner.use_nodes = True
    owner.node_tree.nodes.clear()
    return Tree(owner.node_tree)


def set_inputs(material: Any, settings: Sequence[Settings], first: int) -> None:
    """One set of settings for each frame. What the user changed stays, until its setting does."""
    given = dict(material.get(GIVEN, {}))
    for node in material.node_tree.nodes:
        if node.type == "GROUP" and node.node_tree and TAG in node.node_tree:
            for name in settings[0].keys() & set(node.inputs.keys()):
                values = np.array([each[name] for each in settings], float)
                mark = (
                    np.append(values, first) if np.ptp(values, axis=0).any() else values[:1].ravel()
                )
                if not np.array_equal(given.get(name, ()), mark):
                    animate(node.inputs[name], "default_value", values, first)
                    given[name] = mark.tolist()
    material[GIVEN] = given


def _sources(tree: Tree, finish: Finish) -> dict[str, Wire]:
    if finish == "outline":
        return {}
    if finish == "flat":
        place = tree.add("ShaderNodeAttribute", attribute_name="place")["Vector"]
        color = _texture(tree, place)
    elif finish == "medium":
        group = shared_group("Molumen Transfer", "Shader", medium.transfer_place)
        place = tree.add("ShaderNodeGroup", node_tree=group)
        color = _texture(tree, place)
        return {"Color": color, "Alpha": color["Alpha"], "Shown": place["Shown"]}
    else:
        group = shared_group("Molumen Color", "Shader", surfaces.color)
        color = tree.add("ShaderNodeGroup", node_tree=group)
    return {"Color": color, "Alpha": color["Alpha"]}


def _texture(tree: Tree, place: Wire) -> Wire:
    """Unfiltered, since EEVEE's mipmaps blur lines and letters, and put stripes into volumes."""
    options = {"name": TEXTURE, "extension": "EXTEND", "interpolation": "Closest"}
    return tree.add("ShaderNodeTexImage", {"Vector": place}, **options)

"""Shaders for surfaces. Each follows its namesake in gpu_shaders/, with Blender's own lights."""

from ..parts.part import PRINCIPLED_REFLECTANCE
from .tree import Tree, Wire

INNER_FACE = 0.55  # how much darker a surface is from inside
GRAY = (0.5, 0.5, 0.5, 1.0)


def color(tree: Tree) -> None:
    """The attribute `Color`, whether points or instances carry it; the other reads as black."""
    own, instance = (
        tree.add("ShaderNodeAttribute", attribute_name="Color", attribute_type=kind)
        for kind in ("GEOMETRY", "INSTANCER")
    )
    tree.finish(Color=("Color", tree.vector("ADD", own, instance)), Alpha=("Float", own["Alpha"]))


def solid(tree: Tree) -> None:
    tree.finish(Surface=("Shader", _lit(tree, tree.input("Color", "Color", GRAY))[0]))


def film(tree: Tree) -> None:
    inside = tree.add("ShaderNodeNewGeometry")["Backfacing"]
    base = tree.vector("SCALE", tree.input("Color", "Color", GRAY), tree.mix(1, INNER_FACE, inside))
    opacity = tree.input("Opacity", default=1.0, tip="Of a lobe's two walls, seen head on")
    body, roughness, specular, rim = _lit(tree, base)
    clear = (1 - opacity) ** (0.5 / tree.mix(1, 0.25, _grazing(tree)))
    # Where light passes through, the film still reflects.
    strength = tree.clamp(8 * opacity)
    reflectance = strength * specular * PRINCIPLED_REFLECTANCE
    mirror = tree.add("ShaderNodeBsdfAnisotropic", {"Color": reflectance, "Roughness": roughness})
    shine = _sum(tree, mirror, tree.add("ShaderNodeEmission", {"Strength": strength * rim}))
    window = _sum(tree, shine, tree.add("ShaderNodeBsdfTransparent"))
    tree.finish(Surface=("Shader", _blend(tree, body, window, clear)))


def shell(tree: Tree) -> None:
    base, alpha = tree.input("Color", "Color", GRAY), tree.input("Alpha", default=1.0)
    base, thickness = styled(tree, base, _grazing(tree))
    glow = tree.add("ShaderNodeEmission", {"Color": base})
    body = _blend(tree, glow, _lit(tree, base)[0], tree.input("Lit", default=1.0))
    clear = (1 - alpha) ** tree.math("MAXIMUM", thickness, 1e-4)
    window = tree.add("ShaderNodeBsdfTransparent")
    tree.finish(Surface=("Shader", _blend(tree, body, window, clear)))


def flat(tree: Tree) -> None:
    _finish_unlit(tree, tree.input("Color", "Color", GRAY), tree.input("Alpha", default=1.0))


def outline(tree: Tree) -> None:
    far_side = tree.add("ShaderNodeNewGeometry")["Backfacing"]
    _finish_unlit(tree, tree.input("Color", "Color", GRAY), far_side)


def styled(tree: Tree, base: Wire, grazing: Wire) -> tuple[Wire, Wire]:
    """A volume's colour with its edges, and by how much it thickens towards its silhouette."""
    thickness = tree.mix(1, 4 * grazing**4, tree.input("Silhouette"))
    ramp = {0: grazing, "From Min": 0.45, "From Max": 0.85}
    rim = tree.add("ShaderNodeMapRange", ramp, interpolation_type="SMOOTHSTEP")
    edge = rim * tree.input("Edge")
    return tree.mix_colors(base, tree.input("Edge Color", "Color"), edge), thickness


def _lit(tree: Tree, base: Wire) -> tuple[Wire, Wire, Wire, Wire]:
    """The shader, and the roughness, specular level and rim light that it has."""
    roughness, specular = tree.input("Roughness", default=0.3), tree.input("Specular", default=0.5)
    rim = tree.input("Rim", tip="A bright edge") * _grazing(tree) ** 4
    inputs = {
        "Base Color": base,
        "Roughness": roughness,
        "Specular IOR Level": specular,
        "Emission Color": (1, 1, 1, 1),
        "Emission Strength": rim,
    }
    return tree.add("ShaderNodeBsdfPrincipled", inputs), roughness, specular, rim


def _finish_unlit(tree: Tree, base: Wire, alpha: Wire) -> None:
    glow = tree.add("ShaderNodeEmission", {"Color": base})
    tree.finish(
        Surface=("Shader", _blend(tree, tree.add("ShaderNodeBsdfTransparent"), glow, alpha))
    )


def _grazing(tree: Tree) -> Wire:
    """0 where the surface faces the viewer, 1 on its silhouette."""
    return tree.add("ShaderNodeLayerWeight")["Facing"]


def _blend(tree: Tree, first: Wire, second: Wire, share: Wire) -> Wire:
    return tree.add("ShaderNodeMixShader", {0: share, 1: first, 2: second})


def _sum(tree: Tree, first: Wire, second: Wire) -> Wire:
    return tree.add("ShaderNodeAddShader", {0: first, 1: second})

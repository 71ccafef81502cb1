"""The shader of a volume, as transfer.glsl: it glows and absorbs, shaded by its gradient."""

from ...look.lighting import SKY
from ..parts.volume import ALPHA_POWER
from .surfaces import styled
from .tree import Tree, Wire


def transfer_place(tree: Tree) -> None:
    """Where the grids' value and gradient lie in the transfer function's texture."""
    value, gradient = _grids(tree)
    logarithmic = tree.input("Logarithmic")
    size = tree.math("ABSOLUTE", value)
    low, high = tree.input("Low", tip="Smaller magnitudes are clear"), tree.input("High")
    across = tree.math("SIGN", value) * _position(tree, size, low, high, logarithmic)
    ends = tree.input("Gradient Low"), tree.input("Gradient High")
    up = _position(tree, tree.vector("LENGTH", gradient), *ends, logarithmic)
    place = tree.add("ShaderNodeCombineXYZ", {0: 0.5 + 0.5 * across, 1: up})
    tree.finish(Place=("Vector", place), Shown=("Float", size > low))


def medium(tree: Tree) -> None:
    base, alpha, shown = tree.input("Color", "Color"), tree.input("Alpha"), tree.input("Shown")
    density = tree.input("Density", tip="The highest extinction, per Å") * alpha**ALPHA_POWER
    here = tree.add("ShaderNodeTexCoord")["Object"]
    height = tree.vector("DOT_PRODUCT", here, tree.input("Clip Normal", "Vector"))
    kept = height + tree.input("Clip Offset", default=-1.0) < 0

    value, gradient = _grids(tree)
    outwards = tree.vector("SCALE", gradient, 0 - tree.math("SIGN", value))
    normal = _seen(tree, outwards, "OBJECT", "NORMAL")
    to_eye = _seen(tree, tree.add("ShaderNodeNewGeometry")["Incoming"], "WORLD", "VECTOR")
    # Where the field is flat its normal means nothing, so the light there is even.
    square = tree.vector("DOT_PRODUCT", gradient, gradient)
    trust = square / (square + 0.25 * value * value)
    diffuse, highlight = _light(tree, normal, to_eye)
    lit = tree.vector("SCALE", base, 0.12 + tree.mix(0.7, diffuse, trust))
    lit = tree.vector("MINIMUM", tree.vector("ADD", lit, highlight * trust), (1, 1, 1))
    grazing = 1 - tree.math("ABSOLUTE", tree.vector("DOT_PRODUCT", normal, to_eye))
    base, thickness = styled(tree, tree.mix_colors(base, lit, tree.input("Lit")), grazing)

    density = density * shown * kept * thickness
    glow = tree.add("ShaderNodeEmission", {"Color": base, "Strength": density})
    haze = tree.add("ShaderNodeVolumeAbsorption", {"Color": (0, 0, 0, 1), "Density": density})
    tree.finish(Volume=("Shader", tree.add("ShaderNodeAddShader", {0: glow, 1: haze})))


def _grids(tree: Tree) -> tuple[Wire, Wire]:
    value, gradient = (
        tree.add("ShaderNodeAttribute", attribute_name=n) for n in ("value", "gradient")
    )
    return tree.math("ADD", value["Vector"], 0), gradient["Vector"]


def _position(tree: Tree, size: Wire, low: Wire, high: Wire, logarithmic: Wire) -> Wire:
    size = tree.clamp(size, low, high)
    ratio = tree.math("LOGARITHM", size / low, high / low)
    return tree.mix((size - low) / (high - low), ratio, logarithmic)


def _seen(tree: Tree, vector: Wire, space: str, kind: str) -> Wire:
    """A unit vector in the lights' frame. Shaders' camera space looks along +z instead."""
    spaces = {"convert_from": space, "convert_to": "CAMERA", "vector_type": kind}
    turned = tree.add("ShaderNodeVectorTransform", {0: vector}, **spaces)
    return tree.vector("NORMALIZE", tree.vector("MULTIPLY", turned, (1, 1, -1)))


def _light(tree: Tree, normal: Wire, to_eye: Wire) -> tuple[Wire, Wire]:
    tip = "Towards the light as the camera sees it, times its strength"
    key, fill = (tree.input(name, "Vector", tip=tip) for name in ("Key", "Fill"))
    wrapped = 0.9 * tree.vector("DOT_PRODUCT", normal, key) + 0.1 * tree.vector("LENGTH", key)
    filled = tree.math("MAXIMUM", tree.vector("DOT_PRODUCT", normal, fill), 0)
    sky = tree.input("Ambient") * (1 + tree.vector("DOT_PRODUCT", normal, (0, SKY, 0)))
    halfway = tree.vector("NORMALIZE", tree.vector("ADD", tree.vector("NORMALIZE", key), to_eye))
    aligned = tree.math("MAXIMUM", tree.vector("DOT_PRODUCT", normal, halfway), 0)
    peak, sharpness = tree.input("Highlight"), tree.input("Sharpness")
    highlight = peak / (1 + sharpness * (1 - aligned * aligned)) ** 2
    return tree.math("MAXIMUM", wrapped, 0) + filled + sky, highlight

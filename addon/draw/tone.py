"""The look's saturation, for all layers in one pass."""

from ..look.lighting import LUMINANCE
from .device.context import state
from .device.program import program
from .device.target import Target
from .view import View


def toned(picture: Target, view: View) -> Target:
    saturation = view.shot.look.saturation
    if saturation == 1:
        return picture
    target = view.scratch("toned", "RGBA16F")
    with target.bound(), state():
        program("screen/tone.glsl").draw(
            picture=picture.color, tone=(*LUMINANCE, saturation), rectangle=view.rectangle()
        )
    return target

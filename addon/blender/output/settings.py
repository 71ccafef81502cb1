"""`scene.molumen.output`."""

from typing import Any

from bpy.props import EnumProperty, FloatProperty, PointerProperty, StringProperty
from bpy.types import Object, PropertyGroup

INCH = 0.0254  # metres
SCREENS = [
    ("FLAT", "Flat", "One ordinary picture"),
    ("SIDE_BY_SIDE", "Stereo, Side by Side", "The left eye's picture, then the right's"),
    ("ANAGLYPH", "Stereo, Anaglyph", "For red and cyan glasses"),
    ("INTERLACED", "Stereo, Interlaced", "The eyes on alternate rows"),
    ("EQUIRECTANGULAR", "Panorama", "360° by 180° around the camera"),
    ("DOME", "Dome Master", "A 180° fisheye, with the camera's gaze at its zenith"),
    ("WALL", "Display Wall", "Every panel of a wall, each as a window seen from the head"),
]


def _dpi(settings: Any) -> float:
    render = settings.id_data.render
    return render.ppm_factor * INCH / render.ppm_base


def _set_dpi(settings: Any, dpi: float) -> None:
    """The size in print stays, and the pixels follow."""
    size, render = (settings.width, settings.height), settings.id_data.render
    render.ppm_factor, render.ppm_base = dpi, INCH
    settings.width, settings.height = size


def _millimetres(name: str, resolution: str) -> Any:
    """Another face of Blender's own resolution, so that F12 has the same size."""

    def per_mm(settings: Any) -> float:
        return _dpi(settings) / (1000 * INCH) * 100 / settings.id_data.render.resolution_percentage

    def get(settings: Any) -> float:
        return getattr(settings.id_data.render, resolution) / per_mm(settings)

    def set(settings: Any, length: float) -> None:
        setattr(settings.id_data.render, resolution, round(length * per_mm(settings)))

    return FloatProperty(
        name=f"{name} (mm)",
        description=f"The picture's {name.lower()} in print; it sets the render's resolution",
        min=1,
        precision=1,
        step=100,
        get=get,
        set=set,
        options={"SKIP_SAVE"},
    )


class OutputSettings(PropertyGroup):
    """The size and the kind of saved pictures"""

    width: _millimetres("Width", "resolution_x")
    height: _millimetres("Height", "resolution_y")
    dpi: FloatProperty(
        name="DPI",
        description="Pixels an inch, which PNG and TIFF files record. Journals ask for 300 or 600",
        min=10,
        soft_max=1200,
        precision=0,
        step=5000,
        get=_dpi,
        set=_set_dpi,
        options={"SKIP_SAVE"},
    )
    screen: EnumProperty(name="Screen", description="What the picture is for", items=SCREENS)
    wall: StringProperty(
        name="Wall",
        description="A TOML file that describes the panels; empty is the 72 panels of CAVE2",
        subtype="FILE_PATH",
        options={"PATH_SUPPORTS_BLEND_RELATIVE"},
    )
    head: PointerProperty(
        name="Head",
        description="The object that the viewer's head follows, while the room stays with the "
        "camera. With none, the head is at the camera",
        type=Object,
    )

"""Pictures of the viewport's look straight to a file: in print size, stereo, or all around."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, PointerProperty, StringProperty
from bpy.types import Context, Event, Object, Operator, Panel, PropertyGroup, Scene

from ...errors import UsageError
from ...look.framing import best_camera
from ...look.shot import Shot
from ..morph.showing import moment_of
from ..stage import Stage
from ..ui import SidebarPanel, active_molecule
from ..viewport.views import camera_from
from ..work import LongWork

if TYPE_CHECKING:
    from ...output.screen import Screen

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


class PictureSettings(PropertyGroup):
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


def scene_shot(stage: Stage, scene: Scene) -> Shot:
    """Through the scene's camera, or from the best side where it has none."""
    depsgraph, render = bpy.context.evaluated_depsgraph_get(), scene.render
    staged, scale = stage.evaluate(depsgraph).complete(), render.resolution_percentage
    size = max(render.resolution_x * scale // 100, 1), max(render.resolution_y * scale // 100, 1)
    if not staged.layers:
        raise UsageError("No molecule is visible. Import one, or unhide it.")
    if scene.camera and scene.camera.type == "CAMERA":
        eye = scene.camera.evaluated_get(depsgraph)
        lens = eye.calc_matrix_camera(depsgraph, x=size[0], y=size[1])
        camera = camera_from(eye.matrix_world.normalized().inverted(), lens)
    else:
        camera = best_camera(staged.layers, size[0] / size[1])
    color = staged.look.background_color or (1.0, 1.0, 1.0)
    background = (0.0, 0.0, 0.0, 0.0) if render.film_transparent else (*color, 1.0)
    return Shot(staged.layers, camera, size, staged.look, background=background)


def _screen(scene: Scene) -> "Screen":
    from ...output.panorama import Panorama
    from ...output.screen import Screen
    from ...output.stereo import Stereo
    from ...output.wall import read_wall

    settings = scene.molumen.output
    kind = settings.screen.lower().replace("_", "-")
    if kind == "wall":
        wall = read_wall(bpy.path.abspath(settings.wall) or "cave2")
        if head := settings.head:
            place = head.evaluated_get(bpy.context.evaluated_depsgraph_get()).matrix_world
            return replace(wall, tracked_head=tuple(place.translation))
        return wall
    if kind in ("equirectangular", "dome"):
        return Panorama(kind)
    return Screen() if kind == "flat" else Stereo(kind)


class _Saver(LongWork):
    filepath: StringProperty(
        name="File", description="Its ending chooses the format", subtype="FILE_PATH"
    )
    check_existing: BoolProperty(
        name="Check Existing", description="Warn of overwriting", default=True, options={"HIDDEN"}
    )
    suggested = ""

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.properties.is_property_set("filepath"):  # type: ignore[attr-defined]
            return self.execute(context)
        self.filepath = self.suggested
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Context) -> set[str]:
        path = Path(bpy.path.abspath(self.filepath))
        save = self.saver(context)
        return self.start(
            context, lambda: save(path), lambda *_: self.report({"INFO"}, f"Saved {path.name}")
        )

    def saver(self, context: Context) -> Callable[[Path], None]:
        raise NotImplementedError


class MOLUMEN_OT_save_picture(_Saver, Operator):
    """Save the molecules as the viewport shows them, through the camera, as PNG, TIFF or JPEG"""

    bl_idname = "molumen.save_picture"
    bl_label = "Save Picture"
    suggested = "figure.png"

    def saver(self, context: Context) -> Callable[[Path], None]:
        from ...output import saving
        from ...output.tiles import Reel

        scene = context.scene

        def save(path: Path) -> None:
            saving.check_ending(path)
            reel = Reel([scene_shot(Stage(), scene)].__getitem__, _screen(scene))
            saving.save(reel, 1, path, scene.render.fps, scene.molumen.output.dpi, None)

        return save


class MOLUMEN_OT_save_sheet(_Saver, Operator):
    """Save several of this molecule's orbitals on one page, as PNG, PDF or SVG"""

    bl_idname = "molumen.save_sheet"
    bl_label = "Save Orbital Sheet"
    suggested = "orbitals.pdf"

    orbitals: StringProperty(
        name="Orbitals",
        description="Names and ranges, such as HOMO-2:LUMO+2 or 5, 7, 10:12. Empty gives the "
        "three on each side of the gap",
    )
    levels: BoolProperty(name="Level Diagram", description="Arrange them by their energies")
    use_camera: BoolProperty(
        name="Scene Camera", description="Look through the scene's camera, not from the best side"
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        molecule = active_molecule(context)
        if molecule is None:
            return False
        return bool((molecule.whole if molecule.settings.morph.show else molecule.data).orbitals)

    def saver(self, context: Context) -> Callable[[Path], None]:
        from ...output.sheets import choose_orbitals, save_sheet

        scene, molecule = context.scene, active_molecule(context)
        assert molecule
        shown, uid = molecule.data, molecule.obj.session_uid
        moment = moment_of(molecule)

        def save(path: Path) -> None:
            data = moment.solved if moment else shown
            stage = Stage(unarranged={"morph"})  # its plot and captions tell of one orbital
            shot = scene_shot(stage, scene)
            owners = stage.evaluate(bpy.context.evaluated_depsgraph_get()).owners
            shot = replace(shot, layers=tuple(layer for layer in owners if owners[layer] == uid))
            if not shot.look.background_color:  # the page is white, and its lines pass behind
                shot = replace(shot, background=(0.0, 0.0, 0.0, 0.0))
            orbitals = choose_orbitals(data, self.orbitals.strip() or None)
            save_sheet(shot, data, orbitals, path, levels=self.levels, reframe=not self.use_camera)

        return save


class MOLUMEN_PT_output(SidebarPanel, Panel):
    bl_label = "Output"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        return active_molecule(context) is not None

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, context.scene.molumen.output
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(settings, "screen")
        if settings.screen == "WALL":
            layout.prop(settings, "wall", placeholder="CAVE2")
            layout.prop(settings, "head")
        else:
            size = layout.column(align=True)
            for name in ("width", "height", "dpi"):
                size.prop(settings, name)
        layout.prop(context.scene.render, "film_transparent")
        layout.operator("molumen.save_picture", text="Save Picture…", icon="IMAGE_DATA")
        buttons = layout.column(align=True)
        buttons.operator(
            "molumen.save_sheet", text="Orbital Sheet…", icon="IMGDISPLAY"
        ).levels = False
        buttons.operator(
            "molumen.save_sheet", text="Level Diagram…", icon="ALIGN_CENTER"
        ).levels = True


CLASSES = (MOLUMEN_OT_save_picture, MOLUMEN_OT_save_sheet, MOLUMEN_PT_output)

"""File > Import, and dropping files onto the viewport."""

from pathlib import Path

import bpy
from bpy.props import BoolProperty, CollectionProperty, StringProperty
from bpy.types import Context, Event, FileHandler, Menu, Operator, OperatorFileListElement

from .. import progress
from ..dataset import Dataset, read
from ..errors import ReadError, UsageError
from ..files import natural_order
from ..formats import SUFFIXES
from ..formats.particles.trajectories import SUFFIXES as TRAJECTORIES
from . import welcome
from .feature import Feature
from .objects import add_objects
from .operators import LongWork

# The content decides the format, but Blender offers a dropped file only by its extension.
# The binary ones are here so that the user is told how to convert them.
DROPPED = (*SUFFIXES, *TRAJECTORIES, ".gz", ".bz2", ".xz", ".txt", ".dat", ".chk", ".gbw")


class MOLUMEN_OT_import_file(LongWork, Operator):
    """Open a calculation, a grid or a simulation. Its content decides the format"""

    bl_idname = "molumen.import_file"
    bl_label = "Import Molecule"
    bl_options = {"UNDO"}

    filepath: StringProperty(
        name="File", description="The file to open", subtype="FILE_PATH", options={"SKIP_SAVE"}
    )
    directory: StringProperty(
        description="The folder of several files",
        subtype="DIR_PATH",
        options={"SKIP_SAVE", "HIDDEN"},
    )
    files: CollectionProperty(
        type=OperatorFileListElement,
        description="Several files to open",
        options={"SKIP_SAVE", "HIDDEN"},
    )
    trajectory: StringProperty(
        name="Trajectory",
        description="A file of frames for these atoms, such as XTC or DCD",
        options={"SKIP_SAVE", "HIDDEN"},
    )
    as_frames: BoolProperty(
        name="Several Files Are Frames",
        description="Make one object of files that have the same atoms, in the order of their "
        "names. Otherwise each file becomes an object",
        default=True,
    )
    side_by_side: BoolProperty(
        name="Side by Side",
        description="Move a new molecule aside if it would collide with another",
        options={"SKIP_SAVE"},
    )

    def invoke(self, context: Context, event: Event) -> set[str]:
        if not self.properties.is_property_set("side_by_side"):
            self.side_by_side = True  # only a script gets the file's coordinates in any case
        if not (self.filepath or self.files):
            context.window_manager.fileselect_add(self)
            return {"RUNNING_MODAL"}
        if len(paths := self._paths()) > 1 and not _have_trajectory(paths):
            return context.window_manager.invoke_props_dialog(self, confirm_text="Import")
        return self.execute(context)

    def draw(self, context: Context) -> None:
        self.layout.prop(self, "as_frames")
        self.layout.prop(self, "side_by_side")

    def execute(self, context: Context) -> set[str]:
        given = self._paths(), bpy.path.abspath(self.trajectory), self.as_frames
        return self.start(context, lambda: _read(*given), self._add)

    def _paths(self) -> list[Path]:
        names = [Path(self.directory, file.name) for file in self.files if file.name]
        paths = [Path(bpy.path.abspath(str(name))) for name in names or [self.filepath] if name]
        return sorted(paths, key=natural_order)

    def _add(self, context: Context, datasets: list[Dataset]) -> None:
        welcome.introduce(self, context, add_objects(context, datasets), self.side_by_side)
        for data in datasets:
            if problem := data.as_shown().frame.problem:
                self.report({"WARNING"}, str(problem))


def _read(paths: list[Path], trajectory: str, as_frames: bool) -> list[Dataset]:
    if not paths:
        raise UsageError("No file was chosen. Choose one to import.")
    if trajectory:
        return [read(paths[0], trajectory=trajectory)]
    if len(paths) > 1 and _have_trajectory(paths):
        return [read(paths)]
    if as_frames and len(paths) > 1:
        try:
            return [read(paths)]
        except ReadError:  # they are different molecules; a broken file fails again below
            pass
    return [read(path) for path in progress.track(paths, "Reading")]


def _have_trajectory(paths: list[Path]) -> bool:
    return any(path.suffix.lower() in TRAJECTORIES for path in paths)


class MOLUMEN_FH_import(FileHandler):
    bl_label = "Molecule"
    bl_import_operator = MOLUMEN_OT_import_file.bl_idname
    bl_file_extensions = ";".join(dict.fromkeys(name for name in DROPPED if name.startswith(".")))

    @classmethod
    def poll_drop(cls, context: Context) -> bool:
        return context.area is not None and context.area.type in ("VIEW_3D", "OUTLINER")


def _draw_menu(menu: Menu, context: Context) -> None:
    menu.layout.operator(MOLUMEN_OT_import_file.bl_idname, text="Molecule, Orbitals or Simulation")


FEATURE = Feature(
    classes=(MOLUMEN_OT_import_file, MOLUMEN_FH_import),
    menus=[("TOPBAR_MT_file_import", _draw_menu)],
)

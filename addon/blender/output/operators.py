"""Saving a picture, and a sheet of orbitals."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, Operator, Scene

from ...errors import UsageError
from ...look.overlays.layout import camera_beside_cards
from ...look.shot import CLEAR, Shot
from ..morph.showing import moment_of
from ..operators import LongWork, SavingOperator
from ..properties import plain_choice
from ..stage import Stage, Staged
from ..ui import active_molecule
from ..viewport.views import picture_size

if TYPE_CHECKING:
    from ...output.screen import Screen


def _shot(staged: Staged, scene: Scene) -> Shot:
    """Through the scene's camera, or from the best side where it has none."""
    from ..bake.shots import scene_camera

    layers, size = staged.complete().layers, picture_size(scene)
    if not layers:
        raise UsageError("No molecule is visible. Import one, or unhide it.")
    if scene.camera and scene.camera.type == "CAMERA":
        camera = scene_camera(bpy.context.evaluated_depsgraph_get())
    else:
        camera = camera_beside_cards(layers, size)
    color = staged.look.background_color or (1.0, 1.0, 1.0)
    background = CLEAR if scene.render.film_transparent else (*color, 1.0)
    return Shot(layers, camera, size, staged.look, scene.molumen.look.samples, background)


def _screen(scene: Scene) -> "Screen":
    from ...output.panorama import Panorama
    from ...output.screen import Screen
    from ...output.stereo import Stereo
    from ...output.wall import read_wall

    settings = scene.molumen.output
    kind = plain_choice(settings.screen)
    if kind == "wall":
        wall = read_wall(bpy.path.abspath(settings.wall) or "cave2")
        if head := settings.head:
            place = head.evaluated_get(bpy.context.evaluated_depsgraph_get()).matrix_world
            return replace(wall, tracked_head=tuple(place.translation))
        return wall
    if kind in ("equirectangular", "dome"):
        return Panorama(kind)
    return Screen() if kind == "flat" else Stereo(kind)


class _Saver(SavingOperator, LongWork):
    def save(self, context: Context, write: Callable[[], None]) -> set[str]:
        return self.start(context, write, lambda *_: self.report({"INFO"}, f"Saved {self.path}"))


class MOLUMEN_OT_save_picture(_Saver, Operator):
    """Save the molecules as the viewport shows them, through the camera, as PNG, TIFF or JPEG"""

    bl_idname = "molumen.save_picture"
    bl_label = "Save Picture"

    def suggestion(self) -> str:
        return "figure.png"

    def execute(self, context: Context) -> set[str]:
        from ...output import saving
        from ...output.tiles import Reel

        scene, path = context.scene, self.path

        def write() -> None:
            saving.check_ending(path)
            shot = _shot(Stage().evaluate(bpy.context.evaluated_depsgraph_get()), scene)
            reel = Reel(lambda _: shot, _screen(scene))
            saving.save(reel, 1, path, scene.render.fps, scene.molumen.output.dpi, None)

        return self.save(context, write)


class MOLUMEN_OT_save_sheet(_Saver, Operator):
    """Save several of this molecule's orbitals on one page, as PNG, PDF or SVG"""

    bl_idname = "molumen.save_sheet"
    bl_label = "Save Orbital Sheet"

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

    def suggestion(self) -> str:
        return "orbitals.pdf"

    def execute(self, context: Context) -> set[str]:
        from ...output.sheets import choose_orbitals, save_sheet

        scene, molecule, path = context.scene, active_molecule(context), self.path
        assert molecule

        def write() -> None:
            data = moment.solved if (moment := moment_of(molecule)) else molecule.data
            stage = Stage(unarranged={"morph"})  # its plot and captions tell of one orbital
            staged = stage.evaluate(bpy.context.evaluated_depsgraph_get())
            shot = replace(_shot(staged, scene), layers=tuple(staged.layers_of(molecule.obj)))
            if not shot.look.background_color:  # the page is white, and its lines pass behind
                shot = replace(shot, background=CLEAR)
            orbitals = choose_orbitals(data, self.orbitals.strip() or None)
            save_sheet(shot, data, orbitals, path, levels=self.levels, reframe=not self.use_camera)

        return self.save(context, write)

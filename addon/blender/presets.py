"""What the presets of looks and of volumes share: loading, saving, and their menu."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
from bpy.props import StringProperty
from bpy.types import Context, Event, UILayout

from ..errors import UsageError
from ..look.layer import Layer
from ..look.lighting import Look
from ..look.presets import Preset, bundled_presets, read_preset, save_preset
from .operators import FileOperator, SavingOperator

ADDON = __package__.rpartition(".")[0]


class _PresetOperator:
    table: str  # of the preset's file: "look" or "volume"
    filter_glob: StringProperty(
        description="The files to list", default="*.toml", options={"HIDDEN"}
    )


class PresetLoader(_PresetOperator, FileOperator):
    bl_options = {"UNDO"}

    preset: StringProperty(
        name="Preset",
        description="A bundled preset's name, in place of a file",
        options={"SKIP_SAVE", "HIDDEN"},
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        bundled = bundled_presets(cls.table).get(properties.preset)
        return bundled.description if bundled else cls.__doc__ or ""

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.preset:
            return self.execute(context)  # type: ignore[attr-defined]
        return FileOperator.invoke(self, context, event)

    def read(self) -> Preset:
        preset = read_preset(self.preset or self.path)
        if self.table not in preset:
            raise UsageError(
                f"{preset.source} has no [{self.table}] table. Choose a {self.table}'s preset."
            )
        return preset


class PresetSaver(_PresetOperator, SavingOperator):
    bl_options: set[str] = set()
    report: Any

    summary: StringProperty(name="Description", description="A line that says what it is for")

    def suggestion(self) -> str:
        return str(_folder(self.table, create=True) / f"my {self.table}.toml")

    def check(self, context: Context) -> bool:
        """The browser asks this, to learn whether the name that was typed has been completed."""
        typed = self.filepath
        self.filepath = bpy.path.ensure_ext(typed, ".toml")
        return self.filepath != typed

    def save(self, part: Layer | Look) -> None:
        save_preset(self.path, part, description=self.summary)
        self.report({"INFO"}, f"Saved {self.path}")


def draw_menu(layout: UILayout, table: str, bundled: Iterable[str]) -> None:
    load, save = (f"molumen.{verb}_{table}_preset" for verb in ("load", "save"))
    layout.operator_context = "INVOKE_DEFAULT"
    for name in bundled:
        layout.operator(load, text=name.title()).preset = name
    layout.separator()
    for path in sorted(_folder(table).glob("*.toml")):
        layout.operator(load, text=path.stem, translate=False).filepath = str(path)
    layout.operator(load, text="Load…", icon="FILEBROWSER")
    layout.operator(save, text="Save As…", icon="FILE_TICK")


def _folder(table: str, create: bool = False) -> Path:
    """Where the user's own presets are kept, for the menu to list."""
    try:
        return Path(bpy.utils.extension_path_user(ADDON, path=f"presets/{table}", create=create))
    except ValueError:  # installed as a Python package, not as an extension
        path = f"presets/molumen/{table}"
        return Path(bpy.utils.user_resource("SCRIPTS", path=path, create=create))

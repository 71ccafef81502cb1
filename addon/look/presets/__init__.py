"""Presets: TOML files with a table of settings for each kind of layer, and one for the look."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib import resources
from pathlib import Path
from typing import Any

from ... import limits
from ...checks import check_kind
from ...errors import ReadError, UsageError
from ...fields.approximate.field import ApproximateDensity
from ...fields.base import Field
from ...files import PathLike, replacing
from ...formats.text import read_text
from ..colors.colormaps import FILE_SUFFIXES
from ..layer import Layer
from ..lighting import Look
from ..particles.atoms import AtomsLayer
from ..particles.dipoles import DipolesLayer
from ..surfaces.isosurface import Isosurface
from ..volumes.volume import Volume
from . import toml_text
from .settings import BadSetting, Options, build, options_for, plain, suggestion

FORMAT = 1
MOST_LINES = 1000
LAYER_TABLES: dict[str, type] = {
    "atoms": AtomsLayer,
    "dipoles": DipolesLayer,
    "isosurface": Isosurface,
    "volume": Volume,
}
TABLES = (*LAYER_TABLES, "field", "look")
_SAVED = "a layer of atoms or dipoles, an isosurface, a volume, or a figure's lighting"


@dataclass(frozen=True)
class FieldChoice:
    name: str | None = None


@dataclass(frozen=True, eq=False)
class Preset:
    source: str
    text: str
    description: str
    tables: dict[str, Options]  # keyword arguments, by the table's name

    def __contains__(self, table: str) -> bool:
        return table in self.tables

    @property
    def field(self) -> str | None:
        """The name of the field that it is meant for."""
        return self.tables.get("field", {}).get("name")

    def apply(self, layers: Iterable[Layer], look: Look | None = None) -> Look:
        """Change the layers that it has tables for, all or none, and return the changed look."""
        changes = [
            (layer, table)
            for layer in layers
            for table in LAYER_TABLES
            if table in self and isinstance(layer, _kind(table))
        ]
        with blaming(self.source, self.text):
            for layer, table in changes:
                build(partial(_assign, copy(layer)), self.tables[table], (table,))
            look = build(partial(replace, look or Look()), self.tables.get("look", {}), ("look",))
        for layer, table in changes:
            _assign(layer, **self.tables[table])
        return look


PresetLike = Preset | PathLike


def read_preset(preset: PresetLike) -> Preset:
    """A bundled preset by its name, or any other by its path."""
    if isinstance(preset, Preset):
        return preset
    if isinstance(preset, str) and preset.lower() in _bundled_texts():
        return _read_bundled(preset.lower())
    check_kind("A preset", preset, str | os.PathLike, "a name or a file's path")
    path = Path(preset)
    if not path.suffix and not path.exists():
        cure = suggestion(str(preset), list(_bundled_texts()))
        raise ReadError(preset, "There is no such preset or file", cure)
    return parse_preset(read_text(path, limits.SETTINGS_BYTES), str(path))


def default_preset(field: Field) -> str | None:
    """For a field that the plain cloud does not suit: that of a material would hide its atoms."""
    return "hybrid" if isinstance(field, ApproximateDensity) else None


def bundled_presets(table: str) -> dict[str, Preset]:
    """Those that have this table, by name."""
    # Reading the others in full would import their layers and colour maps.
    texts = _bundled_texts()
    return {name: _read_bundled(name) for name, text in texts.items() if f"\n[{table}]" in text}


def parse_preset(text: str, source: str) -> Preset:
    data = parse_versioned(text, source)
    description = str(data.pop("description", ""))
    with blaming(source, text):
        for name in data:
            if name not in TABLES:
                raise BadSetting((name,), f"is unknown. {suggestion(name, TABLES)}")
        _find_color_maps(data, Path(source).parent)
        tables = {name: options_for(_kind(name), table, (name,)) for name, table in data.items()}
    return Preset(source, text, description, tables)


def parse_versioned(text: str, source: str) -> dict[str, Any]:
    """The keys of a TOML file of Molumen's, less `format`, which is checked."""
    if text.count("\n") > MOST_LINES or len(text) > 100 * MOST_LINES:
        raise ReadError(source, "It is too long for a file of settings", "Choose a .toml file")
    with blaming(source, text):
        data = toml_text.parse(text)
        version = data.pop("format", None)
        if version is None:
            raise ReadError(source, "The key format is missing", f"Add format = {FORMAT}", line=1)
        if type(version) is not int or version != FORMAT:
            cure = "Update Molumen" if type(version) is int and version > FORMAT else "Mend it"
            raise BadSetting(("format",), f"is {version!r}, but only {FORMAT} is known. {cure}")
    return data


def preset_text(*parts: Layer | Look, description: str = "") -> str:
    """A preset that gives fresh layers, and the look, the settings that these have."""
    data: dict[str, Any] = {"format": FORMAT, "description": description}
    if not parts:
        raise UsageError("A preset needs settings. Give it a layer, or a figure's lighting.")
    for part in parts:
        check_kind("What a preset holds", part, (*LAYER_TABLES.values(), Look), _SAVED)
        settings = plain(part)
        for placement in ("clip", "visible"):
            settings.pop(placement, None)
        data[next(table for table in TABLES if isinstance(part, _kind(table)))] = settings
    return toml_text.written(data)


def save_preset(path: PathLike, *parts: Layer | Look, description: str = "") -> None:
    text = preset_text(*parts, description=description)
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


def _find_color_maps(data: Any, folder: Path) -> None:
    """A colour map's file is sought beside the preset, so that the two can be shared."""
    if isinstance(data, dict):
        name = data.get("color_map")
        if isinstance(name, str) and name.lower().endswith(FILE_SUFFIXES):
            data["color_map"] = str(folder / name)
        data = list(data.values())
    for member in data if isinstance(data, list) else ():
        _find_color_maps(member, folder)


def _assign(layer: Layer, /, **options: Any) -> None:
    for name, value in options.items():
        setattr(layer, name, value)
    layer.check()


def _kind(table: str) -> type:
    if table in LAYER_TABLES:
        return LAYER_TABLES[table]
    return Look if table == "look" else FieldChoice


@contextmanager
def blaming(source: str, text: str) -> Iterator[None]:
    """Turn a `BadSetting` into an error that names its key and line in this text."""
    try:
        yield
    except BadSetting as bad:
        if bad.key:
            cause = f"{toml_text.dotted(bad.key)} {bad.cause}"
            raise ReadError(source, cause, line=toml_text.line_of(text, bad.key)) from None
        place = re.search(r" \(at line (\d+), column \d+\)", bad.cause)
        line = int(place[1]) if place else text.rstrip().count("\n") + 1
        statement = text.split("\n")[line - 1].strip()[:40]
        cause = f"{statement!r} is not TOML: {bad.cause.split(' (at ')[0]}"
        raise ReadError(source, cause, "Write key = value, with text in quotes", line) from None


@cache
def _bundled_texts() -> dict[str, str]:
    folder = resources.files(f"{__name__.rsplit('.', 2)[0]}.presets")
    files = sorted(folder.iterdir(), key=lambda file: file.name)
    return {
        file.name.removesuffix(".toml"): file.read_text(encoding="utf-8")
        for file in files
        if file.name.endswith(".toml")
    }


@cache
def _read_bundled(name: str) -> Preset:
    return parse_preset(_bundled_texts()[name], f"{name}.toml")

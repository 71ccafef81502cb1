"""The lists of molecular and atomic orbitals.

Their rows are blanks that the window manager holds, so that thousands of orbitals add nothing to
the .blend or to an undo step. What a row says comes from the dataset.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, cast

from bpy.props import CollectionProperty, EnumProperty, IntProperty
from bpy.types import Context, Operator, PropertyGroup, UILayout, UIList, WindowManager

from ...dataset import Dataset
from ...fields.orbitals import atomic_orbital_labels, parse_numbers, squeezed, written_numbers
from ...model.wavefunction import Orbital, Wavefunction
from ..molecule import Molecule
from ..operators import MoleculeOperator
from ..stage import live
from ..ui import RowList, active_object, columns
from .choices import orbital_named, orbital_row

ORBITAL_COLUMNS = (0.19, 0.37, 0.27, 0.17)
SPINS = {"alpha": "α", "beta": "β"}


@contextmanager
def blank_rows() -> Iterator[None]:
    WindowManager.molumen_rows = CollectionProperty(
        type=PropertyGroup, description="Blank rows for Molumen's lists"
    )
    WindowManager.molumen_row = IntProperty(description="The row that a new list scrolls to")
    yield
    del WindowManager.molumen_rows, WindowManager.molumen_row
    _labels.cache_clear()


def rows_for(context: Context, count: int) -> tuple[WindowManager, str]:
    rows = context.window_manager.molumen_rows
    for _ in range(count - len(rows)):
        rows.add()
    return context.window_manager, "molumen_rows"


def listed_order(orbitals: Sequence[Orbital]) -> list[int]:
    """Each β orbital stands beside the α orbital of its number."""
    return sorted(range(len(orbitals)), key=lambda row: orbitals[row].number)


def matching(texts: Sequence[str], query: str) -> list[bool]:
    """Which texts have, for every word of the query, a word that starts with it."""
    wanted = [squeezed(word) for word in query.split()]
    if not wanted:
        return [True] * len(texts)
    rows = ([squeezed(word) for word in text.split()] for text in texts)
    return [all(any(w.startswith(start) for w in words) for start in wanted) for words in rows]


def orbital_cells(orbital: Orbital, both_spins: bool) -> tuple[str, str, str, str]:
    number = f"{orbital.number}{SPINS[orbital.spin] * both_spins}"
    energy = ""
    if orbital.energy is not None:  # the column has room for four digits
        decimals = 2 - (abs(orbital.energy) >= 99.995) - (abs(orbital.energy) >= 999.95)
        energy = f"{orbital.energy:z.{decimals}f}".replace("-", "−")
    occupation = f"{round(orbital.occupation, 2) + 0.0:g}"
    return number, orbital.label.removesuffix(" beta").replace("-", "−"), energy, occupation


class _DatasetList(RowList):
    bitflag_filter_item: int
    filter_name: str

    def draw_filter(self, context: Context, layout: UILayout) -> None:
        row = layout.row(align=True)
        row.prop(self, "filter_name", text="", icon="VIEWZOOM")
        row.prop(self, "use_filter_sort_reverse", text="", icon="SORT_DESC")

    def flags(self, texts: Sequence[str], rows: int) -> list[int]:
        shown = [self.bitflag_filter_item * found for found in matching(texts, self.filter_name)]
        return shown + [0] * (rows - len(shown))


class MOLUMEN_UL_orbitals(_DatasetList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        molecule = _active(context)
        wavefunction, settings = _wavefunction(molecule.listed), molecule.settings.field
        orbital = wavefunction.orbitals[index]
        layout.active = orbital.occupation > 0.005 or index == orbital_row(
            settings, molecule.listed
        )
        cells = orbital_cells(orbital, wavefunction.kind == "unrestricted")
        columns(layout, cells, ORBITAL_COLUMNS)

    def filter_items(self, context: Context, data: Any, name: str) -> tuple[list[int], list[int]]:
        orbitals, rows = _active(context).listed.orbitals, len(getattr(data, name))
        texts = [""] * len(orbitals)
        if self.filter_name:
            texts = [
                f"{mo.number} {mo.label} {mo.spin} {SPINS[mo.spin]} "
                + ("occupied" if mo.occupation > 0.005 else "virtual")
                for mo in orbitals
            ]
        order = list(range(rows))
        for place, row in enumerate(listed_order(orbitals)):
            order[row] = place
        return self.flags(texts, rows), order


class MOLUMEN_UL_atomic_orbitals(_DatasetList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        molecule = _active(context)
        settings, listed = molecule.settings.field, molecule.listed
        row = layout.row(align=True)
        box = "CHECKBOX_HLT" if index + 1 in _ticked(settings, listed) else "CHECKBOX_DEHLT"
        row.operator("molumen.tick_atomic_orbital", text="", icon=box, emboss=False).number = (
            index + 1
        )
        share = ""
        if settings.weighted and (orbital := orbital_row(settings, listed)) is not None:
            share = f"{_wavefunction(listed).coefficients[orbital, index]:z.3f}"
        cells = str(index + 1), _labels(listed)[index], share.replace("-", "−")
        columns(row, cells, (0.22, 0.48, 0.3))

    def filter_items(self, context: Context, data: Any, name: str) -> tuple[list[int], list[int]]:
        labels = _labels(_active(context).listed)
        # "pz" should find 2pz and 3pz.
        texts = [f"{label} {label.split()[-1].lstrip('0123456789')}" for label in labels]
        return self.flags(texts, len(getattr(data, name))), []


def _active(context: Context) -> Molecule:
    """The lists are drawn only for a molecule that has orbitals."""
    return live.bare(active_object(context), context.scene)


def _wavefunction(data: Dataset) -> Wavefunction:
    return cast(Wavefunction, data.frame.wavefunction)


@lru_cache(1)
def _labels(data: Dataset) -> list[str]:
    return atomic_orbital_labels(data.atoms, _wavefunction(data))


def _ticked(settings: Any, data: Dataset) -> set[int]:
    chosen = parse_numbers(settings.atomic_orbitals, len(_labels(data)))
    return set() if chosen is None else set((chosen + 1).tolist())


class _OrbitalOperator(MoleculeOperator):
    bl_options = {"UNDO", "INTERNAL"}

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.listed.frame.wavefunction is not None


class MOLUMEN_OT_tick_atomic_orbital(_OrbitalOperator, Operator):
    """Show or hide this atomic orbital"""

    bl_idname = "molumen.tick_atomic_orbital"
    bl_label = "Tick Atomic Orbital"

    number: IntProperty(
        name="Number", description="Of the basis function, from 1", min=1, default=1
    )

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.field
        ticked = _ticked(settings, molecule.listed) ^ {self.number}
        settings.atomic_orbitals = written_numbers(ticked)


STEPS = (
    ("PREVIOUS", "Previous", "Show the orbital before this one"),
    ("HOMO", "HOMO", "Show the highest occupied orbital"),
    ("LUMO", "LUMO", "Show the lowest unoccupied orbital"),
    ("NEXT", "Next", "Show the orbital after this one"),
)


class MOLUMEN_OT_go_to_orbital(_OrbitalOperator, Operator):
    """Show another orbital of the same spin"""

    bl_idname = "molumen.go_to_orbital"
    bl_label = "Go to Orbital"

    which: EnumProperty(name="Orbital", description="Which orbital to show", items=STEPS)

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return next(text for which, _, text in STEPS if which == properties.which)

    def act(self, molecule: Molecule) -> None:
        settings, data = molecule.settings.field, molecule.listed
        spin = settings.spin.lower() if _wavefunction(data).kind == "unrestricted" else "alpha"
        numbers = [mo.number for mo in data.orbitals if mo.spin == spin]
        if self.which == "NEXT":
            number = min((n for n in numbers if n > settings.orbital), default=None)
        elif self.which == "PREVIOUS":
            number = max((n for n in numbers if n < settings.orbital), default=None)
        else:
            orbital = orbital_named(data, f"{self.which} {spin}")
            number = orbital.number if orbital else None
        if number is None:
            name = self.which.lower() if self.which in ("NEXT", "PREVIOUS") else self.which
            self.report({"INFO"}, f"The file holds no {name} orbital")
        else:
            settings.orbital = number


CLASSES = (
    MOLUMEN_UL_orbitals,
    MOLUMEN_UL_atomic_orbitals,
    MOLUMEN_OT_tick_atomic_orbital,
    MOLUMEN_OT_go_to_orbital,
)

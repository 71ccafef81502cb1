"""Many orbitals on one page, from one camera: a sheet, or an energy-level diagram."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from typing import TYPE_CHECKING, Any

import numpy as np

from ..checks import check_kind
from ..dataset import Dataset
from ..errors import ReadError, UsageError
from ..fields.lookup import wavefunction_of
from ..fields.orbitals import orbital_index
from ..files import PathLike, check_writable, output_path, replacing
from ..look.framing import best_camera
from ..look.layer import Layer
from ..look.overlays.annotations import Labels, Measure, ScaleBar
from ..look.shot import Shot, check_size
from ..look.surfaces.isosurface import Isosurface
from ..look.volumes.volume import Volume
from ..model.units import Bytes, Floats
from ..model.wavefunction import Orbital
from .tiles import Reel, Workers, pictures

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Page

SUFFIXES = (".png", ".pdf", ".svg", ".tif", ".tiff")
FRONTIER = "HOMO-2:LUMO+2"
MOST_ORBITALS = 120
# Text stays text, in SVG and PDF alike, and is never read as a formula.
STYLE: Any = {"font.size": 8, "svg.fonttype": "none", "pdf.fonttype": 42, "text.parse_math": False}
CELL = 1.7  # inches across one picture
LETTERS = 0.06  # of a picture's height, at least: about 6 points
DEGENERATE = 0.02  # eV within which levels stand side by side


@dataclass(frozen=True)
class Portrait:
    orbital: Orbital
    pixels: Bytes

    @property
    def title(self) -> str:
        number = f"MO {self.orbital.name}"
        return (
            f"{self.orbital.label} ({number})".replace("-", "−") if self.orbital.label else number
        )

    @property
    def caption(self) -> str:
        if self.orbital.energy is None:
            return f"occupation {self.orbital.occupation:.3g}"
        return f"{self.orbital.energy:.2f} eV".replace("-", "−")


def choose_orbitals(data: Dataset, names: str | Sequence[str | int] | None = None) -> list[Orbital]:
    """Names, or ranges such as "HOMO-2:LUMO+2", in a list or between commas."""
    check_kind("data", data, Dataset, "a dataset, from molumen.read")
    wavefunction = wavefunction_of(data.frame)
    orbitals = wavefunction.orbitals
    if names is None:
        near = [o for o in orbitals if re.fullmatch(r"(HOMO|LUMO)([-+][12])?( \w+)?", o.label)]
        return near or list(orbitals[:6])
    chosen: list[Orbital] = []
    for part in map(str, names.split(",") if isinstance(names, str) else np.atleast_1d(names)):
        ends = part.split(":")
        rows = [row for end in ends if (row := orbital_index(wavefunction, end)) is not None]
        if len(rows) < len(ends) or len(ends) > 2:
            cure = f"Give names or ranges, such as {FRONTIER}; `molumen info` lists them"
            raise ReadError(data.frame.source, f"It has no orbitals {part.strip()!r}", cure)
        chosen += orbitals[min(rows) : max(rows) + 1]
    if not 0 < len(chosen) <= MOST_ORBITALS:
        raise UsageError(f"A page takes 1 to {MOST_ORBITALS} orbitals, not {len(chosen)}.")
    return chosen


def save_sheet(
    shot: Shot,
    data: Dataset,
    orbitals: Sequence[Orbital],
    path: PathLike,
    *,
    levels: bool = False,
    reframe: bool = True,
    engine: str = "viewport",
    dpi: float = 300,
    workers: Workers | None = None,
) -> None:
    """The shot with each orbital in turn in place of its first isosurface's, or volume's, field."""
    from matplotlib import rc_context

    if (suffix := output_path(path).suffix.lower()) not in SUFFIXES:
        raise UsageError(f"{path}: A sheet must end in {', '.join(SUFFIXES)}.")
    if levels and any(orbital.energy is None for orbital in orbitals):
        cause = "Its orbitals have no energies, so they have no level diagram"
        raise ReadError(data.frame.source, cause, "Make a sheet instead")
    across = round(CELL * dpi * np.ceil(np.sqrt(len(orbitals))))
    check_size((across, across), "At that dpi, the page")
    check_writable(path)
    shots = _shots(shot, data, orbitals, reframe, round(CELL * dpi))
    drawn = pictures(Reel(shots.__getitem__, engine=engine), list(range(len(shots))), workers)
    portraits = [Portrait(*pair) for pair in zip(orbitals, drawn, strict=True)]
    stream = BytesIO()  # Matplotlib's PDF writer hides a full disk behind an error of its own
    with rc_context(STYLE):
        page = _level_diagram(portraits) if levels else _sheet(portraits)
        if data.frame.wavefunction and (method := data.frame.wavefunction.approximate):
            page.suptitle(f"Approximate orbitals ({method})", fontsize=8, style="italic")
        page.savefig(stream, format=suffix[1:], dpi=dpi, bbox_inches="tight")
    with replacing(path) as draft:
        draft.write_bytes(stream.getvalue())


def _shots(
    shot: Shot, data: Dataset, orbitals: Sequence[Orbital], reframe: bool, width: int
) -> list[Shot]:
    shown: Any = next(
        (layer for layer in shot.layers if isinstance(layer, Isosurface | Volume)), None
    )
    others = tuple(_legible(layer) for layer in shot.layers if layer is not shown)
    fields = [data.field(orbital.name) for orbital in orbitals]
    layers = [replace(shown, field=field) if shown else Isosurface(field) for field in fields]
    aspect = 1.3 if reframe else shot.size[0] / shot.size[1]
    camera = best_camera([*others, *layers], aspect) if reframe else shot.camera
    shot = replace(shot, camera=camera, size=(width, round(width / aspect)))
    return [replace(shot, layers=(*others, layer)) for layer in layers]


def _legible(layer: Layer) -> Layer:
    """Letters are a share of their picture's height, which is small here."""
    if isinstance(layer, Labels | Measure | ScaleBar):
        return replace(layer, size=max(layer.size, LETTERS))
    return layer


def _sheet(portraits: Sequence[Portrait]) -> "Page":
    from matplotlib.figure import Figure as Page

    columns = len(portraits) if len(portraits) <= 4 else int(np.ceil(np.sqrt(len(portraits))))
    rows = -(-len(portraits) // columns)
    height, width = portraits[0].pixels.shape[:2]
    page = Page((columns * CELL, rows * (CELL * height / width + 0.4)), layout="constrained")
    for place, portrait in enumerate(portraits, start=1):
        axes = page.add_subplot(rows, columns, place, frameon=False, xticks=[], yticks=[])
        axes.imshow(portrait.pixels, interpolation="none")
        axes.set_xlabel(f"{portrait.title}\n{portrait.caption}", labelpad=1)
    return page


def _level_diagram(portraits: Sequence[Portrait]) -> "Page":
    """Levels to scale in the middle, and their pictures in order on both sides."""
    from matplotlib.figure import Figure as Page

    portraits = sorted(portraits, key=lambda portrait: portrait.orbital.energy or 0)
    energies = np.array([portrait.orbital.energy for portrait in portraits], float)
    beta = np.array([portrait.orbital.spin == "beta" for portrait in portraits])
    both = 0 < beta.sum() < len(beta)
    sides = np.where(beta if both else np.arange(len(beta)) % 2, 1, -1)
    rows = max(np.sum(sides == 1), np.sum(sides == -1), 2)
    height, width = portraits[0].pixels.shape[:2]
    cell = CELL * height / width + 0.35
    page = Page((2 * CELL + 2.4, rows * cell))
    axes = page.add_axes((0, 0, 1, 1), xticks=[], xlim=(-CELL - 1.2, CELL + 1.2))
    pad = 0.12 * max(np.ptp(energies), 1)
    low, high = energies.min() - pad, energies.max() + pad
    per_inch = (high - low) / (rows * cell)
    axes.set_ylabel("Orbital energy (eV)")
    axes.spines[["top", "right", "bottom"]].set_visible(False)

    bars = np.zeros((len(energies), 2))
    spans = [(~beta, (-0.8, -0.1)), (beta, (0.1, 0.8))] if both else [(beta | ~beta, (-0.6, 0.6))]
    for group, span in spans:
        bars[group] = _bars(energies[group], span, crowded=0.15 * per_inch)
    for index, (portrait, side) in enumerate(zip(portraits, sides, strict=True)):
        energy, bar = energies[index], bars[index]
        row, count = np.sum(sides[:index] == side), np.sum(sides == side)
        middle, x = low + (row + 0.5) * (high - low) / count, side * (1.1 + CELL / 2)
        bottom, top = middle + (np.array([0, CELL * height / width]) - cell / 2 + 0.33) * per_inch
        axes.imshow(
            portrait.pixels,
            extent=(x - CELL / 2, x + CELL / 2, bottom, top),
            aspect="auto",
            interpolation="none",
        )
        axes.text(x, bottom, f"{portrait.title}\n{portrait.caption}", ha="center", va="top")
        axes.plot(bar, (energy, energy), color="0.1", linewidth=1.4, solid_capstyle="butt")
        lead = bar[int(side > 0)] + 0.03 * side, 1.1 * side
        axes.plot(lead, (energy, (bottom + top) / 2), color="0.6", linewidth=0.5, linestyle=":")
        axes.text(
            bar.mean(), energy, _electrons(portrait.orbital), ha="center", va="center", size=12
        )
    axes.set(xlim=(-CELL - 1.2, CELL + 1.2), ylim=(low, high))
    return page


def _bars(energies: Floats, span: tuple[float, float], crowded: float) -> Floats:
    """The ends (n, 2) of each level's bar. Levels too close to tell apart share the span."""
    groups = np.cumsum(np.diff(energies, prepend=-np.inf) > max(crowded, DEGENERATE)) - 1
    sizes = np.bincount(groups)[groups]
    places = np.arange(len(energies)) - np.searchsorted(groups, groups)
    shares = (places[:, None] + np.array([0.08, 0.92])) / sizes[:, None]
    return span[0] + shares * (span[1] - span[0])


def _electrons(orbital: Orbital) -> str:
    count = round(orbital.occupation)
    if abs(orbital.occupation - count) > 0.01:
        return ""
    return "↓" * count if orbital.spin == "beta" else "↑↓"[:count]

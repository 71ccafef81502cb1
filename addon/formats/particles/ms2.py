"""ms2's visualisation files, .vim."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ...model.periodic import usable_cell
from ...model.system import Frame, System
from ..format import Format, Probe
from ..passage import Passage
from .rigid import Component, rigid_snapshot
from .snapshot import Snapshot
from .streaming import Layout, TextFrames, marked_by
from .table import WHOLE, real, take_table

_STEPS = 999  # of a coordinate across the box, and of a quaternion's part from 0 to 1
_MARKER = r"\n[ \t]*#[^\n]{1,40}(?i:new[ \t]+frame)"
_MOMENTS = (
    "A .vim states no dipole moments, so each molecule that turns has a unit one on its axis."
)


def _matches(probe: Probe) -> bool:
    return bool(re.match(r"\s*~\s*\d+\s+[A-Za-z]", probe.text))


def _read(path: Path) -> System:
    text = Probe.of(path).text
    components = _components(Passage(path, text, 0, len(text)))
    frames = TextFrames(
        [path], Layout(MS2.name, marked_by(_MARKER), partial(_parse, components, None))
    )
    first = frames.snapshot(0)
    assert first.frame.orientations is not None
    turned = first.labels["type"][first.frame.orientations[:, 0] < 1]
    # ms2 leaves a sphere with no dipole unturned.
    components = [
        replace(each, dipole=each.axis) if len(each.sites) > 1 or k + 1 in turned else each
        for k, each in enumerate(components)
    ]
    parse = partial(_parse, components, len(first.frame.positions))
    frames.layout = replace(frames.layout, parse=parse)
    return frames.system(MS2.name)


def _components(header: Passage) -> list[Component]:
    sites: list[list[np.ndarray]] = []
    for line in header.lines():
        match = re.match(r"\s*~\s*(\d{1,3})\s+([A-Za-z]+(?:126)?)", line.text)
        if not match:
            break
        if not 1 <= int(match[1]) <= len(sites) + 1:
            raise line.error(f"Component {match[1]} is out of order")
        if int(match[1]) > len(sites):
            sites.append([])
        if match[2].upper().startswith(("LJ", "MIE", "TT")):  # the rest are charges, of no size
            values = line.part(line.start + match.end()).floats("a site")
            if len(values) < 4 or np.abs(values).max() > 1e12:
                raise line.error("Expected x, y, z and σ for a site")
            sites[int(match[1]) - 1].append(values[:4])
    if not sites or not all(sites):
        raise header.error("A component has no Lennard-Jones site")
    return [Component(rows[:, :3], rows[:, 3], np.zeros(3)) for rows in map(np.array, sites)]


def _parse(components: list[Component], usual: int | None, passage: Passage) -> Snapshot:
    line = passage.take_line("a frame")
    start, end = line.text.index("#") + 1, line.text.lower().rindex("new")
    side = line.part(line.start + start, line.start + end).number("the box's side")
    count = passage.whole.count("!", passage.start)
    # A frame states no count, but ms2 ends each with a blank line.
    if usual and count < usual and not re.search(r"\n\s*(\n|##)\s*\Z", passage.whole[-200:]):
        raise passage.error_at_end(f"It ends after {count:,} of {usual:,} molecules")
    rows = replace(passage, whole=passage.whole.replace("!", " "))
    kind = real(count)
    columns = {"kind": (WHOLE, 0), "pos": (kind, range(1, 4)), "turn": (kind, range(4, 8))}
    table = take_table(rows, count, columns, "molecules")  # type: ignore[arg-type]
    if np.any((table["kind"] < 1) | (table["kind"] > len(components))):
        raise line.error("A molecule of this frame is of a component that is not defined")
    cell = usable_cell(side * np.eye(3))
    if cell is None:
        raise line.error(f"The box's side cannot be {side}")
    positions = (table["pos"] / _STEPS - 0.5) * side
    frame = Frame(positions, cell, np.full(3, -side / 2), source=str(passage.path))
    snapshot = rigid_snapshot(frame, components, table["kind"] - 1, table["turn"], {})
    polar = any(component.dipole.any() for component in components)
    return replace(snapshot, notes=(_MOMENTS,) * polar)


MS2 = Format("ms2 visualization", (".vim",), _matches, _read)

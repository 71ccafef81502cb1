"""LAMMPS's data files, whose atom style MDAnalysis takes to be `full` or `molecular`."""

import re
from pathlib import Path

import numpy as np

from ... import limits
from ...model.attributes import distinct
from ...model.periodic import usable_cell
from ...model.system import Frame, System
from ...model.units import Floats, Ints
from ..format import Format, Probe
from ..passage import Passage
from .lammps_dump import molecule_indices
from .names import spelled
from .orientation import oriented
from .snapshot import Labels, Snapshot
from .table import WHOLE, WORD, Columns, order_by_id, real, take_table

# What follows an atom's id. A dot is a column that is not needed.
_STYLES = {
    **dict.fromkeys(("atomic", "hybrid", "spin"), "type pos"),
    **dict.fromkeys(("bond", "angle", "molecular"), "resid type pos"),
    **dict.fromkeys(("ellipsoid", "body", "peri"), "type . . pos"),
    **dict.fromkeys(("line", "tri"), "resid type . . pos"),
    "charge": "type charge pos",
    "full": "resid type charge pos",
    "dipole": "type charge pos dipoles",
    "sphere": "type diameter . pos",
}
_SECTION = re.compile(
    r"\n[ \t]*(atoms|masses|bonds|ellipsoids|atom[ \t]+type[ \t]+labels)[ \t]*(#[^\n]*)?(?=\n)",
    re.IGNORECASE,
)
_COUNT = r"^[ \t]*(\d{{1,18}})[ \t]+{}[ \t]*(?:#.*)?$"
_HEADER_BYTES = 1 << 16


def _matches(probe: Probe) -> bool:
    head = probe.text[:8192].lower()
    return bool(re.search(_COUNT.format("atoms"), head, re.M) and re.search(r"xlo\s|avec", head))


def _read(path: Path) -> System:
    file = Passage.of(path)
    sections, styles = dict[str, Passage](), dict[str, str]()
    for match in _SECTION.finditer(file.whole):
        name = " ".join(match[1].lower().split())
        sections[name], styles[name] = file.part(match.end()), (match[2] or "")[1:].lower()
    if "atoms" not in sections:
        raise file.error_at_end("It has no Atoms section")
    count = limits.ATOMS.check(_count(file, "atoms"), path)
    columns, notes = _columns(sections["atoms"], styles["atoms"], count, _count(file, "bonds"))
    table = take_table(sections["atoms"], count, columns)
    order = order_by_id(table["id"])
    labels = {name: column[order] for name, column in table.items()}
    cell, origin = _box(file)
    positions, dipoles = labels.pop("pos"), labels.pop("dipoles", None)
    frame = Frame(positions, cell, origin, dipoles, source=str(path))
    if "resid" in labels:
        labels["resindex"] = molecule_indices(labels["resid"])
    if "diameter" in labels:
        labels["radius"] = labels.pop("diameter") / 2
    if "masses" in sections and count:
        labels |= _masses(sections, labels["type"], _count(file, r"atom\s+types"))

    bonds = quaternions = None
    if listed := _count(file, "bonds"):
        if "bonds" not in sections:
            raise file.error_at_end(f"It promises {listed:,} bonds, but has no Bonds section")
        ends = take_table(sections["bonds"], listed, {"ends": (WHOLE, [2, 3])}, "bonds")["ends"]
        bonds = _indices(labels["id"], ends, sections["bonds"])
    if "ellipsoids" in sections:
        wanted: Columns = {"id": (WHOLE, 0), "turn": ("f8", [4, 5, 6, 7])}
        rows = take_table(sections["ellipsoids"], _count(file, "ellipsoids"), wanted, "ellipsoids")
        quaternions = np.zeros((count, 4))
        quaternions[_indices(labels["id"], rows["id"], sections["ellipsoids"])] = rows["turn"]
    return oriented(Snapshot(frame, labels, bonds, notes=notes), quaternions).system(DATA.name)


def _count(file: Passage, what: str) -> int:
    match = re.search(_COUNT.format(what), file.whole[:_HEADER_BYTES], re.M | re.I | re.A)
    return int(match[1]) if match else 0


def _box(file: Passage) -> tuple[Floats | None, Floats]:
    def row(keyword: str, default: list[float]) -> Floats:
        pattern = rf"\n([^\n#a-cf-z]*?)[ \t]{keyword}\b"
        match = re.search(pattern, file.whole[:_HEADER_BYTES], re.IGNORECASE)
        if not match:
            return np.array(default, float)
        return file.part(*match.span(1)).floats("the box", len(default))

    low, high = np.array([row(f"{axis}lo", [-0.5, 0.5]) for axis in "xyz"]).T
    (x, y, z), (xy, xz, yz) = high - low, row("xy", [0, 0, 0])
    upright = {"avec": [x, 0, 0], "bvec": [xy, y, 0], "cvec": [xz, yz, z]}
    edges = np.array([row(name, edge) for name, edge in upright.items()])
    return usable_cell(edges), row("abc", low.tolist())


def _columns(
    atoms: Passage, comment: str, count: int, bonds: int
) -> tuple[Columns, tuple[str, ...]]:
    rows = atoms.part(atoms.start, min(atoms.end, atoms.start + _HEADER_BYTES)).lines()
    sample = [words for row in rows if (words := row.text.split("#")[0].split())][: min(count, 200)]
    style, notes = next(iter(comment.split()), ""), list[str]()
    if style not in _STYLES:
        style = _guessed_style(sample, bonds > 0)
        if not style:
            raise atoms.error("Its atom style is unknown", "Name it, as in `Atoms # full`")
        notes.append(f"Its atom style is not named, and was taken to be {style}.")
    columns: dict[str, tuple[str, int | list[int]]] = {"id": (WHOLE, 0)}
    at = 1
    for name in _STYLES[style].split():
        if name in ("pos", "dipoles"):
            columns[name] = (real(count), list(range(at, at := at + 3)))
            continue
        is_word = name == "type" and any("".join(row[at : at + 1])[:1] > "9" for row in sample)
        kind = WORD if is_word else WHOLE if name in ("type", "resid") else real(count)
        if name != ".":
            columns[name] = (kind, at)
        at += 1
    return columns, tuple(notes)


def _guessed_style(sample: list[list[str]], bonded: bool) -> str:
    def whole(column: int) -> bool:
        return all("".join(row[column : column + 1]).lstrip("-").isdigit() for row in sample)

    size = len(sample[0]) if sample else 5
    if size > 7 and all(map(whole, range(size - 3, size))):
        size -= 3  # image flags
    third_is_type = whole(2) and all(row[2][0] not in "-0" for row in sample)
    if size == 6:
        return "molecular" if bonded or third_is_type else "charge"
    if size == 7:
        return "full" if bonded or third_is_type else "sphere"
    return {5: "atomic", 9: "dipole"}.get(size, "")


def _masses(sections: dict[str, Passage], types: np.ndarray, count: int) -> Labels:
    """Each atom's mass, and its element where a comment or a type's label spells one."""

    def rows(section: str) -> list[Passage]:
        rest = sections.get(section)
        return [rest.take_line(f"the {section}") for _ in range(count)] if rest else []

    aliases = {row.words()[0]: row.words()[1:2] for row in rows("atom type labels")}
    known = {}
    for row in rows("masses"):
        numbers, _, comment = row.text.partition("#")
        mass = row.part(row.start, row.start + len(numbers)).after_words(1).number("a mass")
        label = numbers.split()[0]
        names = aliases.get(label) or comment.split()[:1] or [""]
        known[label] = known[names[0]] = mass, names[0]
        for number, alias in aliases.items():
            if alias == [label]:
                known[number] = mass, label
    found, codes = distinct(types)
    keys = [key.decode("latin-1") if isinstance(key, bytes) else str(key) for key in found.tolist()]
    if missing := [key for key in keys if key not in known]:
        raise sections["masses"].error(f"Type {missing[0]} has no mass")
    labels = {"mass": np.array([known[key][0] for key in keys])[codes]}
    names = [known[key][1] for key in keys]
    # With its name, a hydrogen is known even where it was made heavier for longer steps.
    if all(spelled(name[:1]) or spelled(name) for name in names):
        labels["name"] = np.array(names)[codes]
    return labels


def _indices(ids: Ints, wanted: Ints, section: Passage) -> Ints:
    found = np.searchsorted(ids, wanted).clip(max=len(ids) - 1)
    if wanted.size and (not len(ids) or np.any(ids[found] != wanted)):
        raise section.error("The section that ends here names an atom that is not there")
    return found.astype(np.int32)


DATA = Format("LAMMPS data", (".data", ".lmp"), _matches, _read)

"""Elements for atoms whose file gives only names, types or masses."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.attributes import combinations, distinct
from ...model.elements import COVALENT_RADII, SYMBOLS
from ...model.retype import GUESSED, NO_ELEMENTS
from ...model.units import Floats, Ints
from .names import BEAD, SITE, element_of, initial_element, spelled

Labels = Mapping[str, NDArray[Any]]

_SITE_RADIUS = 0.4  # Å
_LARGEST_RADIUS = 1e12
_SAMPLE = 4_000  # atoms that are enough to tell how closely all are packed
_BEAD_SPACING = 2.6  # Å; from one atom of a molecule to the next is less
_MOST_MASSES = 500  # more different ones belong to grains, and not to elements


def identified(
    labels: Labels, positions: Floats, bead_radius: float = 0
) -> tuple[Ints, Labels, tuple[str, ...]]:
    """Atomic numbers, the attributes to keep, and notes on what was guessed."""
    attributes = {name: _as_text(values) for name, values in labels.items()}
    found = attributes.pop("number") if "number" in attributes else _guess(attributes, positions)
    numbers = np.maximum(found, 0).astype(np.uint8)
    stated = attributes.pop("element", None) is not None or "number" in labels
    radii = attributes.get("radius", np.zeros(1))
    sized = (radii > 0) & (radii < _LARGEST_RADIUS)  # LAMMPS gives a point particle 0
    if found.min() <= 0 and not sized.all():
        beads = found == BEAD
        radius = bead_radius or _touching_radius(positions[beads])
        guessed = np.where(beads, np.float32(radius), np.float32(_SITE_RADIUS))
        attributes["radius"] = np.where(sized, radii, guessed) if sized.any() else guessed
    if found.min() <= 0 and "type" not in attributes and "name" in attributes:
        attributes["type"] = attributes["name"]
    by_type = not stated and "name" not in attributes and "type" in attributes
    return numbers, attributes, (_mapping_note(attributes["type"], numbers),) if by_type else ()


def _as_text(values: NDArray[Any]) -> NDArray[Any]:
    """Words as strings that are no wider than needed."""
    if values.dtype.kind not in "SO":
        return values
    words, codes = distinct(values.astype(str) if values.dtype == object else values)
    texts = [word.decode("latin-1") if isinstance(word, bytes) else word for word in words.tolist()]
    return np.array([text.strip() for text in texts], str)[codes]


def _guess(attributes: Labels, positions: Floats) -> Ints:
    clues = {k: attributes[k] for k in ("element", "name", "residue", "mass") if k in attributes}
    if "mass" in clues and "name" not in clues and _are_reduced(clues["mass"]):
        del clues["mass"]
    types = attributes.get("type")
    if "name" not in clues and types is not None and types.dtype.kind == "U":
        if "mass" in clues:
            clues["name"] = types
        elif "element" not in clues and all(map(spelled, distinct(types)[0].tolist())):
            clues["element"] = types
    if "residue" in clues and "resindex" in attributes:
        residues = attributes["resindex"]
        clues["alone"] = np.bincount(residues)[residues] == 1
        if not clues.keys() & {"element", "mass"} and _is_coarse(attributes, positions):
            clues = {}

    kinds = combinations(np.zeros(len(positions), int), *clues.values())
    examples = np.empty(kinds.max() + 1, int)
    examples[kinds] = np.arange(len(kinds))
    numbers = [element_of(**{k: v[atom].item() for k, v in clues.items()}) for atom in examples]
    if "name" in clues and not clues.keys() & {"element", "mass"}:
        for kind, atom in enumerate(examples):
            initial = initial_element(clues["name"][atom])
            if initial and numbers[kind] > 10 and _is_crowded(positions, atom, numbers[kind]):
                numbers[kind] = initial
    return np.array(numbers, np.int8)[kinds]


def _is_crowded(positions: Floats, atom: int, number: int) -> bool:
    """Whether a neighbour is too close for this element: a polymer's Ca13 is no calcium."""
    distances = np.linalg.norm(positions[max(atom - 20, 0) : atom + 20] - positions[atom], axis=1)
    return bool(np.any((distances > 0.9) & (distances < COVALENT_RADII[number] + 0.2)))


def _are_reduced(masses: Floats) -> bool:
    """Whether they are a model's 1 and 2 rather than hydrogen's and deuterium's."""
    found = np.unique(masses)
    return len(found) > _MOST_MASSES or bool(found.max() <= 10 and np.all(found % 0.5 == 0))


def _is_coarse(attributes: Labels, positions: Floats) -> bool:
    """Whether the molecules are made of beads, whose names (C1A, NC3) only look like atoms'."""
    inside = np.flatnonzero(np.diff(attributes["resindex"]) == 0)
    inside = inside[:: len(inside) // _SAMPLE + 1]
    steps = np.linalg.norm(positions[inside + 1] - positions[inside], axis=1)
    if not len(inside) or np.percentile(steps, 25) < _BEAD_SPACING:
        return False
    names = np.unique(attributes["name"][np.concatenate([inside, inside + 1])]).tolist()
    return not all(map(spelled, names))


def _touching_radius(points: Floats) -> float:
    """Half the distance at which the closer neighbours sit."""
    from scipy.spatial import KDTree

    if len(points) < 2:
        return 0.5
    if len(points) > _SAMPLE:
        offsets = points - points[len(points) // 2]
        squares = np.einsum("ij,ij->i", offsets, offsets)
        points = points[np.argpartition(squares, _SAMPLE)[:_SAMPLE]]
    nearest = KDTree(points).query(points, 2)[0][:, 1]
    return float(f"{min(np.percentile(nearest, 25) / 2, 2.35):.2g}") or 0.5


def _mapping_note(types: NDArray[Any], numbers: Ints) -> str:
    if numbers.max() == SITE:
        return f"{NO_ELEMENTS}, so its types are drawn as beads until you give them some."
    labels, codes = distinct(types)
    elements = np.zeros(len(labels), int)
    elements[codes] = numbers
    pairs = [
        f"{k} is {SYMBOLS[z] if z else 'a bead'}" for k, z in zip(labels, elements, strict=True)
    ]
    return f"{GUESSED}: type {', '.join(pairs[:8])}{', …' * (len(pairs) > 8)}."

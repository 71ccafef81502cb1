"""MDAnalysis's selection language, on any atoms."""

import re
from typing import Any

import numpy as np

from ..checks import check_kind
from ..errors import UsageError
from .attributes import attribute, categories, distinct
from .bonds import find_bonds
from .mdanalysis import quiet_mdanalysis
from .periodic import is_periodic
from .system import Atoms, Frame
from .units import Bools

# MDAnalysis's keyword → its name for the attribute, ours, and the type of the values
_KEYWORDS: dict[str, tuple[str, str, type]] = {
    "name": ("names", "name", str),
    "type": ("types", "type", str),
    "element": ("elements", "element", str),
    "chainID": ("chainIDs", "chain", str),
    "altloc": ("altLocs", "altloc", str),
    "id": ("ids", "id", int),
    "mass": ("masses", "mass", float),
    "charge": ("charges", "charge", float),
    "radius": ("radii", "radius", float),
    "tempfactor": ("tempfactors", "bfactor", float),
    "occupancy": ("occupancies", "occupancy", float),
}
_LISTED = {"resname": "residue", "chainID": "chain"} | {k: k for k in ("element", "type", "name")}
_ALIASES = {"chain": "chainID", "bfactor": "tempfactor", "altLoc": "altloc"}
_BY_PLACE = {"around", "point", "prop", "sphzone", "sphlayer", "cyzone", "cylayer", "isolayer"}
_BY_PLACE |= {"x", "y", "z"}
_BY_BONDS = {"bonded", "fragment", "fragindex"}
_BY_NAME = {"backbone", "nucleicbackbone", "nucleicbase", "nucleicsugar", "atom"}
_REMEMBERED = 16
_EXAMPLES = 'Write it like "protein", "resid 1:20 and not element H" or "prop z < 10"'


def select(atoms: Atoms, frame: Frame, text: str) -> Bools:
    """Which atoms match. A selection that ignores positions is worked out once for all frames."""
    check_kind("A selection", text, str, 'text such as "protein"')
    words = [_ALIASES.get(word, word) for word in re.findall(r"[()]|[^\s()]+", text)]
    if not words:
        raise UsageError(f"The selection is empty. {_EXAMPLES}.")
    if words == ["all"]:
        return atoms.memo.setdefault("all", np.ones(len(atoms.numbers), bool))
    known = atoms.memo.setdefault("selections", {})
    when = frame if _BY_PLACE.intersection(words) else None
    if text not in known or known[text][0] is not when:
        chosen = _by_list(atoms, frame, words)
        known[text] = when, _evaluate(atoms, frame, words, text) if chosen is None else chosen
        if len(known) > _REMEMBERED:
            del known[next(iter(known))]
    return known[text][1]


def _by_list(atoms: Atoms, frame: Frame, words: list[str]) -> Bools | None:
    """The plainest selections, for which millions of atoms need not wait for a universe."""
    keyword, values = words[0], words[1:]
    if keyword == "index" and values and all(value.isdecimal() for value in values):
        chosen = np.zeros(len(atoms.numbers), bool)
        chosen[[index for index in map(int, values) if index < len(chosen)]] = True
        return chosen
    name = _LISTED.get(keyword)
    if name and values and (name in atoms.attributes or name in ("element", "type")):
        labels, codes = categories(atoms, frame, name)
        if set(values) <= set(labels):
            return np.isin(labels, values)[codes]
    return None


def _evaluate(atoms: Atoms, frame: Frame, words: list[str], text: str) -> Bools:
    with quiet_mdanalysis():
        from MDAnalysis.exceptions import SelectionError

        universe = _universe(atoms, frame, set(re.findall(r"\w+", " ".join(words))))
        try:
            indices = universe.select_atoms(" ".join(words)).ix
        except AttributeError as error:
            cause = f"needs what this file does not state ({_missing(error)})"
            raise UsageError(f"The selection {text!r} {cause}. Try element or index.") from None
        except (SelectionError, ValueError, TypeError, LookupError, ImportError, RuntimeError) as e:
            raise UsageError(f"The selection {text!r} {_fault(e)}. {_EXAMPLES}.") from None
    chosen = np.zeros(len(atoms.numbers), bool)
    chosen[indices] = True
    return chosen


def _missing(error: AttributeError) -> str:
    found = re.search(r"contain (\w+)|attribute '?(\w+)", str(error))
    return (found[1] or found[2]) if found else str(error)


def _fault(error: Exception) -> str:
    message = " ".join(str(error).split()).rstrip(".")
    if "'None'" in message or "NoneType" in message or isinstance(error, IndexError):
        return "ends too soon"
    if found := re.search(r"(?:selection token|end of selection string): '(.*)'", message):
        return f"has the unexpected word {found[1]!r}"
    return f"cannot be understood ({message})"


def _universe(atoms: Atoms, frame: Frame, words: set[str]) -> Any:
    """A universe that is given attributes as they are asked for, since each costs seconds."""
    from MDAnalysis.lib.mdamath import triclinic_box, triclinic_vectors

    if "universe" not in atoms.memo:
        atoms.memo["universe"] = _bare_universe(atoms)
    universe = atoms.memo["universe"]
    for keyword in _KEYWORDS.keys() & (words | ({"name"} if words & _BY_NAME else set())):
        theirs, ours, kind = _KEYWORDS[keyword]
        if ours == "name" and ours not in atoms.attributes:
            ours = "element"
        stated = ours in {*atoms.attributes, *frame.attributes, "element", "type", "mass"}
        if stated and (ours in frame.attributes or not hasattr(universe.atoms[:0], theirs)):
            values: Any = attribute(atoms, frame, ours).astype(kind)
            universe.add_TopologyAttr(theirs, values.astype(object) if kind is str else values)
    if words & _BY_BONDS and not hasattr(universe, "bonds"):
        bonds = find_bonds(atoms, frame) if atoms.bonds is None else atoms.bonds
        universe.add_TopologyAttr("bonds", list(map(tuple, bonds.tolist())))
    if words & _BY_PLACE:
        universe.atoms.positions = frame.positions
        universe.dimensions = None
        if frame.cell is not None and is_periodic(frame):
            # MDAnalysis's boxes are periodic every way, so a closed direction is made long.
            cell = frame.cell * np.where(frame.periodic, 1, 4)[:, None]
            box = triclinic_box(*cell)
            if np.allclose(triclinic_vectors(box), cell, atol=1e-3 * np.abs(cell).max()):
                universe.dimensions = box
    return universe


def _bare_universe(atoms: Atoms) -> Any:
    from MDAnalysis import Universe

    stated, count = atoms.attributes, len(atoms.numbers)
    residues = distinct(stated.get("resindex", np.zeros(count, int)))[1]
    leaders = np.unique(residues, return_index=True)[1]
    segment_names = stated.get("segment", stated.get("chain"))
    names, segments = distinct(
        np.full(len(leaders), "SYSTEM") if segment_names is None else segment_names[leaders]
    )
    universe = Universe.empty(
        count,
        len(leaders),
        len(names),
        atom_resindex=residues,
        residue_segindex=segments,
        trajectory=True,
    )
    universe.add_TopologyAttr("segids", names.astype(str).astype(object))
    if "resid" in stated:
        universe.add_TopologyAttr("resids", stated["resid"][leaders])
        universe.add_TopologyAttr("resnums", stated["resid"][leaders])
    if "residue" in stated:
        universe.add_TopologyAttr("resnames", stated["residue"][leaders].astype(object))
    return universe

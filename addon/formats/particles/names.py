"""The element that a name or a mass stands for, by the habits of force fields."""

import re

import numpy as np

from ...model.elements import MASSES, SYMBOLS, number_of

SITE, BEAD = 0, -1  # both end as number 0, but a site is drawn small

_ORGANIC = {"H": 1, "D": 1, "B": 5, "C": 6, "N": 7, "O": 8, "F": 9, "P": 15, "S": 16, "I": 53}
# A ligand's name that starts so is that element. CA, CD, NA, NE, HG, PB and others name a place.
_UNMISTAKABLE = re.compile("CL|BR|FE|CU|SI|SE|NI|PT|IR|IN|BA|BE|BI")
_IONS = {"SOD": 11, "POT": 19, "CAL": 20, "CLA": 17, "LIT": 3, "RUB": 37, "CES": 55, "BAR": 56}
_IONS |= {"IOD": 53, "FLU": 9, "BRO": 35, "CIO": 11, "IP": 11, "IM": 17}
_SITES = re.compile(
    r"(MW|LP|EP|DUM|DU$|XX?\d*$|M\d*$|M[CN][A-Z]?\d|MCH3|MNH[23]|VS|GH\b|@|(\w+[-_])?BQ).*"
)
_BEADS = re.compile(r"BB|PO4|NC3|GL[012]|ROH|[ST]?W[FN]?")  # Martini's
_WATERS = re.compile(r"SOL|WAT|HOH|H2O|TIP.*|T[345]P.*|SPC.*|OPC.?|SWM.")
_POLYMERS = re.compile(
    r"[NC]?(ALA|AR[GN]|AS[NPH]|CY[SXM2]|GL[NUYH]|HI[SDEP]|HS[DEP]|ILE|LEU|LY[SN]|MET|PHE|PRO|SER"
    r"|THR|TRP|TYR|VAL)[A-Z12]?|[DR]?[ACGTU][35N]?|ADE|CYT|GUA|THY|URA|ACE|NME"
)
_SYMBOL_AND_NUMBER = re.compile(r"([A-Za-z]+)[-_(:]?\d*[-+)]*")
# Deuterium, and carbons that carry their hydrogens' mass
_UNITED = {2.014: 1, 13.019: 6, 14.027: 6, 15.035: 6, 16.043: 6}
_MASSES = np.array([*MASSES[1:97], *_UNITED])
_NUMBERS = [*range(1, 97), *_UNITED.values()]


def spelled(name: str) -> int | None:
    """The element of a name that is only a symbol, and perhaps a count or a charge: Fe2+, C12."""
    match = _SYMBOL_AND_NUMBER.fullmatch(name)
    return number_of(match[1]) if match else None


def is_site(name: str) -> bool:
    return bool(_SITES.fullmatch(name.upper()))


def initial_element(name: str) -> int | None:
    """The light element that a name starts with."""
    return _ORGANIC.get(name.lstrip("0123456789")[:1].upper())


def element_of(
    element: str = "", name: str = "", residue: str = "", alone: bool = False, mass: float = np.nan
) -> int:
    """From whichever clues there are. `alone` is for an atom that is a residue by itself."""
    residue = residue.upper()
    in_polymer = not alone and bool(_POLYMERS.fullmatch(residue) or _WATERS.fullmatch(residue))
    stated = spelled(element)
    # Some programs fill in a protein's elements by the first two letters of its names.
    if stated and not (in_polymer and name and stated not in (*_ORGANIC.values(), 34)):
        return stated
    if is_site(name) or (name.upper() == "OM" and _WATERS.fullmatch(residue)):
        return SITE
    named = _by_name(name, residue, alone, in_polymer)
    if not 0 <= mass < np.inf:
        return SITE if named == BEAD and is_site(element) else named
    if mass < 0.9:  # a massless hydrogen is still one; the rest are Drude particles and lone pairs
        return 1 if name.upper().lstrip("0123456789").startswith("H") else SITE
    for number in (named, *_leading(name)):
        if number > 0 and abs(mass - MASSES[number]) < 0.1:
            return number
    # Mass may have been moved to hydrogens, for longer steps, or taken from them in a united atom.
    if named > 0 and (mass < 4.1 if named == 1 else -9.1 < mass - MASSES[named] < 4.1):
        return named
    return _by_mass(mass)


def _by_name(name: str, residue: str, alone: bool, in_polymer: bool) -> int:
    name = name.lstrip("0123456789")
    upper, (two, one) = name.upper(), _leading(name)
    if _BEADS.fullmatch(upper) and (residue or upper != "W"):
        return BEAD
    if in_polymer:
        return 34 if upper.startswith("SE") else initial_element(name) or BEAD
    if alone:
        if upper in _IONS:
            return _IONS[upper]
        if _POLYMERS.fullmatch(residue) and residue != upper:  # a trace of Cα or of phosphorus
            return initial_element(name) or BEAD
        if spelled(name) and (len(residue) < 3 or residue == "ION" or upper[:2] in residue):
            return spelled(name) or BEAD
        if residue in _IONS or spelled(residue):
            return _IONS.get(residue) or spelled(residue) or BEAD
    proper_case = name[:2] == SYMBOLS[two]
    if two and (proper_case or residue == upper[:2] or upper[0] not in _ORGANIC):
        return two
    if two and _UNMISTAKABLE.match(upper) and (spelled(name) or upper[:2] in ("CL", "BR", "FE")):
        return two
    return initial_element(name) or (one if spelled(name) else 0) or BEAD


def _leading(name: str) -> tuple[int, int]:
    """The elements that a name's first two letters and its first letter spell, or 0."""
    two = number_of(name[:2]) if len(name) > 1 and name[:2].isalpha() else 0
    return two if two and two <= 96 else 0, number_of(name[:1]) or 0


def _by_mass(mass: float) -> int:
    nearest = int(np.abs(_MASSES - mass).argmin())
    is_round_bead = mass > 40 and mass % 9 == 0  # Martini's beads weigh 36, 45, 54 or 72
    close = abs(_MASSES[nearest] - mass) < min(0.11, 0.01 * mass)
    return _NUMBERS[nearest] if close and not is_round_bead else BEAD

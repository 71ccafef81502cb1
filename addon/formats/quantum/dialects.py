"""The readings worth trying on a Molden or Molekel file, the most likely first."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...model.harmonics import contraction_norm
from .conventions import (
    BARE,
    CFOUR,
    ORCA,
    ORCA_SIGNS,
    PSI4,
    PURE_DEGREES,
    STANDARD,
    TURBOMOLE,
    UNNORMALIZED,
    Contraction,
    Convention,
    molden_labels,
)
from .verify import Reading

RENORMALIZED = Convention("Normalised the contractions.")
ORCA_SIGNS_ALONE = Convention("Repaired ORCA's signs of f, g and h functions.", flipped=ORCA_SIGNS)
BARE_AXIAL = replace(BARE, cartesian="axial")


def readings(
    contractions: Sequence[Contraction], pure: Collection[int], width: int, program: str
) -> Iterator[Reading]:
    """`pure` holds the degrees marked as pure, and `width` is the last coefficient's number."""
    layouts: dict[int, Reading] = {}
    counts = Counter(contraction.degree for contraction in contractions)
    for degrees in (pure, *PURE_DEGREES):
        labels = {degree: molden_labels(degree, degree in degrees) for degree in counts}
        size = sum(len(labels[degree]) * count for degree, count in counts.items())
        if size not in layouts:
            shells = [replace(shell, labels=labels[shell.degree]) for shell in contractions]
            note = "Repaired its marks for pure and Cartesian functions." if layouts else ""
            layouts[size] = Reading(shells, note=note)
    # Zeros may be left out, so a basis larger than `width` is possible, only less likely.
    for size in sorted((size for size in layouts if size >= width), key=lambda size: size > width):
        for convention in conventions_for(layouts[size].contractions, program):
            yield replace(layouts[size], convention=convention)


def conventions_for(shells: Sequence[Contraction], program: str) -> list[Convention]:
    """Only those that could make a difference to these shells."""
    misfit = max(
        (abs(contraction_norm(s.degree, s.exponents, s.coefficients) - 1) for s in shells),
        default=0,
    )
    normalized = misfit < 1e-3
    cartesian = any(len(shell.labels) > 2 * shell.degree + 1 for shell in shells)
    high = any(len(shell.labels) == 2 * shell.degree + 1 > 5 for shell in shells)
    # A lone primitive's coefficient is 1, unless it includes the primitive's norm.
    lone = [shell.coefficients[0] for shell in shells if len(shell.exponents) == 1]
    bare = any(abs(abs(coefficient) - 1) > 1e-3 for coefficient in lone)

    usual = [STANDARD if normalized else RENORMALIZED]
    if cartesian:
        usual = [CFOUR, *usual] if program == "CFOUR" else usual
        usual += [TURBOMOLE, PSI4, CFOUR]
    if high:
        usual.append(ORCA_SIGNS_ALONE)
    unusual = [] if normalized else [BARE, ORCA, *[BARE_AXIAL] * cartesian, UNNORMALIZED]
    if program == "ORCA":
        return list(dict.fromkeys([ORCA_SIGNS_ALONE if normalized else ORCA, *usual, *unusual]))
    return list(dict.fromkeys(unusual + usual if bare else usual + unusual))

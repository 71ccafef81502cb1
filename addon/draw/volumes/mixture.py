"""Volumes that share space, each dimmed along the ray by all the others."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

from ...look.shot import CLEAR
from ..device.context import state
from ..device.program import program
from ..device.target import Target
from ..view import View
from .medium import Interval, Medium

KNOTS = ("RGBA16",) * 4
NO_KNOTS = (1.0, 1.0, 1.0, 1.0)


def draw_mixture(media: Sequence[Medium], view: View, interval: Interval, picture: Target) -> None:
    knots = [view.scratch(f"knots {index}", *KNOTS) for index in range(len(media))]
    for medium, own in zip(media, knots, strict=True):
        with own.bound(NO_KNOTS), state():
            medium.march(interval, "KNOTS")

    sums = view.scratch("mixture", "RGBA16F", "R16F")
    for index, medium in enumerate(media):
        others = reduce(partial(_merged, view), knots[:index] + knots[index + 1 :])
        with sums.bound(None if index else CLEAR), state(blend="ADDITIVE_PREMULT"):
            medium.march(interval, "MIXED", **_named("others", others))
    with picture.bound(), state(blend="ALPHA_PREMULT"):
        program("volumes/mixture_over.glsl").draw(
            gathered=sums.color, optical_depth=sums.colors[1], rectangle=view.rectangle()
        )


def _merged(view: View, first: Target, second: Target) -> Target:
    both = view.scratch("merged knots", *KNOTS)
    if both is first:
        both = view.scratch("other merged knots", *KNOTS)
    with both.bound(), state():
        program("volumes/knots_merge.glsl").draw(
            **_named("others", first), **_named("more", second), rectangle=view.rectangle()
        )
    return both


def _named(prefix: str, knots: Target) -> dict[str, Any]:
    return {f"{prefix}{index}": texture for index, texture in enumerate(knots.colors)}

"""Volumes that cover the same pixels, each dimmed along the ray by all the others."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import Any

import numpy as np

from .context import state
from .medium import CLEAR, Interval, Medium
from .painter import Job
from .program import program
from .target import Target
from .view import View

KNOTS = ("RGBA16",) * 4
NO_KNOTS = (1.0, 1.0, 1.0, 1.0)


def overlapping(jobs: Sequence[Job]) -> list[Job]:
    """Those that share pixels with another. The whole picture decides, so that tiles agree."""
    if len(jobs) < 2:
        return []
    wholes = [replace(j.view, region=(0, 0, *j.view.shot.size)).rectangle(j.box) for j in jobs]
    edges = np.reshape(wholes, (-1, 2, 2))
    reaches = (edges[:, None, 0] < edges[:, 1]).all(axis=2)
    meets = (reaches & reaches.T) & ~np.eye(len(jobs), dtype=bool)
    return [job for job, row in zip(jobs, meets, strict=True) if row.any()]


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
        program("mixture_over.glsl").draw(
            gathered=sums.color, optical_depth=sums.colors[1], rectangle=view.rectangle()
        )


def _merged(view: View, first: Target, second: Target) -> Target:
    both = view.scratch("merged knots", *KNOTS)
    if both is first:
        both = view.scratch("other merged knots", *KNOTS)
    with both.bound(), state():
        program("knots_merge.glsl").draw(
            **_named("others", first), **_named("more", second), rectangle=view.rectangle()
        )
    return both


def _named(prefix: str, knots: Target) -> dict[str, Any]:
    return {f"{prefix}{index}": texture for index, texture in enumerate(knots.colors)}

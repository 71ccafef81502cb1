"""Translucent surfaces and volumes, laid over the opaque picture in their true depth order."""

from abc import abstractmethod
from collections.abc import Sequence

from ..look.shot import CLEAR
from ..model.units import Floats
from .device.context import state
from .device.program import program
from .device.target import Target
from .painter import Job, LayerKind, Painter
from .view import View
from .volumes.medium import Interval, Medium
from .volumes.mixture import draw_mixture
from .volumes.stacking import stack

MOST_SHEETS = 12


class MediumPainter(Painter[LayerKind]):
    """A painter of something that fills space."""

    @abstractmethod
    def medium(self, layer: LayerKind, view: View, box: Floats, mixed: bool) -> Medium:
        """One that is `mixed` with others must be drawn in a single slab."""


def is_translucent(job: Job) -> bool:
    return isinstance(job.painter, MediumPainter) or job.painter.sheets(job.layer) > 0


def draw_translucent(jobs: Sequence[Job], view: View, opaque: Target, solid: bool) -> Target:
    """Peel the sheets off from the front, then stack them and what lies between from the back.

    `solid` says that every pixel of `opaque` has an alpha of 1.
    """
    painters = {job: job.painter for job in jobs if isinstance(job.painter, MediumPainter)}
    stacked, together = stack(list(painters))
    media = {
        job: p.medium(job.layer, job.view, job.box, job in together) for job, p in painters.items()
    }
    sheets = _peel(jobs, view)
    picture = view.scratch("blended", "RGBA16F", depth=True)
    if solid and len(sheets) == 1 and sum(medium.slabs for medium in media.values()) == 1:
        picture = picture.onto(opaque.color)  # eight bits are enough for a single blend
    else:
        with picture.bound(), state():
            program("screen/copy.glsl").draw(picture=opaque.color, rectangle=view.rectangle())
    for front, back in reversed(list(zip(sheets, [*sheets[1:], opaque], strict=True))):
        interval = Interval(front.depth, back.depth, opaque.depth)
        for job in stacked:
            media[job].draw_over(interval, picture)
        if together:
            draw_mixture([media[job] for job in together], view, interval, picture)
        if front is not sheets[0]:
            with picture.bound(), state(blend="ALPHA_PREMULT"):
                program("screen/sheet_over.glsl").draw(
                    sheet=front.color,
                    sheet_depth=front.depth,
                    opaque_depth=opaque.depth,
                    rectangle=view.rectangle(),
                )
    return picture


def _peel(jobs: Sequence[Job], view: View) -> list[Target]:
    """The sheets from the front, after an empty one at the near plane."""
    sheets = [nothing_peeled(view)]
    peeled = [job for job in jobs if job.painter.sheets(job.layer)]
    for index in range(min(sum(job.painter.sheets(job.layer) for job in peeled), MOST_SHEETS)):
        sheet = view.scratch(f"sheet {index}", "RGBA8", depth=True)
        with sheet.bound(CLEAR), state(depth_test="LESS"):
            for job in peeled:
                job.painter.draw_sheet(job.layer, job.view, sheets[-1].depth)
        sheets.append(sheet)
    return sheets


def nothing_peeled(view: View) -> Target:
    """A target whose depth lies before everything, for the first sheet to start from."""
    front = view.scratch("nothing peeled", "R8", depth=True)
    with front.bound() as buffer:
        buffer.clear(depth=0.0)
    return front

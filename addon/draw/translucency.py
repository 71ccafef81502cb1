"""Translucent surfaces and volumes, laid over the opaque picture in their true depth order."""

from collections.abc import Sequence

from .context import state
from .painter import Job
from .program import program
from .target import Target
from .view import View

CLEAR = (0.0, 0.0, 0.0, 0.0)
MOST_SHEETS = 12


def is_translucent(job: Job) -> bool:
    return job.painter.sheets(job.layer) > 0


def draw_translucent(jobs: Sequence[Job], view: View, opaque: Target) -> Target:
    """Peel the sheets off from the front, then stack them from the back."""
    count = min(sum(job.painter.sheets(job.layer) for job in jobs), MOST_SHEETS)
    front = view.scratch("nothing peeled", "R8", depth=True)
    with front.bound() as buffer:
        buffer.clear(depth=0.0)
    sheets = []
    for index in range(count):
        sheet = view.scratch(f"sheet {index}", "RGBA8", depth=True)
        with sheet.bound(CLEAR), state(depth_test="LESS"):
            for job in jobs:
                job.painter.draw_sheet(job.layer, job.view, front.depth)
        sheets.append(front := sheet)

    picture = view.scratch("blended", "RGBA16F")
    with picture.bound():
        with state():
            program("copy.glsl").draw(picture=opaque.color, rectangle=view.rectangle())
        with state(blend="ALPHA_PREMULT"):
            for sheet in reversed(sheets):
                program("sheet_over.glsl").draw(
                    sheet=sheet.color,
                    sheet_depth=sheet.depth,
                    opaque_depth=opaque.depth,
                    rectangle=view.rectangle(),
                )
    return picture

"""What the picture scripts share: figures on one sheet, each over its caption."""

import sys
from pathlib import Path

from molumen.look.overlays.lettering import font
from PIL import Image, ImageDraw

PICTURES = Path(__file__).parents[1] / "pictures"
CAPTION = 26  # pixels
COLUMNS = 3


def save(name, panels, quality=90, **options):
    """`panels` maps captions to figures of one size."""
    width, height = next(iter(panels.values())).size
    height += CAPTION
    sheet = Image.new("RGB", (COLUMNS * width, -(-len(panels) // COLUMNS) * height), "white")
    for index, (caption, figure) in enumerate(panels.items()):
        left, top = index % COLUMNS * width, index // COLUMNS * height
        sheet.paste(Image.fromarray(figure.render()), (left, top))
        place = left + width / 2, top + height - CAPTION / 2
        ImageDraw.Draw(sheet).text(place, caption, "#333", font(14), "mm")
    sheet.save(PICTURES / f"{name}.jpg", quality=quality, **options)


def make(*pictures):
    """Call the functions that the command line names, or else all."""
    for picture in pictures:
        if picture.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            picture()

"""Makes the gallery of docs/illustration.md. Name some of its pictures to make only those."""

import sys
from pathlib import Path

import molumen
import numpy as np
from molumen.look.overlays.lettering import font
from PIL import Image, ImageDraw

PICTURES = Path(__file__).parents[1] / "pictures"
SIZE, CAPTION, SAMPLES = (340, 255), 26, 8
ENGINES = {"Viewport": "viewport", "Cycles": "cycles", "EEVEE": "eevee"}
LOOKS = ("journal", "glass", "matte", "cover", "textbook", "grayscale")
caffeine = molumen.read(molumen.example("caffeine"))


def molecule():
    figure = molumen.Figure(SIZE, SAMPLES)
    figure.add_atoms(caffeine)
    return figure


def orbital(look="journal"):
    figure = molecule()
    figure.add_isosurface(caffeine.field("HOMO"), 0.045)
    figure.use_preset(look)
    return figure


def glass():
    return orbital("glass")


def potential():
    figure = molumen.Figure(SIZE, SAMPLES)
    surface = figure.add_isosurface(caffeine.field("density"), 0.002)
    surface.color_field = caffeine.field("esp")
    figure.add_color_bar(surface)
    figure.lighting = molumen.Look(ambient=0.15, shadows=False)
    _, up, back, eye = np.linalg.inv(figure.shot().camera.view)[:3].T
    eye = eye + 5 * back - 1.0 * up  # which leaves room for the bar
    figure.look(eye, eye - back, up)
    return figure


def volume():
    figure = molecule()
    figure.add_volume(caffeine.field("LUMO"))
    figure.use_preset("cover")
    return figure


def shells():
    figure = molecule()
    figure.add_volume(caffeine.field("HOMO"), "nested")
    figure.lighting = molumen.Look(shadows=False)
    return figure


def cut():
    figure = molecule()
    figure.add_slice(caffeine.field("density"))
    figure.use_preset("textbook")
    return figure


def dipoles():
    random, side = np.random.default_rng(3), 24
    points = (
        (np.indices((3, 3, 3)).reshape(3, -1).T + random.uniform(0.35, 0.65, (27, 3))) * side / 3
    )
    axes, types = random.normal(size=points.shape), np.arange(len(points)) % 2
    data = molumen.from_arrays([6] * len(points), points, axes, cell=[side] * 3, type=types)
    figure = molumen.Figure(SIZE, SAMPLES)
    figure.add_dipoles(data, 1.6, (1.5, 1.2), 0.5, 7)
    figure.add_cell(data)
    figure.use_preset("matte")
    return figure


def sheet(name, cells):
    """Three to a row, each over its caption."""
    width, height = SIZE[0], SIZE[1] + CAPTION
    page = Image.new("RGBA", (3 * width, len(cells) // 3 * height), "white")
    for index, (caption, pixels) in enumerate(cells.items()):
        left, top = index % 3 * width, index // 3 * height
        page.alpha_composite(Image.fromarray(pixels), (left, top))
        place = left + width / 2, top + height - CAPTION / 2
        ImageDraw.Draw(page).text(place, caption, "#222222", font(15), "mm")
    page.convert("RGB").save(PICTURES / f"illustration-{name}.jpg", quality=92, subsampling=0)


ROWS = {row.__name__: row for row in (orbital, potential, glass, cut, dipoles, volume, shells)}

for name in sys.argv[1:] or ("looks", *ROWS):
    if name == "looks":
        sheet(name, {look: orbital(look).render() for look in LOOKS})
    else:
        figure = ROWS[name]()
        sheet(name, {title: figure.render(engine) for title, engine in ENGINES.items()})

"""Makes the pictures of docs/fields.md and docs/hybrid.md."""

import sys
from pathlib import Path

import molumen
import numpy as np
from molumen import Plane, Shape
from molumen.look.colors.colormaps import MENU, color_table
from molumen.look.overlays.lettering import font
from molumen.look.presets import read_preset
from PIL import Image, ImageDraw

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
from standins import glass, nanoparticles, nanosphere

PICTURES = Path(__file__).parents[1] / "pictures"
SIZE, CAPTION = (400, 310), 26
water = molumen.read(molumen.example("water"))
caffeine = molumen.read(molumen.example("caffeine"))


def figure_of(data, **options):
    figure = molumen.Figure(SIZE, samples=3, background="white")
    figure.add_atoms(data, **options)
    return figure


def save(name, panels):
    width, height = SIZE[0], SIZE[1] + CAPTION
    sheet = Image.new("RGB", (3 * width, len(panels) // 3 * height), "white")
    for index, (caption, figure) in enumerate(panels.items()):
        left, top = index % 3 * width, index // 3 * height
        sheet.paste(Image.fromarray(figure.render()), (left, top))
        place = left + width / 2, top + height - CAPTION / 2
        ImageDraw.Draw(sheet).text(place, caption, "#333", font(14), "mm")
    sheet.save(PICTURES / f"{name}.jpg", quality=80 if len(panels) > 3 else 90)


def overview():
    painted, density, homo = (figure_of(caffeine, atom_scale=0.6, bond_scale=0.6) for _ in range(3))
    surface = painted.add_isosurface(caffeine.field("density"), color_field=caffeine.field("esp"))
    painted.add_color_bar(surface)
    painted.look((0, -9, 24), (0, -1.2, 0))
    for figure, name in ((density, "density"), (homo, "HOMO")):
        figure.add_color_bar(figure.add_slice(caffeine.field(name)))
        figure.look((0, -0.8, 20), (0, -0.8, 0), ortho=11.5)
    save("fields-overview", {"esp on density": painted, "density": density, "HOMO": homo})


def kinds():
    panels = {name: figure_of(water) for name in ("ao:4", "gradient(density)", "HOMO - HOMO-1")}
    for name, figure in panels.items():
        if name.startswith("gradient"):
            figure.add_slice(water.field(name))
        else:
            figure.add_isosurface(water.field(name), 0.1, opacity=0.7)
    save("fields-kinds", panels)


def maps():
    rows = -(-len(MENU) // 2)
    sheet = Image.new("RGB", (720, 24 * rows), "white")
    for index, name in enumerate(MENU):
        left, top = index // rows * 360, index % rows * 24
        strip = np.tile(np.rint(255 * color_table(name)).astype(np.uint8), (18, 1, 1))
        sheet.paste(Image.fromarray(strip), (left + 90, top + 3))
        ImageDraw.Draw(sheet).text((left + 82, top + 12), name, "#333", font(14), "rm")
    sheet.save(PICTURES / "fields-maps.png", optimize=True)


def looks():
    field = caffeine.field("approximate-density")
    veil, spike, cut = (figure_of(caffeine) for _ in range(3))
    veil.add_volume(field)
    spike.add_volume(field, shapes=[Shape(center=0.5, width=0, opacity=0.4)], lighting="specular")
    shapes = [Shape("uniform", center=0.65, width=0.7, opacity=1, color_map="YlOrRd")]
    cut.add_volume(field, shapes=shapes, density=8, clip=Plane())
    save("hybrid-looks", {"The default": veil, "A spike": spike, "A clip plane": cut})


def standins():
    def scene(data, preset, eye, target=(0, 0, 0), clip=None, fov=30, **options):
        figure = figure_of(data, clip=clip, **options)
        figure.add_volume(data.field(read_preset(preset).field), preset, clip=clip)
        figure.look(eye, target, fov=fov)
        return figure

    carbon, silica, metal = (
        molumen.from_arrays(*make(200_000)) for make in (nanosphere, glass, nanoparticles)
    )
    panels = {
        "pores": scene(carbon, "pores", (80, 60, 340)),
        "crack": scene(silica, "crack", (-70, 130, 480), (-20, 0, 0), bond_scale=0),
        "shells": scene(metal, "shells", (90, 110, 560), (6, 0, 0), Plane(), bond_scale=0),
        "Cut open": scene(carbon, "pores", (0, 10, 110), (-5, 10, 0), Plane((0, 0, 30))),
        "Inside the crack": scene(silica, "crack", (-75, 0, 2), (0, -4, 0), fov=70),
        "Between two particles": scene(
            metal, "shells", (-55, 10, 90), (-63, 0, 0), Plane(), bond_scale=0
        ),
    }
    save("hybrid-standins", panels)


if __name__ == "__main__":
    for make in (overview, kinds, maps, looks, standins):
        if make.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            make()

"""Makes the pictures of docs/fields.md."""

import molumen
import numpy as np
from captioned import PICTURES, make, save
from molumen.look.colors.colormaps import MENU, color_table
from molumen.look.overlays.lettering import font
from PIL import Image, ImageDraw

SIZE = 400, 310
water = molumen.read(molumen.example("water"))
caffeine = molumen.read(molumen.example("caffeine"))


def figure_of(data, **options):
    figure = molumen.Figure(SIZE, samples=3, background="white")
    figure.add_atoms(data, **options)
    return figure


def overview():
    painted, density, homo = (figure_of(caffeine, atom_scale=0.6, bond_scale=0.6) for _ in range(3))
    surface = painted.add_isosurface(caffeine.field("density"), color_field=caffeine.field("esp"))
    painted.add_color_bar(surface)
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


if __name__ == "__main__":
    make(overview, kinds, maps)

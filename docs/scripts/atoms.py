"""Makes the pictures of docs/atoms.md. The protein, adenylate kinase, is from MDAnalysisTests."""

from pathlib import Path

import molumen
import numpy as np
from MDAnalysisTests.datafiles import PDB_small
from molumen import GlyphSizes, Look, Plane, Rule
from molumen.look.overlays.lettering import font
from PIL import Image, ImageDraw

PICTURES = Path(__file__).parents[1] / "pictures"
SIZE, CAPTION = (320, 250), 26
caffeine = molumen.read(molumen.example("caffeine"))
protein = molumen.read(PDB_small)
DOMAINS = (
    Rule("all", "#9cc4e8"),
    Rule("resid 30:59", "#8fd0a8"),
    Rule("resid 122:159", "#f0b060"),
)


def atoms(data, style="ball-and-stick", look=None, **options):
    figure = molumen.Figure(SIZE, background="white")
    figure.add_atoms(data, style, **options)
    figure.lighting = look or Look()
    return figure


def fluid(count, side, **options):
    random = np.random.default_rng(3)
    points, axes = random.uniform(0, side, (count, 3)), random.normal(size=(count, 3))
    types = np.arange(count) % 3
    axes[types == 2] = 0
    data = molumen.from_arrays([6] * count, points, axes, cell=[side] * 3, type=types)
    figure = molumen.Figure(SIZE, background="white")
    figure.add_dipoles(data, 1.6, (1.3, 1.0), 0.4, 6, **options)
    if count > 1:
        figure.add_cell(data)
        figure.look(side * np.array([1.7, 1.3, 3.2]), np.full(3, side / 2))
    return figure


def save(name, panels):
    sheet = Image.new("RGB", (len(panels) * SIZE[0], SIZE[1] + CAPTION), "white")
    for index, (caption, figure) in enumerate(panels.items()):
        sheet.paste(Image.fromarray(figure.render()), (index * SIZE[0], 0))
        place = (index + 0.5) * SIZE[0], SIZE[1] + CAPTION / 2
        ImageDraw.Draw(sheet).text(place, caption, "#333", font(14), anchor="mm")
    sheet.save(PICTURES / f"atoms-{name}.jpg", quality=92, subsampling=0)


shaded = Look(occlusion=0.8)
save(
    "styles",
    {
        "ball-and-stick": atoms(caffeine),
        "cpk": atoms(caffeine, "cpk"),
        "sticks": atoms(caffeine, "sticks"),
        "multiple_bonds=True": atoms(caffeine, multiple_bonds=True),
    },
)
lid = (Rule("resid 122:159", style="sticks"), Rule("element H", hide=True))
toward_eye = atoms(protein).shot().camera.view[2, :3]
cut = Plane(tuple(protein.positions.mean(axis=0)), tuple(toward_eye))
save(
    "colors",
    {
        'color_by="residue"': atoms(protein, "cpk", shaded, color_by="residue"),
        'color_by="resid"': atoms(protein, "cpk", shaded, color_by="resid"),
        "rules": atoms(protein, "cpk", shaded, rules=(*DOMAINS, *lid)),
        "clip": atoms(protein, "cpk", shaded, rules=DOMAINS, clip=cut),
    },
)
save(
    "effects",
    {
        caption: atoms(protein, "cpk", look, rules=DOMAINS)
        for caption, look in {
            "none": Look(),
            "occlusion=1": Look(occlusion=1),
            "depth_cue=1": Look(depth_cue=1),
            "outline=3": Look(outline=3),
        }.items()
    },
)
save(
    "stamps",
    {
        str(name): atoms(caffeine, "cpk", shading="stamp", matcap=name)
        for name in (None, "ceramic_lightbulb", "clay_studio", "pearl")
    },
)
save(
    "dipoles",
    {
        "one glyph": fluid(1, 10),
        "two dipoles and a monopole": fluid(60, 32, types={"2": GlyphSizes(color="#bbbbbb")}),
        "clusters": fluid(300, 75, cluster_distance=6, cluster_size=4),
    },
)

"""Makes the pictures of docs/output.md. That of the wall comes from `dev.py bench wall`."""

import molumen
import numpy as np
from captioned import PICTURES
from molumen.output.images import on_white
from PIL import Image


def compact(name):
    with Image.open(PICTURES / name) as image:
        small = image.convert("RGB").quantize(256, dither=Image.Dither.NONE)
    small.save(PICTURES / name, optimize=True)


caffeine = molumen.read(molumen.example("caffeine"))

figure = molumen.Figure(size=(720, 480), background="white")
atoms = figure.add_atoms(caffeine)
figure.add_labels(atoms, selection="not element H", size=0.036)
figure.add_measure(atoms, (8, 9), size=0.036)
figure.add_measure(atoms, (2, 3, 4), size=0.036)
figure.add_scale_bar(size=0.036)
figure.save(PICTURES / "output-labels.png")

figure = molumen.Figure(dpi=120)
figure.add_atoms(caffeine)
figure.save_sheet(PICTURES / "output-sheet.png", caffeine, "HOMO-2:LUMO")
figure.dpi = 100
figure.save_sheet(PICTURES / "output-levels.png", caffeine, levels=True)

figure = molumen.Figure(size=(300, 260), background="white")
figure.add_atoms(caffeine)
figure.add_isosurface(caffeine.field("LUMO"))
figure.screen = molumen.Stereo("anaglyph")
parts = [figure.render()]
figure.look((0.3, 0.2, 1.9), (0, 0, 0))
for kind, size in (("equirectangular", (520, 260)), ("dome", (260, 260))):
    figure.size, figure.screen, figure.background = size, molumen.Panorama(kind), "#e8edf2"
    parts.append(np.pad(figure.render(), ((0, 0), (10, 0), (0, 0))))
on_white(np.hstack(parts)).save(PICTURES / "output-screens.jpg", quality=90)

for name in ("labels", "sheet", "levels"):
    compact(f"output-{name}.png")

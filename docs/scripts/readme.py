"""Makes the README's picture."""

import sys
from dataclasses import replace
from pathlib import Path

import molumen
import numpy as np
from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
from standins import nanosphere

HEIGHT = 460
caffeine = molumen.read(molumen.example("caffeine"))
orbital, cloud, sphere = (molumen.Figure((width, HEIGHT), 6) for width in (560, 560, 460))

orbital.add_atoms(caffeine, multiple_bonds=True)
orbital.add_isosurface(caffeine.field("HOMO"))

butadiene = molumen.read(molumen.example("butadiene")[2])
cloud.add_atoms(butadiene, atom_scale=0.7, bond_scale=0.7)
cloud.add_volume(butadiene.field("HOMO"), "contours")

numbers, positions = nanosphere(740_000)
carbon = molumen.from_arrays(numbers, positions)
sphere.add_atoms(carbon, "cpk", color_by=np.linalg.norm(positions, axis=1), color_map="ice")
sphere.samples = 3

for figure in (orbital, cloud, sphere):
    figure.use_preset("cover")
sphere.lighting = replace(sphere.lighting, rim=0.0, occlusion=1.0, ambient=0.3)
banner = np.hstack([figure.render() for figure in (orbital, cloud, sphere)])[..., :3]
Image.fromarray(banner).save(Path(__file__).parents[1] / "pictures" / "readme.jpg", quality=84)

"""Makes the pictures of docs/simulations.md, but for the screenshot. Needs LAMMPS as `lmp`."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import molumen
import numpy as np
from molumen.model.periodic import minimum_image
from PIL import Image

PICTURES = Path(__file__).parents[1] / "pictures"

# A supersaturated gas of dipolar and plain Lennard-Jones particles
GAS = """
units lj
atom_style hybrid sphere dipole
lattice sc 0.03
region box block 0 8 0 8 0 8
create_box 2 box
create_atoms 1 box
mass * 1.0
set group all type/fraction 2 0.25 7
set type 1 dipole/random 11 1.5
velocity all create 0.8 5
pair_style lj/cut/dipole/cut 3
pair_coeff * * 1.0 1.0
fix move all nvt/sphere temp 0.62 0.62 0.5 update dipole
run 9000
write_dump all custom gas.dump id type x y z mux muy muz
"""

with TemporaryDirectory() as folder:
    subprocess.run(["lmp", "-screen", "none"], input=GAS, text=True, cwd=folder, check=True)
    gas = molumen.read(Path(folder, "gas.dump"))

figure = molumen.Figure((460, 420), samples=4, background="white")
figure.add_dipoles(gas, cluster_distance=1.5, cluster_size=20, highlight_color=(0.72, 0.36, 0.95))
figure.add_cell(gas)
middle = gas.cell.sum(axis=0) / 2
figure.look(np.add(middle, (31, 22, 70)), np.add(middle, (0, -1.5, 0)))
whole = figure.render()
largest = gas.clusters(1.5).labels == 1
points = gas.positions[largest]
together = minimum_image(points - points[0], gas.frame)
kept = {name: gas.attribute(name)[largest] for name in ("type", "radius")}
figure = molumen.Figure((460, 420), samples=4, background="white")
figure.add_dipoles(
    molumen.from_arrays(gas.numbers[largest], together, gas.dipoles[largest], **kept)
)

sheet = Image.new("RGB", (930, 420), "white")
sheet.paste(Image.fromarray(whole), (0, 0))
sheet.paste(Image.fromarray(figure.render()), (470, 0))
sheet.save(PICTURES / "simulations-clusters.jpg", quality=88, subsampling=0)

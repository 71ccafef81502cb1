"""Makes the pictures of docs/teaching.md, but for the screenshot."""

import sys
from pathlib import Path

import molumen
import numpy as np
from molumen.look.posing import Moment, aim, posed
from PIL import Image
from rdkit import Chem
from rdkit.Chem import AllChem

PICTURES = Path(__file__).parents[1] / "pictures"


def pictures(data, morphs, angles, size=(900, 400), plot=True, preset=None):
    figure = molumen.Figure(size, samples=4, background="white")
    figure.add_atoms(data)
    if preset:
        figure.add_volume(morphs[0].first, preset)
    else:
        figure.add_isosurface(morphs[0].first)
    layers = figure.layers
    figure.look(*aim(layers, morphs, size, plot))
    for angle in angles:
        moment = Moment(morphs, morphs[0].time(angle))
        figure.layers = posed(layers, moment, plot=plot, captions=plot)
        yield figure.render()[..., :3]


def save(name, pixels):
    Image.fromarray(pixels).save(PICTURES / f"teaching-{name}.jpg", quality=90, subsampling=0)


def ethane():
    data = molumen.read(molumen.example("ethane"))
    turns = pictures(data, [data.morph("HOMO")], (0, 180, 360, 720), (225, 190), plot=False)
    save("ethane", np.hstack(list(turns)))


def butadiene():
    data = molumen.read(molumen.example("butadiene"))
    morphs = [data.morph("HOMO"), data.morph("LUMO")]
    save("butadiene", *pictures(data, morphs, [-140], (960, 480)))


def retinal():
    data = molumen.read(molumen.example("retinal"))
    morphs = [data.morph("HOMO"), data.morph("LUMO")]
    save("retinal", *pictures(data, morphs, [-90], (960, 540), preset="naka"))


def huckel():
    molecule = Chem.AddHs(Chem.MolFromSmiles("c1ccccc1-c1ccccc1"))
    AllChem.EmbedMolecule(molecule, randomSeed=1)
    AllChem.MMFFOptimizeMolecule(molecule)
    numbers = [atom.GetAtomicNum() for atom in molecule.GetAtoms()]
    data = molumen.from_arrays(numbers, molecule.GetConformer().GetPositions())
    save("huckel", *pictures(data, [data.morph("LUMO", bond=(5, 6))], [-150], (960, 480)))


if __name__ == "__main__":
    for name in sys.argv[1:] or ("ethane", "butadiene", "retinal", "huckel"):
        globals()[name]()

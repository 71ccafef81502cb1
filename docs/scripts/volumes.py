"""Makes the pictures of docs/volumes.md, but for the screenshot."""

from dataclasses import replace

import captioned
import molumen
import numpy as np
from captioned import PICTURES, make
from molumen import Plane, Shape
from molumen.fields.grid import GridField
from molumen.look.volumes.histogram import histogram, surveyed_slopes
from molumen.look.volumes.transfer_chart import chart_picture
from molumen.look.volumes.transfer_editing import Chart
from molumen.model.grid import Grid, Lattice
from PIL import Image

SIZE = 300, 240
water = molumen.read(molumen.example("water"))
caffeine = molumen.read(molumen.example("caffeine"))
ethane = molumen.read(molumen.example("ethane")[0])
butadiene = molumen.read(molumen.example("butadiene")[0])


def figure_of(data, field, background="white", **options):
    figure = molumen.Figure(SIZE, samples=4, background=background)
    figure.add_volume(data.field(field), **options)
    figure.add_atoms(data, "ball-and-stick", atom_scale=0.6, bond_scale=0.6)
    return figure


def cut_open(figure, data, height):
    """Look at the plane of the first three atoms, with all before it cut away."""
    first, second, third = data.positions[:3]
    normal = np.cross(second - first, third - first)
    middle = data.positions.mean(axis=0)
    figure.layers[0].clip = Plane(tuple(first), tuple(normal))
    figure.look(
        middle + 9 * normal / np.linalg.norm(normal),
        middle,
        np.cross(normal, second - first),
        ortho=height,
    )
    return figure


def save(name, panels):
    captioned.save(f"volumes-{name}", panels, subsampling=0)


def presets():
    names = ("cloud", "shiny", "naka", "edges", "contours", "boundary", "nested", "cores", "mixed")
    save("presets", {name: figure_of(butadiene, "HOMO", preset=name) for name in names})


def fields():
    two = figure_of(butadiene, "HOMO")
    two.add_volume(butadiene.field("LUMO"), colors=("#2ca02c", "#d62728"))
    within = figure_of(
        caffeine, "density", shapes=[Shape(center=0.25, opacity=0.1)], colors=("#999", "#999")
    )
    within.add_isosurface(caffeine.field("HOMO"), 0.04, opacity=0.7)
    panels = {
        "An orbital, untouched": figure_of(caffeine, "HOMO"),
        "glow": figure_of(caffeine, "LUMO", "black", preset="glow"),
        "Electron density": figure_of(caffeine, "density"),
        "Electrostatic potential": figure_of(water, "esp"),
        "Two volumes": two,
        "A surface within a volume": within,
    }
    save("fields", panels)


def shapes():
    field, kinds = (
        ethane.field("HOMO"),
        ("uniform", "gaussian", "right-half", "left-half", "sinusoidal"),
    )
    five = [Shape(kind, 0.4 * k - 0.8, 0.33, 0.9, mirror=False) for k, kind in enumerate(kinds)]
    transfer = molumen.Figure().add_volume(field, shapes=five).transfer()
    counts = histogram(field, surveyed_slopes(field), transfer.values, transfer.gradients)
    chart = chart_picture(Chart((900, 260), scale=1.2), transfer, counts, "HOMO", active=1)
    Image.fromarray(chart).save(PICTURES / "volumes-shapes.png", optimize=True)
    core = Shape("uniform", 0.95, 0.1, 1.0, color="#d62728")
    whole = Shape("gaussian", 0.4, 0.8, 0.5)
    panels = {
        "Gaussian": [whole, core],
        "Its outer half": [replace(whole, kind="left-half", center=0.2, width=0.4), core],
        "Only where it is steep": [replace(whole, gradient=(0.55, 1.0)), core],
    }
    save("halves", {name: figure_of(ethane, "HOMO", shapes=two) for name, two in panels.items()})


def clipping():
    panels = {
        f"{preset}, cut open": cut_open(figure_of(water, name, preset=preset), water, 4.8)
        for preset, name in (("contours", "HOMO-1"), ("nested", "HOMO-2"), ("edges", "density"))
    }
    save("clip", panels)


def atomic_orbitals():
    names = {"O 2s": "ao:2", "and O 2py": "ao:2,5", "and H 1s": "ao:2,5,15"}
    panels = {
        text: figure_of(water, name, preset="contours", range=(0.03, 0.6))
        for text, name in names.items()
    }
    for figure in panels.values():
        cut_open(figure, water, 4.4).layers[0].clip = None
    save("atomic", panels)


def resolution():
    field, spike = ethane.field("HOMO"), [Shape(center=0, width=0, opacity=1)]
    options = {"shapes": spike, "range": (0.05, 1), "lighting": "specular"}
    panels = {}
    for spacing in (0.6, 0.3, None):
        figure = figure_of(ethane, "HOMO", method="exact", **options)
        if spacing:
            lattice = Lattice.covering(field.box(0.01), spacing)
            figure.layers[0].field = GridField(
                Grid("grid", lattice, field.sample(lattice)), "linear"
            )
        panels[f"A {spacing} Å grid, linear" if spacing else "The basis functions"] = figure
    save("resolution", panels)


if __name__ == "__main__":
    make(presets, fields, shapes, clipping, atomic_orbitals, resolution)

"""Makes the pictures of docs/hybrid.md."""

import sys
from pathlib import Path

import molumen
from captioned import make, save
from molumen import Plane, Shape
from molumen.look.presets import read_preset

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
from standins import glass, nanoparticles, nanosphere

SIZE = 400, 310
caffeine = molumen.read(molumen.example("caffeine"))


def figure_of(data, **options):
    figure = molumen.Figure(SIZE, samples=3, background="white")
    figure.add_atoms(data, **options)
    return figure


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
        molumen.from_arrays(*build(200_000)) for build in (nanosphere, glass, nanoparticles)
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
    save("hybrid-standins", panels, quality=80)


if __name__ == "__main__":
    make(looks, standins)

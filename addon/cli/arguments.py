"""The command line's arguments. Nothing heavy is imported, so that `--help` is instant."""

import re
from argparse import ArgumentParser, ArgumentTypeError

from .. import __version__


def parser() -> ArgumentParser:
    top = ArgumentParser("molumen", description="Pictures of what chemists compute.")
    top.add_argument("--version", action="version", version=f"molumen {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, function: str, summary: str) -> ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary)
        added.set_defaults(command=function)
        return added

    demo = command("demo", "pictures:demo", "Render caffeine's HOMO from a bundled calculation.")
    demo.add_argument("-o", "--output", default="demo.png", metavar="OUT.png")

    info = command("info", "facts:info", "Say what a file holds.")
    info.add_argument("file")
    info.add_argument("--trajectory", metavar="FILE", help="frames for a topology")
    info.add_argument("--json", action="store_true", help="print JSON, with every orbital")

    cube = command("cube", "facts:cube", "Write a field as a Gaussian cube file.")
    cube.add_argument("file")
    cube.add_argument("-o", "--output", required=True, metavar="OUT.cube")
    cube.add_argument("--field", default="HOMO", help="HOMO, LUMO+1, 12, density, spin, esp, …")
    cube.add_argument("--spacing", type=_positive, default=0.1, metavar="Å", help="default: 0.1")

    render = command("render", "pictures:render", "Make a picture, a film or a .blend.")
    _add_scene(
        render, "OUT.png|.tif|.jpg|.mp4|.gif|.blend|.glb", "####.png numbers a film's frames"
    )
    render.add_argument(
        "--field", action="append", help="default: HOMO; repeat it for morphs side by side"
    )
    render.add_argument("--color-by", metavar="FIELD", help="paint the surface, with a colour bar")
    render.add_argument("--trajectory", metavar="FILE", help="frames for a topology")
    render.add_argument("--frame", type=int, metavar="N", help="the one frame to show, from 1")
    _add_picture(render)
    _add_film(render)
    _add_screens(render)

    sheet = command("sheet", "pictures:sheet", "Put several orbitals on one page.")
    _add_scene(sheet, "OUT.png|.pdf|.svg", "the page")
    sheet.add_argument("--orbitals", metavar="RANGE", help="default: HOMO-2:LUMO+2")
    sheet.add_argument("--levels", action="store_true", help="as an energy-level diagram")
    return top


def _add_scene(command: ArgumentParser, output: str, about_output: str) -> None:
    add = command.add_argument
    add("files", nargs="+", metavar="FILE")
    add("-o", "--output", required=True, metavar=output, help=about_output)
    add("--level", type=_positive, help="of the surface; default: 0.05 for an orbital")
    add("--opacity", type=float, help="of the surface, from 0 to 1")
    add("--style", choices=("ball-and-stick", "cpk", "sticks", "dipoles", "none"))
    add("--preset", action="append", metavar="NAME", help="bundled, or a TOML file; may repeat")
    add("--huckel", action="store_true", help="approximate orbitals for a plain geometry")
    add("--labels", action="store_true", help="name the atoms")
    add("--engine", choices=("viewport", "cycles", "eevee"), default="viewport")
    add("--samples", type=int, metavar="N", help="rays a pixel; default: 8")
    add("--dpi", type=_positive, help="stored in the file; default: 300 for a size in mm")
    workers = command.add_mutually_exclusive_group()
    workers.add_argument("--scheduler", metavar="ADDRESS", help="draw on this Dask cluster")
    workers.add_argument("--workers", type=int, metavar="N", help="draw in N local processes")


def _add_picture(command: ArgumentParser) -> None:
    add = command.add_argument_group("the picture").add_argument
    add("--size", type=_size, default="1280x720", metavar="WxH", help="in pixels, or as 85x60mm")
    add("--background", metavar="COLOR", help="a name or #rrggbb; default: transparent")
    add("--eye", type=_point, metavar="X,Y,Z", help="in Å; default: the best side")
    add("--target", type=_point, metavar="X,Y,Z", help="default: the middle")
    add("--scale-bar", action="store_true")
    add(
        "--measure",
        type=_atoms,
        action="append",
        metavar="1,2[,3[,4]]",
        help="a distance, angle or dihedral; may repeat",
    )


def _add_film(command: ArgumentParser) -> None:
    add = command.add_argument_group("films").add_argument
    add("--frames", type=int, metavar="N", help="default: 96 a turn, or a trajectory's own")
    add("--fps", type=int, default=24)
    add("--follow", choices=("overlap", "energy"), default="overlap", help="from key to key")
    add("--bond", type=_atoms, metavar="1,2", help="turn this bond, with approximate orbitals")
    add("--no-plot", action="store_true", help="leave out the energies")


def _add_screens(command: ArgumentParser) -> None:
    group = command.add_argument_group("immersive output")
    group.add_argument("--stereo", choices=("side-by-side", "cross-eyed", "anaglyph", "interlaced"))
    surround = group.add_mutually_exclusive_group()
    surround.add_argument("--panorama", choices=("equirectangular", "dome"))
    surround.add_argument("--wall", metavar="NAME", help="cave2, or a TOML file")


def _positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise ArgumentTypeError("must be a number above zero")
    return float(text)


def _size(text: str) -> dict[str, tuple[float, float]]:
    """As `Figure`'s keyword argument."""
    if match := re.fullmatch(r"(\d+)[x×](\d+)", text.lower()):
        return {"size": (int(match[1]), int(match[2]))}
    if match := re.fullmatch(r"(\d+\.?\d*)[x×](\d+\.?\d*)mm", text.lower()):
        return {"size_mm": (float(match[1]), float(match[2]))}
    raise ArgumentTypeError("must be like 1280x720 or 85x60mm")


def _point(text: str) -> list[float]:
    if text.count(",") != 2:
        raise ArgumentTypeError("must be three numbers, like 0,2.5,10")
    return [float(part) for part in text.split(",")]


def _atoms(text: str) -> tuple[int, ...]:
    """People count atoms from 1."""
    if not re.fullmatch(r"[1-9]\d*(,[1-9]\d*)+", text):
        raise ArgumentTypeError("must be atoms' numbers from 1, like 1,2")
    return tuple(int(part) - 1 for part in text.split(","))

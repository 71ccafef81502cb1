"""The command line's arguments. Nothing heavy is imported, so that `--help` is instant."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError
from typing import Any, NoReturn

from .. import __version__

FIELD_HELP = "HOMO, LUMO+1, 12, density, spin, esp, …; default: the HOMO or the file's grid"


class Parser(ArgumentParser):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        # A flag that a later release adds could make an abbreviation ambiguous.
        options["allow_abbrev"] = False
        super().__init__(*arguments, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def parser() -> ArgumentParser:
    top = Parser("molumen", description="Pictures of what chemists compute.")
    top.add_argument("--version", action="version", version=f"molumen {__version__}")
    commands = top.add_subparsers(required=True, title="commands")

    def command(name: str, function: str, summary: str, usage: str) -> ArgumentParser:
        added = commands.add_parser(
            name, help=summary, description=summary, usage=f"molumen {name} {usage}"
        )
        added.set_defaults(command=function)
        return added

    summary = "Render caffeine's HOMO from a bundled calculation."
    add = command("demo", "pictures:demo", summary, "[-o OUT.png]").add_argument
    add("-o", "--output", default="demo.png", metavar="OUT", help="default: demo.png")

    add = command("info", "facts:info", "Say what a file holds.", "FILE... [options]").add_argument
    add("files", nargs="+", metavar="FILE", help="several are frames")
    add("--trajectory", metavar="FILE", help="frames for a topology")
    add("--json", action="store_true", help="print JSON, with every orbital")

    summary = "Write a field as a Gaussian cube file."
    cube = command("cube", "facts:cube", summary, "FILE -o OUT.cube [options]")
    _add_files(cube, "ends in .cube")
    add = cube.add_argument_group("the grid").add_argument
    add("--field", metavar="NAME", help=FIELD_HELP)
    add("--spacing", type=_positive, metavar="Å", help="default: 0.1, or a grid's own points")

    summary = "Make a picture, a film or a .blend."
    render = command("render", "pictures:render", summary, "FILE... -o OUT [options]")
    _add_files(render, ".png, .tif, .jpg, .mp4, .gif, .blend or .glb; name-####.png numbers frames")
    add = _add_scene(render)
    add("--field", action="append", metavar="NAME", help=f"{FIELD_HELP}; none; may repeat")
    add("--color-by", metavar="NAME", help="a field on the surface, or an attribute of the atoms")
    add("--cell", action="store_true", help="draw the periodic box")
    _add_picture(render)
    _add_film(render)
    _add_screens(render)
    _add_drawing(render)

    summary = "Put several orbitals on one page."
    sheet = command("sheet", "pictures:sheet", summary, "FILE -o OUT [options]")
    _add_files(sheet, ".pdf, .svg, .png or .tif")
    add = _add_scene(sheet)
    add("--orbitals", metavar="RANGE", help="default: HOMO-2:LUMO+2")
    add("--levels", action="store_true", help="as an energy-level diagram")
    _add_drawing(sheet)
    return top


def _add_files(command: ArgumentParser, about_output: str) -> None:
    add = command.add_argument
    add("files", nargs="+", metavar="FILE", help="several are frames")
    add("-o", "--output", required=True, metavar="OUT", help=about_output)
    add("--trajectory", metavar="FILE", help="frames for a topology")
    add("--frame", type=int, metavar="N", help="take only this frame, counted from 1")
    add("--huckel", action="store_true", help="approximate orbitals for a plain geometry")
    add("--charge", type=int, metavar="N", help="of the molecule, for approximate orbitals")


def _add_scene(command: ArgumentParser) -> Any:
    """Returns the function that adds a flag to its group."""
    add = command.add_argument_group("what to show").add_argument
    add("--level", type=_positive, help="of the surface; default: 0.05 for an orbital")
    add("--opacity", type=float, help="of the surface, from 0 to 1")
    styles = "ball-and-stick", "cpk", "sticks", "dipoles", "none"
    add("--style", choices=styles, metavar="STYLE", help=f"of the atoms: {', '.join(styles)}")
    add("--select", metavar="TEXT", help='show only these atoms, such as "protein"')
    add("--labels", action="store_true", help="name the atoms")
    add("--preset", action="append", metavar="NAME", help="bundled, or a TOML file; may repeat")
    return add


def _add_drawing(command: ArgumentParser) -> None:
    group = command.add_argument_group("drawing")
    add, engines = group.add_argument, ("viewport", "cycles", "eevee")
    add("--engine", choices=engines, default="viewport", help="default: viewport")
    add("--samples", type=int, metavar="N", help="rays a pixel; default: 8")
    add("--dpi", type=_positive, help="stored in the file; default: 300 for a size in mm")
    add = group.add_mutually_exclusive_group().add_argument
    add("--scheduler", metavar="ADDRESS", help="draw on this Dask cluster")
    add("--workers", type=int, metavar="N", help="draw in N local processes")


def _add_picture(command: ArgumentParser) -> None:
    add = command.add_argument_group("the picture").add_argument
    add("--size", type=_size, default="1280x720", metavar="WxH", help="in pixels, or as 85x60mm")
    add("--background", metavar="COLOR", help="a name or #rrggbb; default: transparent")
    add("--eye", type=_point, metavar="X,Y,Z", help="in Å; default: the best side")
    add("--target", type=_point, metavar="X,Y,Z", help="default: the middle")
    add("--scale-bar", action="store_true", help="true at the scene's middle")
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
    add("--fps", type=_positive, default=24, help="frames a second; default: 24")
    add(
        "--follow",
        choices=("overlap", "energy"),
        default="overlap",
        help="an orbital from key to key; default: overlap",
    )
    add("--bond", type=_atoms, metavar="1,2", help="turn this bond, with approximate orbitals")
    add("--no-plot", action="store_true", help="leave out the energies")


def _add_screens(command: ArgumentParser) -> None:
    group = command.add_argument_group("immersive output")
    group.add_argument(
        "--stereo",
        choices=("side-by-side", "cross-eyed", "anaglyph", "interlaced"),
        help="a picture for each eye",
    )
    surround = group.add_mutually_exclusive_group()
    surround.add_argument(
        "--panorama", choices=("equirectangular", "dome"), help="all around the eye"
    )
    surround.add_argument("--wall", metavar="NAME", help="cave2, or a TOML file")


def _positive(text: str) -> float:
    if not 0 < _number(text) < math.inf:
        raise ArgumentTypeError(f"must be a number above zero, not {text!r}")
    return float(text)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _size(text: str) -> dict[str, tuple[float, float]]:
    """As `Figure`'s keyword argument."""
    if match := re.fullmatch(r"(\d+)[x×](\d+)", text.lower()):
        return {"size": (int(match[1]), int(match[2]))}
    if match := re.fullmatch(r"(\d+\.?\d*)[x×](\d+\.?\d*)mm", text.lower()):
        return {"size_mm": (float(match[1]), float(match[2]))}
    raise ArgumentTypeError("must be like 1280x720 or 85x60mm")


def _point(text: str) -> list[float]:
    point = [_number(part) for part in text.split(",")]
    if len(point) != 3 or not all(map(math.isfinite, point)):
        raise ArgumentTypeError("must be three numbers, like 0,2.5,10")
    return point


def _atoms(text: str) -> tuple[int, ...]:
    """People count atoms from 1."""
    if not re.fullmatch(r"[1-9]\d*(,[1-9]\d*)+", text):
        raise ArgumentTypeError("must be atoms' numbers from 1, like 1,2")
    return tuple(int(part) - 1 for part in text.split(","))

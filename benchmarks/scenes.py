"""Each group runs Molumen and its peers back to back, and gives rows for the tables."""

import os
from functools import partial
from statistics import median

from . import inputs
from .programs import in_window, jmol, ours, peer

LINK = 1100  # MB a second, as on 10-gigabit Ethernet
ROUNDS = 3
COVERAGE = 0.02  # by which the share of the picture that is drawn on may differ


def race(scene, against, theirs, mine, target=None):
    """`target` is the least ratio of their time to ours that we aim for."""
    return {"table": "targets" if target else "awkward", "scene": scene, "against": against,
            "theirs": theirs, "ours": mine, "target": target}  # fmt: skip


def growth(what, size, figures, **seconds):
    times = ", ".join(f"{name} {duration(figures[key])}" for name, key in seconds.items())
    return {"table": "growth", "what": what, "size": size, "times": times, "mb": figures["peak_mb"]}


def duration(seconds):
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def same_picture(mine, *others):
    for other in others:
        if abs(other["covered"] - mine["covered"]) > COVERAGE:
            raise SystemExit(f"{other['program']} drew another scene: {other} against {mine}")


def in_turns(*programs):
    """Each one's figures, as medians of rounds in which they take turns: the machine drifts."""
    rounds = [[program() for program in programs] for _ in range(ROUNDS)]
    return [
        runs[0] | {key: median(run[key] for run in runs) for key in runs[0] if key.endswith("_s")}
        for runs in zip(*rounds, strict=True)
    ]


def orbitals():
    path = inputs.molden("caffeine")
    mine, vtk, java, cloud = in_turns(
        partial(ours, "orbital", path),
        partial(peer, "vtk", "peer_orbital.py", path),
        partial(jmol, path),
        partial(ours, "volume", path),
    )
    same_picture(mine, vtk)
    yield {"table": "machine", "renderer": mine["renderer"], "cores": os.cpu_count()}
    yield race("Another orbital, caffeine", "PySCF + VTK", vtk["switch_s"], mine["switch_s"], 20)
    yield race("Another orbital, caffeine", "Jmol", java["switch_s"], mine["switch_s"], 20)

    path = inputs.molden("reserpine")
    large, theirs = ours("orbital", path), peer("vtk", "peer_orbital.py", path)
    same_picture(large, theirs)
    scene = "Another orbital, reserpine"
    yield race(scene, "PySCF + VTK", theirs["switch_s"], large["switch_s"], 100)
    scene = "Orbiting an exact orbital"
    yield race(scene, "VTK, a finished mesh", vtk["orbit_s"], mine["orbit_s"], 0.5)
    yield race("Orbiting a lit orbital volume", "VTK", vtk["volume_s"], cloud["volume_s"], 10)
    mine, scene = ours("morph"), "A new angle of a morph"
    yield race(scene, "our own switch of orbital", mine["switch_s"], mine["angle_s"], 1 / 1.5)


def fields():
    path, points = inputs.molden("caffeine"), inputs.FOLDER / "surface.npy"
    mine, pyscf = ours("fields", path, points), peer("vtk", "peer_fields.py", path, points)
    if (
        abs(mine["electrons"] - pyscf["electrons"]) > 0.01
        or abs(mine["lowest"] - pyscf["lowest"]) > 5e-4
    ):
        raise SystemExit(f"PySCF computed other fields: {pyscf} against {mine}")
    yield race(
        "Caffeine's density on a 0.1 Å grid", "PySCF", pyscf["density_s"], mine["density_s"], 10
    )
    scene = f"Its potential at {mine['points']:,} points of the surface"
    yield race(scene, "PySCF", pyscf["esp_s"], mine["esp_s"], 10)


def atoms():
    names = {"VTK": "vtk", "PyMOL": "pymol", "OVITO": "ovito"}
    peers = {title: peer(name, "peer_spheres.py", name, 10**6) for title, name in names.items()}
    counts = 10**5, 10**6, 15 * 10**6
    runs = in_turns(*(partial(ours, "spheres", count) for count in counts))
    sizes = dict(zip(counts, runs, strict=True))
    mine = sizes[10**6]
    same_picture(mine, *peers.values())
    for scene, key, target in (
        ("Orbiting 1 million atoms", "frame_s", 40),
        ("Arrays to the first picture, 1 million atoms", "first_s", 1.5),
        ("Playing a trajectory, 1 million atoms", "play_s", 2),
    ):
        # A peer whose playback is not timed is credited with playing as fast as it orbits.
        best, title = min((each.get(key, each["frame_s"]), title) for title, each in peers.items())
        yield race(scene, f"{title}, the fastest of three", best, mine[key], target)
    largest = sizes[15 * 10**6]["frame_s"]
    yield race("Orbiting 15 million atoms", "our own 1 million", mine["frame_s"], largest, 0.5)
    for count, figures in sizes.items():
        yield growth("Atoms", f"{count:,}", figures, first="first_s", orbit="frame_s")


def dipoles():
    mine, vtk = ours("dipoles", 500_000), peer("vtk", "peer_dipoles.py", 500_000)
    same_picture(mine, vtk)
    yield race("Orbiting 500,000 dipoles", "VTK", vtk["frame_s"], mine["frame_s"], 10)


def awkward():
    for title, scene in (
        ("A solvated protein, 37,000 atoms", inputs.protein()),
        ("A thin gas, 100,000 atoms", "gas"),
        ("The camera inside 1 million atoms", "inside"),
        ("A small molecule, 27 atoms", 27),
    ):
        mine, vtk = ours("spheres", scene), peer("vtk", "peer_spheres.py", "vtk", scene)
        same_picture(mine, vtk)
        yield race(f"{title}: orbiting", "VTK", vtk["frame_s"], mine["frame_s"])
    path = inputs.molden("caffeine")
    mine, vtk = ours("orbital", path, 6), peer("vtk", "peer_orbital.py", path, 6)
    same_picture(mine, vtk)
    scene = f"An orbital that fills {mine['covered']:.0%} of the picture"
    yield race(f"{scene}: orbiting", "VTK, a finished mesh", vtk["orbit_s"], mine["orbit_s"])
    yield race(f"{scene}: another orbital", "PySCF + VTK", vtk["switch_s"], mine["switch_s"])


def scaling():
    for carbons in (36, 120, 360):
        mine = ours("orbital", inputs.flake(carbons))
        times = {"open": "read_s", "switch": "switch_s", "orbit": "orbit_s"}
        yield growth("Basis functions", f"{mine['functions']:,}", mine, **times)
    for scale in (0.5, 1, 3):
        mine = ours("orbital", inputs.molden("caffeine"), 1, scale)
        size = f"{1280 * scale:.0f} × {720 * scale:.0f}"
        yield growth("Pixels", size, mine, switch="switch_s", orbit="orbit_s")
    for frames in (20, 2000):
        mine = ours("trajectory", *inputs.trajectory(frames))
        yield growth("Frames on disk", f"{frames:,}", mine, open="read_s", play="frame_s")


def hybrid():
    saved = inputs.FOLDER / "hybrid.npz"
    for scene in ("nanosphere", "glass", "nanoparticles"):
        flight = partial(ours, "molumen", scene, "--method", script="hybrid.py")
        grid, vtk = in_turns(
            partial(flight, "grid", "--export", saved),
            partial(peer, "vtk", "hybrid.py", "vtk", saved),
        )
        modes = {"grid": grid, "exact": flight("exact")}
        for mode, mine in modes.items():
            way = "from a grid" if mode == "grid" else "along the ray"
            title = f"Hybrid, {mine['atoms']:,} atoms, {way}"
            target = 5 if scene == "nanoparticles" or mode == "exact" else 10
            yield race(title, "VTK's volume and spheres", vtk["frame_s"], mine["frame_s"], target)
        yield growth(
            "Hybrid atoms", f"{mine['atoms']:,}", modes["exact"], first="first_s", fly="frame_s"
        )
    saved.unlink()


def wall():
    mine = ours("wall", 5_000_000)
    size = f"{mine['pixels'] / 1e6:.0f} million, the wall of 5 million atoms"
    yield growth("Pixels", size, mine, first="first_s", all="wall_s")
    scene_s = mine["scene_mb"] / LINK
    # The client takes in every panel, so sending is serial while drawing is shared.
    frame_s = max(2 * mine["panel_s"], 72 * max(mine["send_s"], 1360 * 768 * 4e-6 / LINK))
    for what, value in (
        ("Measured: drawing one panel", duration(mine["panel_s"])),
        ("Measured: scheduling and sending one panel, on loopback", duration(mine["send_s"])),
        ("Measured: the scene", f"{mine['scene_mb']:.0f} MB"),
        ("Measured: building it on a worker, once", duration(mine["first_s"])),
        ("Worked out: the scene to 36 workers, once", duration(36 * scene_s)),
        ("Worked out: a wall on 36 workers", duration(frame_s)),
    ):
        yield {"table": "nodes", "what": what, "value": value}


def window():
    figures = in_window("--switches", 0)
    width, height = figures["viewport"]
    for what, value in (
        ("Enabling the add-on", duration(figures["enable_s"])),
        (f"Blender's own frame, empty, {width} × {height}", duration(figures["empty_frame_s"])),
        ("A frame while orbiting caffeine's HOMO", duration(figures["orbit_frame_s"])),
        ("A step of dragging the level", duration(figures["level_step_s"])),
        ("A click in the orbital list, to its first picture", duration(figures["click_s"])),
        ("The same, to the anti-aliased one", duration(figures["click_refined_s"])),
        ("Redraws in 5 idle seconds", str(figures["idle_redraws"])),
    ):
        yield {"table": "window", "what": what, "value": value}


def memory():
    """An hour's worth, at one change of both orbital and frame a second."""
    figures = in_window("--frames", 0, "--switches", 3600)
    step, total = figures["switches"][1], figures["switches"][-1]
    what = f"Memory, every {step} of {total:,} changes of both orbital and frame"
    sizes = ", ".join(f"{size:.0f}" for size in figures["memory_mb"])
    yield {"table": "window", "what": what, "value": f"{sizes} MB"}


GROUPS = {
    group.__name__: group
    for group in (orbitals, fields, atoms, dipoles, hybrid, awkward, scaling, wall, window, memory)
}

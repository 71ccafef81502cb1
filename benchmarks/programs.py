"""Installs each program, and runs one of its scripts in a process of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from scripts import environments

from .inputs import FOLDER

HERE = Path(__file__).parent
PACKAGES = {
    "vtk": ["vtk", "pyscf"],
    "pymol": ["--pre", "pymol-open-source", "PyOpenGL", "glfw"],
    "ovito": ["ovito"],
}
LIBRARIES = {
    "ovito": {
        "OpenGL": "libopengl0",
        "xcb-cursor": "libxcb-cursor0",
        "vulkan_lvp": "mesa-vulkan-drivers",
    }
}
NEED_A_SCREEN = ("pymol", "ovito")
JMOL = Path("/usr/share/java/JmolData.jar")
# These pin OpenBLAS to a slow kernel or one thread, which would be unfair to either side.
UNSET = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS")


def ours(*arguments, script="ours.py"):
    return _figures([sys.executable, HERE / script, *arguments])


def peer(name, script, *arguments):
    return _figures([*launcher(name), HERE / script, *arguments])


def in_window(*arguments):
    return _figures([sys.executable, "-m", "benchmarks.window", *arguments], environments.ROOT)


@cache
def launcher(name):
    environments.install_libraries(LIBRARIES.get(name, {}))
    python = environments.environment(f"peer-{name}", "3.11", [*PACKAGES[name], "pillow"])
    if name not in NEED_A_SCREEN or os.environ.get("DISPLAY") or sys.platform != "linux":
        return [python]
    if not (shutil.which("xvfb-run") and shutil.which("xauth")):
        environments.install_system_packages(["xvfb", "xauth"])
    return ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", python]


def jmol(path):
    if not JMOL.exists():
        environments.install_system_packages(["jmol"])
    script = f'load "{path}"; script "{HERE / "peer_orbital.spt"}"'
    text = _output(
        ["java", "-Djava.awt.headless=true", "-jar", JMOL, "-n", "-o", "-x", "-j", script]
    )
    return {"switch_s": float(re.search(r"^switch_s ([\d.]+)", text, re.M)[1])}


def _figures(command, folder=FOLDER):
    line = next(
        line for line in _output(command, folder).splitlines()[::-1] if line.startswith("{")
    )
    print(f"  {line}", flush=True)
    return json.loads(line)


def _output(command, folder=FOLDER):
    FOLDER.mkdir(parents=True, exist_ok=True)
    environment = {name: value for name, value in os.environ.items() if name not in UNSET}
    done = subprocess.run(
        [str(part) for part in command], capture_output=True, text=True, env=environment, cwd=folder
    )
    if done.returncode and "{" not in done.stdout:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr[-2000:]}")
    return done.stdout

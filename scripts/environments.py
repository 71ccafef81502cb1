"""Finds or installs a Python that has a bpy wheel, the system's libraries, and the packages."""

from __future__ import annotations

import ctypes.util
import hashlib
import os
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLENDERS = {"4.5": "3.11", "5.2": "3.13"}  # each bpy wheel is built for one Python
GL_LIBRARIES = runpy.run_path(str(ROOT / "addon" / "draw" / "debian.py"))["PACKAGES"]


def run(*command: str | Path) -> None:
    if code := subprocess.call([str(part) for part in command], cwd=ROOT):
        sys.exit(code)


def any_blender(extra: str = "") -> Path:
    """The newest Blender whose Python is here already, or else the newest of all."""
    at_hand = [name for name, version in BLENDERS.items() if _find_python(version)]
    return blender(max(at_hand or BLENDERS), extra)


def blender(name: str, extra: str = "") -> Path:
    """The Python of an environment with that Blender as bpy, and this checkout."""
    install_libraries(GL_LIBRARIES)
    recipe = (ROOT / "pyproject.toml").read_text(encoding="utf-8") + str(ROOT)
    checkout = f".[{extra},cluster]" if extra else "."
    return environment(name, BLENDERS[name], [f"bpy=={name}.*", "-e", checkout], recipe)


def environment(name: str, version: str, packages: list[str], recipe: str = "") -> Path:
    """The Python of .venv/`name`. It installs again only when the packages or `recipe` change."""
    folder = ROOT / ".venv" / name
    python = _python_in(folder)
    if not python.exists():
        run(_find_python(version) or _fetch_python(version), "-m", "venv", "--clear", folder)
    digest = hashlib.sha256(repr((packages, recipe)).encode()).hexdigest()
    stamp = folder / f"installed-{digest[:16]}"
    if not stamp.exists():
        print(f"Installing into {folder.relative_to(ROOT)}: {' '.join(packages)}", flush=True)
        os.environ.setdefault("PYTHONWARNINGS", "ignore:Editable installation")
        run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *packages)
        stamp.touch()
    return python


def install_libraries(libraries: dict[str, str]) -> None:
    if sys.platform == "linux":
        missing = [names for name, names in libraries.items() if not ctypes.util.find_library(name)]
        install_system_packages(" ".join(missing).split())


def install_system_packages(packages: list[str]) -> None:
    """With apt where that needs no password; otherwise say what to type."""
    if not packages:
        return
    install = ["apt-get", "install", "-y", "-q", "--no-install-recommends", *packages]
    if not shutil.which("apt-get"):
        sys.exit(
            f"Install your system's equivalents of these Debian packages: {' '.join(packages)}"
        )
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if as_root and not (shutil.which("sudo") and _succeeds(*as_root, "true")):
        sys.exit(f"Some system packages are missing. Run this first:\n  sudo {shlex.join(install)}")
    run(*as_root, "apt-get", "update", "-q")
    run(*as_root, "env", "DEBIAN_FRONTEND=noninteractive", *install)


def _find_python(version: str) -> str | None:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    candidates = [
        [sys.executable],
        [f"python{version}"],
        ["py", f"-{version}"],
        *([str(path)] for path in sorted(pyenv.glob(f"versions/{version}.*/bin/python"))),
        *([str(path)] for path in ROOT.glob(f".venv/pythons/cpython-{version}.*/bin/python3")),
        *([str(path)] for path in ROOT.glob(f".venv/pythons/cpython-{version}.*/python.exe")),
    ]
    probe = "import sys, venv, ensurepip; print('%d.%d' % sys.version_info[:2], sys.executable)"
    for command in candidates:
        if shutil.which(command[0]):
            answer = subprocess.run([*command, "-c", probe], capture_output=True, text=True).stdout
            if answer.startswith(f"{version} "):
                return answer.split(" ", 1)[1].strip()
    return None


def _fetch_python(version: str) -> str:
    """uv can download a Python of any version."""
    print(f"Fetching Python {version}", flush=True)
    folder = ROOT / ".venv" / "uv"
    python, pythons = _python_in(folder), ROOT / ".venv" / "pythons"
    fetched = (
        _succeeds(sys.executable, "-m", "venv", folder)
        and _succeeds(python, "-m", "pip", "install", "uv")
        and _succeeds(python, "-m", "uv", "python", "install", "--no-bin", "-i", pythons, version)
        and _find_python(version)
    )
    if not fetched:
        sys.exit(
            f"bpy needs Python {version} with its venv module, which could not be fetched. Install "
            f"it, for instance with `pyenv install {version}`, and run this again."
        )
    return fetched


def _python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def _succeeds(*command: str | Path) -> bool:
    return subprocess.run([str(part) for part in command], capture_output=True).returncode == 0

"""Builds the extension zips: the package, its manifest, and the wheels for one platform."""

import argparse
import json
import platform
import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from .environments import ROOT, environment, run

WHEELS = ROOT / "build" / "wheels"  # kept, so that the next build downloads nothing
FOLDERS = {"addon": "", "gpu_shaders": "gpu_shaders", "presets": "presets"}


@dataclass(frozen=True)
class Platform:
    triple: str  # for uv, which resolves the versions
    tags: tuple[str, ...]  # for pip, which downloads them


@dataclass(frozen=True)
class Series:
    oldest: str
    too_new: str
    numpys: dict[str, str]  # the oldest NumPy that Blender may bring, by its Python


PLATFORMS = {
    "linux-x64": Platform(
        "x86_64-manylinux_2_28",
        ("manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, 29))),
    ),
    "windows-x64": Platform("x86_64-pc-windows-msvc", ("win_amd64",)),
    "macos-arm64": Platform("aarch64-apple-darwin", ("macosx_13_0_arm64",)),
    "macos-x64": Platform("x86_64-apple-darwin", ("macosx_13_0_x86_64",)),
}
SERIES = {
    "4.5": Series("4.5.0", "5.1.0", {"3.11": "1.26.4"}),
    "5.2": Series("5.1.0", "5.3.0", {"3.13": "2.3.4", "3.14": "2.3.4"}),
}
DISTRIBUTIONS_ONLY = "3.14"  # Linux distributions build Blender on their own Python
DISCONTINUED = {("5.2", "macos-x64")}


def this_platform() -> str:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    name = f"{system}-{'arm64' if platform.machine().lower() in ('arm64', 'aarch64') else 'x64'}"
    if name not in PLATFORMS:
        sys.exit(f"There is no zip for {name}. Choose with --platform: {', '.join(PLATFORMS)}.")
    return name


def build(blender: str, system: str, folder: Path = ROOT / "dist") -> Path:
    series = SERIES[blender]
    pythons = [v for v in series.numpys if v != DISTRIBUTIONS_ONLY or system.startswith("linux")]
    wheels = {wheel.name: wheel for v in pythons for wheel in _wheels(system, v, series.numpys[v])}
    text = manifest(series, system, sorted(wheels))
    path = folder / f"molumen-{tomllib.loads(text)['version']}-blender-{blender}-{system}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".part.zip")
    write_zip(draft, text, list(wheels.values()))
    validate(draft)
    return draft.replace(path)


def manifest(series: Series, system: str, wheels: list[str]) -> str:
    text = (ROOT / "blender_manifest.toml").read_text(encoding="utf-8")
    settings = {
        "blender_version_min": series.oldest,
        "blender_version_max": series.too_new,
        "platforms": [system],
        "wheels": [f"./wheels/{name}" for name in wheels],
    }
    lines = [f"{key} = {json.dumps(value, indent=2)}" for key, value in settings.items()]
    oldest = f'blender_version_min = "{tomllib.loads(text)["blender_version_min"]}"'
    return text.replace(oldest, "\n".join(lines))


def package_files() -> Iterator[tuple[Path, Path]]:
    """Each file, and its place in the extension."""
    for source, target in FOLDERS.items():
        for path in sorted((ROOT / source).rglob("*")):
            place = path.relative_to(ROOT / source)
            if path.is_file() and not any(part.startswith((".", "__pyc")) for part in place.parts):
                yield path, target / place
    yield ROOT / "LICENSE", Path("LICENSE")


def write_zip(path: Path, manifest_text: str, wheels: list[Path]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr("blender_manifest.toml", manifest_text)
        for source, place in package_files():
            archive.write(source, place)
        for wheel in wheels:
            archive.write(wheel, f"wheels/{wheel.name}", zipfile.ZIP_STORED)


def validate(path: Path) -> None:
    """With the script behind `blender --command extension validate`, which bpy carries too."""
    bpy = find_spec("bpy")
    assert bpy and bpy.origin
    tool = next(Path(bpy.origin).parent.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))
    result = subprocess.run(
        [sys.executable, tool, "validate", path], capture_output=True, text=True
    )
    if result.returncode:
        sys.exit(f"Blender refuses {path.name}:\n{result.stdout}{result.stderr}")


def _wheels(system: str, python: str, numpy: str) -> list[Path]:
    pins = _resolve(PLATFORMS[system].triple, python, numpy)
    folder = WHEELS / f"{system}-{python}"
    record = folder / "pins.txt"
    if not record.exists() or record.read_text(encoding="utf-8") != pins:
        for stale in folder.glob("*"):
            stale.unlink()
        tags = [f"--platform={tag}" for tag in PLATFORMS[system].tags]
        options = "--quiet", "--no-deps", "--only-binary=:all:", f"--python-version={python}"
        run(_tools(), "-m", "pip", "download", *options, *tags, "-d", folder, *pins.split())
        record.write_text(pins, encoding="utf-8")
    return sorted(folder.glob("*.whl"))


def _resolve(triple: str, python: str, numpy: str) -> str:
    """Exact versions that suit Blender's own NumPy. pip would judge markers by this machine."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = [need for need in project["dependencies"] if not need.startswith("bpy")]
    options = "--quiet", "--no-header", "--no-annotate", "--only-binary=:all:"
    target = f"--python-platform={triple}", f"--python-version={python}", f"--python={_tools()}"
    result = subprocess.run(
        [_tools(), "-m", "uv", "pip", "compile", "-", *options, *target, "--no-emit-package=numpy"],
        input="\n".join([*needs, f"numpy=={numpy}"]),
        capture_output=True,
        text=True,
    )
    if result.returncode:
        sys.exit(f"No wheels fit Python {python} on {triple}:\n{result.stderr}")
    return "\n".join(line for line in result.stdout.splitlines() if "==" in line)


def _tools() -> Path:
    return environment("packaging", "{}.{}".format(*sys.version_info), ["uv"])


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py package", description=__doc__)
    parser.add_argument("--all", action="store_true", help="every platform, not only this one")
    parser.add_argument("--platform", action="append", choices=PLATFORMS)
    parser.add_argument("--blender", action="append", choices=SERIES)
    options = parser.parse_args()
    for system in PLATFORMS if options.all else options.platform or [this_platform()]:
        for blender in options.blender or SERIES:
            if (blender, system) not in DISCONTINUED:
                path = build(blender, system)
                print(f"{path.relative_to(ROOT)}  {path.stat().st_size / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    main()

"""Small calculations that come with Molumen. docs/scripts/examples.py computes them."""

from importlib.resources import files
from pathlib import Path

from ..errors import UsageError

TITLES = {
    "water": "Water",
    "caffeine": "Caffeine",
    "ethane": "Ethane, a full turn",
    "butadiene": "Butadiene, a full turn",
    "retinal": "Retinal model, trans to cis",
}


def example(name: str) -> Path | list[Path]:
    """What `read` takes to open an example: its file, or the files of its series in order."""
    if name not in TITLES:
        raise UsageError(f"There is no example named {name!r}. Choose from {', '.join(TITLES)}.")
    series = Path(str(files(__package__) / name))
    if series.is_dir():
        return sorted(series.glob("*.molden.gz"))
    return series.with_suffix(".molden.gz")

"""The files that a command names → a dataset."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable

from ..dataset import Dataset, read
from ..errors import UsageError
from ..files import natural_order


def read_files(options: Namespace) -> Dataset:
    files = options.files
    # A shell lists key10 before key2. An order that someone chose is kept.
    if files in (sorted(files), sorted(files, key=lambda name: re.sub(r"[\W_]", "", name.lower()))):
        files = sorted(files, key=natural_order)
    return read(files if len(files) > 1 else files[0], options.trajectory).as_shown()


def dataset_for(options: Namespace) -> Dataset:
    """With the frame and the orbitals that the flags ask for. Its notes are told."""
    data = read_files(options)
    if options.frame is not None:
        if not 1 <= options.frame <= len(data):
            raise UsageError(f"--frame counts from 1 to {len(data)}; it cannot be {options.frame}.")
        data = data[options.frame - 1]
    if options.huckel or getattr(options, "bond", None):
        data = data.huckel(options.charge).as_shown()
    elif options.charge is not None:
        raise UsageError("--charge is for approximate orbitals. Add --huckel, or leave it out.")
    tell(data.notes)
    return data


def main_field(data: Dataset) -> str | None:
    """The name of the field that a file is shown by, if it has any."""
    if orbitals := data.orbitals:
        return "HOMO" if any(orbital.label == "HOMO" for orbital in orbitals) else orbitals[0].name
    return "grid" if data.frame.grids else None


def tell(notes: Iterable[str]) -> None:
    for note in dict.fromkeys(notes):
        print(f"molumen: {note}", file=sys.stderr)

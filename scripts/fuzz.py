"""Fuzzes the readers with atheris: `python scripts/fuzz.py [SAMPLE...] -max_total_time=60`.

Needs `pip install atheris`. It starts from the tests' samples, or from those named, such as
`molden` or `water.gro`. Any error but a ReadError stops it, and its input is saved.
"""

import re
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import atheris

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

with atheris.instrument_imports(["molumen"], enable_loader_override=False):
    import molumen.formats
    from molumen.look.presets import bundled_presets, parse_preset

from support.samples import NAMES, ODD_WORDS, check_any_input, sample


def mutate(data: bytes, most: int, seed: int) -> bytes:
    """Whole words and lines as well as bytes, since the formats are made of them."""
    random = Random(seed)
    if random.random() < 0.3:
        return atheris.Mutate(data, most)
    by_line = random.random() < 0.4
    parts = data.splitlines(keepends=True) or [b""] if by_line else re.split(rb"(\s+)", data)
    place = random.randrange(len(parts))
    span = slice(place, place + (random.choice([0, 1, 1, 5, 999]) if by_line else 1))
    parts[span] = [random.choice([b"", random.choice(parts), random.choice(ODD_WORDS)])]
    return b"".join(parts)[:most]


def main(folder: Path) -> None:
    def read_one(data: bytes) -> None:
        if b"format = " in data:
            with suppress(molumen.ReadError):
                parse_preset(data.decode("latin-1"), "input").apply([])
        else:
            (folder / "input").write_bytes(data)
            check_any_input(folder / "input")

    presets = {name: preset.text.encode() for name, preset in bundled_presets("volume").items()}
    options = [word for word in sys.argv[1:] if word.startswith("-")]
    corpus = folder / "corpus"
    corpus.mkdir()
    for name in [word for word in sys.argv[1:] if word not in options] or [*NAMES, *presets]:
        (corpus / name).write_bytes(presets.get(name) or sample(name))
    warnings.simplefilter("error", RuntimeWarning)
    arguments = [sys.argv[0], "-timeout=20", *options, str(corpus)]
    atheris.Setup(arguments, read_one, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    with TemporaryDirectory(prefix="molumen-fuzz-") as name:
        main(Path(name))

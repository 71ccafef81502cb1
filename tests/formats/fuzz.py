"""Fuzz the readers with atheris: `python tests/formats/fuzz.py -max_total_time=60`.

Needs `pip install atheris`. Any error but a ReadError stops it, and its input is saved.
"""

import re
import sys
import tempfile
import warnings
from pathlib import Path
from random import Random

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))

with atheris.instrument_imports(include=["molumen.formats"], enable_loader_override=False):
    from molumen import ReadError, formats

from support.samples import ODD_WORDS, WRITERS, sample

FOLDER = Path(tempfile.mkdtemp(prefix="molumen-fuzz-"))


def mutate(data, most, seed):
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


def read_one(data):
    path = FOLDER / "input"
    path.write_bytes(data)
    try:
        formats.read(path)
    except ReadError as error:
        assert "\n" not in str(error)


if __name__ == "__main__":
    corpus = FOLDER / "corpus"
    corpus.mkdir()
    for name in WRITERS:
        (corpus / name).write_bytes(sample(name))
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup([*sys.argv, "-timeout=20", str(corpus)], read_one, custom_mutator=mutate)
    atheris.Fuzz()

"""Fuzzes the readers of structures and trajectories that are Molumen's own.

Needs `pip install atheris`. Usage: python scripts/fuzz_particles.py -max_total_time=600
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

with atheris.instrument_imports(include=["molumen"]):
    import molumen.formats  # noqa: F401

from support.simulations import SAMPLES, check_any_input

THROUGH_LIBRARIES = (".pdb", ".mol2", ".cif")


def main() -> None:
    with TemporaryDirectory() as folder:
        corpus, path = Path(folder, "corpus"), Path(folder, "input")
        corpus.mkdir()
        for name, text in SAMPLES.items():
            if not name.endswith(THROUGH_LIBRARIES):
                (corpus / name).write_text(text)

        def try_one(data: bytes) -> None:
            path.write_bytes(data)
            check_any_input(path)

        atheris.Setup([*sys.argv, str(corpus)], try_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()

"""The files that the benchmarks read, made once under build/bench/."""

import gzip
import warnings
from pathlib import Path

import molumen
import numpy as np

FOLDER = Path(__file__).parents[1] / "build" / "bench"


def made(name, make):
    path = FOLDER / name
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"draft-{name}")
        make(draft)
        draft.rename(path)
    return path


def molden(name):
    """Unpacked, since the peers read no gzip."""
    own = Path(__file__).parent / "data" / f"{name}.molden.gz"
    packed = own if own.exists() else molumen.example(name)
    return made(
        f"{name}.molden", lambda path: path.write_bytes(gzip.decompress(packed.read_bytes()))
    )


def protein():
    """Adenylate kinase in water, from MDAnalysis's test files."""
    from MDAnalysisTests.datafiles import GRO

    def make(path):
        data = molumen.read(GRO)
        real = data.numbers > 0
        points = data.positions[real] - data.positions[real].mean(axis=0)
        np.savez(path, numbers=data.numbers[real], points=points.astype(np.float32))

    return made("protein.npz", make)


def trajectory(frames):
    """A topology and an XTC file of that protein, trembling."""
    import MDAnalysis
    from MDAnalysisTests.datafiles import GRO

    def make(path):
        universe, rng = MDAnalysis.Universe(GRO), np.random.default_rng(0)
        rest = universe.atoms.positions
        with (
            MDAnalysis.Writer(str(path), len(rest)) as writer,
            warnings.catch_warnings(action="ignore"),
        ):
            for _ in range(frames):
                universe.atoms.positions = rest + rng.uniform(-0.2, 0.2, rest.shape)
                writer.write(universe.atoms)

    return GRO, made(f"protein-{frames}.xtc", make)


def flake(carbons):
    """A graphene flake in 6-31G*, with every orbital of a Hückel-like model in that basis."""

    def make(path):
        from pyscf import gto
        from pyscf.tools import molden
        from scipy.linalg import eigh

        cells = np.indices((40, 40)).reshape(2, -1).T - 20
        sites = cells @ np.array([[2.46, 0, 0], [1.23, 2.13, 0]])
        sites = np.vstack([sites + np.array([0, 1.42, 0]), sites - np.array([0, 1.42, 0])])
        sites = sites[np.argsort(np.linalg.norm(sites, axis=1), kind="stable")[:carbons]]
        mol = gto.M(atom=[("C", site) for site in sites], basis="6-31g*", verbose=0)
        overlap = mol.intor("int1e_ovlp")
        depths = np.tile([-11.3, -0.79, -0.05, *[-0.42] * 3, *[-0.03] * 3, *[-0.01] * 5], carbons)
        mean = (depths[:, None] + depths) / 2
        energies, orbitals = eigh(mean * (1.2 * overlap - 0.2 * np.eye(len(depths))), overlap)
        with path.open("w") as stream:
            molden.header(mol, stream)
            stream.write("[MO]\n")
            rows = "".join(f"{number:5} %12.8f\n" for number in range(1, mol.nao + 1))
            for number, column in enumerate(orbitals[molden.order_ao_index(mol)].T):
                stream.write(f" Sym= A\n Ene= {energies[number]:.6f}\n Spin= Alpha\n")
                stream.write(f" Occup= {2 * (number < 3 * carbons)}\n{rows % tuple(column)}")

    return made(f"flake-{carbons}.molden", make)

"""Quantum-chemical calculations: atoms with a basis and orbitals."""

from . import molden

FORMATS = [molden.FORMAT]


def from_object(source: object) -> None:
    return None

"""Quantum-chemical calculations: atoms with a basis and orbitals."""

from . import fchk, molden, molekel, mwfn, wfn, wfx

FORMATS = [module.FORMAT for module in (molden, fchk, wfn, wfx, mwfn, molekel)]

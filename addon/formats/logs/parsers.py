"""cclib's parsers, loaded one at a time and made safe.

`import cclib` takes over a second, since it loads every parser, SciPy's spatial package and any
PySCF or pandas that it finds. And its Psi3 parser passes text from the file to `eval`. So a
private copy of just the modules needed is run here, with `import` and `eval` of our own,
and with a NumPy that makes no array larger than the log could fill.
"""

import builtins
import io
import logging
from functools import cache, partial
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from math import prod
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from ... import limits


class _BoundedNumpy:
    """cclib sizes its arrays by the counts that a log states, whatever they are."""

    def __init__(self, most: int) -> None:
        self.most = most

    def __getattr__(self, name: str) -> Any:
        found = getattr(np, name)
        return partial(self._made, found) if name in ("zeros", "ones", "empty", "full") else found

    def _made(self, make: Any, shape: Any, *rest: Any, **options: Any) -> Any:
        if np.prod(shape, dtype=float) > self.most:
            raise MemoryError("more numbers than the log could hold")
        return make(shape, *rest, **options)


def new_parser(name: str, characters: int = 0) -> Any:
    """A parser such as "Gaussian", ready to be fed so many characters through its `extract`."""
    module = _module(f"{name.lower()}parser")
    # It makes room for all orbitals where a log prints only a few.
    bounded = _BoundedNumpy(min(4_000_000 + 20 * characters, limits.COEFFICIENTS.most))
    vars(module).update(numpy=bounded, np=bounded)
    parser = getattr(module, name)(io.StringIO(), loglevel=logging.CRITICAL + 1)
    parser.fupdate = parser.cupdate = 0
    parser.before_parsing()
    return parser


@cache
def _module(name: str) -> ModuleType:
    package = find_spec("cclib")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'cclib'")
    path = Path(package.origin).parent / "parser" / f"{name}.py"
    spec = spec_from_file_location(f"{__name__}.{name}", path)
    assert spec and spec.loader
    module = module_from_spec(spec)
    vars(module)["__builtins__"] = {**vars(builtins), "__import__": _import, "eval": _arithmetic}
    spec.loader.exec_module(module)
    return module


def _import(
    name: str, scope: Any = None, local: Any = None, items: Any = (), level: int = 0
) -> Any:
    if name == "cclib.parser":
        return SimpleNamespace(**{item: _module(item) for item in items})
    if name.startswith("cclib.parser."):
        return _module(name.removeprefix("cclib.parser."))
    if name.startswith("cclib."):  # analysis methods, which parsing never calls
        return SimpleNamespace(**dict.fromkeys(items))
    if name.startswith("scipy.") and not items:  # SciPy loads its parts when they are used
        name = "scipy"
    return __import__(name, scope, local, items, level)


def _arithmetic(expression: str) -> int:
    """A sum of products of whole numbers, which is all that the Psi3 parser needs."""
    return sum(prod(map(int, term.split("*"))) for term in expression.split("+"))

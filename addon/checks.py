"""Checks of arguments and settings. Each raises a `UsageError` that names what it wants."""

from numbers import Integral, Real
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from .errors import UsageError


def check_between(name: str, value: Any, low: float, high: float = np.inf) -> None:
    if not (_is_number(value) and low <= value <= high):
        _refuse(name, f"a number {_span(low, high)}", value)


def check_positive(name: str, value: Any) -> None:
    if not (_is_number(value) and value > 0):
        _refuse(name, "a number above zero", value)


def check_count(name: str, value: Any, low: int, high: float = np.inf) -> None:
    if not (isinstance(value, Integral) and low <= int(value) <= high):
        _refuse(name, f"a whole number {_span(low, high)}", value)


def check_choice(name: str, value: Any, choices: object) -> None:
    """`choices` is a `Literal` of strings."""
    if not (isinstance(value, str) and value in get_args(choices)):
        _refuse(name, f"one of {', '.join(get_args(choices))}", value)


def check_kind(name: str, value: Any, kind: Any, wanted: str) -> None:
    if not isinstance(value, kind):
        _refuse(name, wanted, value)


def as_numbers(name: str, value: Any, *shape: int) -> NDArray[np.float64]:
    """Finite numbers of this shape."""
    try:
        array = np.asarray(value)
    except ValueError:  # rows of different lengths
        array = np.empty(0)
    if array.shape != shape or array.dtype.kind not in "iuf" or not np.isfinite(array).all():
        _refuse(name, f"{' × '.join(map(str, shape))} numbers, all finite", value)
    return array.astype(float, copy=False)


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) < np.inf


def _span(low: float, high: float) -> str:
    return f"from {low:g} to {high:g}" if high < np.inf else f"from {low:g} up"


def _refuse(name: str, wanted: str, value: Any) -> None:
    given = " ".join(repr(value.item() if isinstance(value, np.generic) else value).split())
    shown = given if len(given) <= 60 else f"this {type(value).__name__}"
    raise UsageError(f"{name} must be {wanted}, not {shown}.")

"""Numbers as Fortran prints them: 1.5D-03, 1.5-103 for 1.5E-103, and -1.5-2.5 run together."""

import re
import warnings

import numpy as np

from ..model.units import Floats
from .columns import fixed_columns

LARGEST = 1e50
SHORT = 5000  # characters, under which looking for columns costs more than it saves

_D_AS_E = str.maketrans("Dd", "ee")
_BARE_EXPONENT = re.compile(r"(\.\d+)([-+]\d{3})(?![\d.])")
_RUN_TOGETHER = re.compile(r"(?<=[\d.])(?=[-+])")
_AFTER_EXPONENT = re.compile(r"([eE][-+]\d\d)(?=\d\.)")


def floats(text: str) -> Floats:
    """All the numbers in `text`. Anything else in it, or an absurd number, is a `ValueError`."""
    if not text or text.isspace():
        return np.empty(0)
    try:
        values = _parse(text.translate(_D_AS_E) if "D" in text or "d" in text else text)
    except ValueError:
        text = _BARE_EXPONENT.sub(r"\1e\2", text.translate(_D_AS_E))
        values = _parse(_AFTER_EXPONENT.sub(r"\1 ", _RUN_TOGETHER.sub(" ", text)))
    if not np.all(np.abs(values) < LARGEST):
        raise ValueError("a number is too large")
    return values


def _parse(text: str) -> Floats:
    if len(text) > SHORT and (values := fixed_columns(text)) is not None:
        return values
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # older NumPy only warns where it stops early
        try:
            return np.fromstring(text, sep=" ")
        except DeprecationWarning as warning:
            raise ValueError(str(warning)) from None

"""Numbers as Fortran prints them: 1.5D-03, 1.5-103 for 1.5E-103, and -1.5-2.5 run together."""

import re
import warnings

import numpy as np

from ..model.units import Floats
from .digits import fixed_columns, numbers_at, padded, word_spans

LARGEST = 1e50
SHORT = 5000  # characters, under which reading one number at a time is sooner done
CHUNK = 1 << 19  # characters at a time, which then stay in the processor's cache

# Patterns: a number; one with a point, as a group, after spaces or run into the one before it
REAL = r"[-+]?(?>\d+\.?\d*|\.\d+)(?:[DdEe][-+]?\d+)?"
NEXT_REAL = r"(?:[ \t]+|(?=-))([-+]?\d*\.\d+(?:[DdEe][-+]?\d+)?)"
D_EXPONENT = re.compile(r"[Dd](?<=[\d.].)(?=[-+]\d+(?![\w.])|(?<=\.\d.|\d\d.|\d\..)\d\d?(?!\S))")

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
    if len(text) > CHUNK and 0 < (middle := text.find("\n", len(text) // 2)) < 0.9 * len(text):
        return np.concatenate([_parse(text[:middle]), _parse(text[middle:])])
    if len(text) > SHORT:
        if (values := fixed_columns(text)) is None:
            data = padded(text)
            values = numbers_at(data, *word_spans(data))
        if not np.isnan(values).any():
            return values
    elif text.isspace():  # NumPy would make a number of it
        return np.empty(0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # older NumPy only warns where it stops early
        try:
            return np.fromstring(text, sep=" ")
        except DeprecationWarning as warning:
            raise ValueError(str(warning)) from None

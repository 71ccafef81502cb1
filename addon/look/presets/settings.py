"""Plain data, as TOML gives it, ↔ the attributes of any dataclass, by their annotations."""

import math
from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields, is_dataclass, replace
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ...errors import MolumenError
from ..colors.color import Color, ColorLike, as_color

Key = tuple[str | int, ...]  # the way to a value: ("volume", "shapes", 0, "width")
Options = dict[str, Any]

SCALARS = {bool: "true or false", int: "a whole number", float: "a number", str: "text in quotes"}


class BadSetting(Exception):
    def __init__(self, key: Key, cause: str) -> None:
        super().__init__(key, cause)
        self.key, self.cause = key, cause


def settable(kind: type) -> dict[str, Any]:
    """The annotations of those attributes that plain data can stand for."""
    hints = get_type_hints(kind)
    return {f.name: hints[f.name] for f in fields(kind) if f.init and _is_plain(hints[f.name])}


def options_for(kind: type, table: Any, key: Key) -> Options:
    """Keyword arguments for `kind`, each of the right type."""
    if not isinstance(table, dict):
        raise BadSetting(key, f"must be a table, not {table!r}")
    hints, defaults = settable(kind), {f.name: f.default for f in fields(kind)}
    for name in table.keys() - hints.keys():
        raise BadSetting((*key, name), f"is unknown. {suggestion(name, list(hints))}")
    return {k: _convert(hints[k], value, (*key, k), defaults[k]) for k, value in table.items()}


def build(make: Callable[..., Any], options: Options, key: Key) -> Any:
    """`make(**options)`; if that refuses, blame the option that it names, or the last one."""
    try:
        return make(**options)
    except MolumenError as error:
        words = str(error).lower().replace(",", " ").split()
        named = [word for word in words if word in options] or list(options)[-1:]
        raise BadSetting((*key, *named[:1]), f"is refused: {error}") from error


def plain(instance: Any) -> Options:
    """Those of its settable attributes that differ from their defaults, as plain data."""
    defaults = {f.name: f.default for f in fields(instance)}
    values = {name: getattr(instance, name) for name in settable(type(instance))}
    return {
        name: _plain(value)
        for name, value in values.items()
        if value is not None and _plain(value) != _plain(defaults[name])
    }


def suggestion(word: str, choices: Sequence[str]) -> str:
    close = get_close_matches(word, choices, n=1)
    return f"The nearest is {close[0]}." if close else f"Choose from {', '.join(choices)}."


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return plain(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _is_plain(hint: Any) -> bool:
    origin, members = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return any(_is_plain(member) for member in members if member is not NoneType)
    if origin in (tuple, list, Sequence, dict):
        return all(_is_plain(member) for member in members if member is not ...)
    if isinstance(hint, type) and is_dataclass(hint):
        return len(settable(hint)) == len(fields(hint))
    return hint in SCALARS or origin is Literal


def _convert(hint: Any, value: Any, key: Key, default: Any = MISSING) -> Any:
    origin, members = get_origin(hint), get_args(hint)
    if hint in (ColorLike, ColorLike | None) or (hint == Color and "color" in str(key[-1])):
        return build(lambda: as_color(value), {}, key)
    if origin in (Union, UnionType):
        return _convert_to_any(members, value, key)
    if origin is Literal:
        choices = {str(member).lower(): member for member in members}
        if str(value).lower() not in choices:
            raise BadSetting(key, f"cannot be {value!r}. {suggestion(str(value), list(choices))}")
        return choices[str(value).lower()]
    if origin in (tuple, list, Sequence):
        return _convert_list(members, origin is tuple and ... not in members, value, key)
    if origin is dict:
        if not isinstance(value, dict):
            raise BadSetting(key, f"must be a table, not {value!r}")
        return {name: _convert(members[1], item, (*key, name)) for name, item in value.items()}
    if isinstance(hint, type) and is_dataclass(hint):
        return _convert_table(hint, value, key, default)
    if hint is float and type(value) is int and abs(value) < 1e300:
        return float(value)
    if type(value) is not hint or (hint is float and not math.isfinite(value)):
        raise BadSetting(key, f"must be {SCALARS[hint]}, not {value!r}")
    return value


def _convert_to_any(hints: Sequence[Any], value: Any, key: Key) -> Any:
    refusals = []
    for hint in filter(_is_plain, hints):
        try:
            return _convert(hint, value, key)
        except BadSetting as refusal:
            refusals.append(refusal)
    raise max(refusals, key=lambda refusal: len(refusal.key))


def _convert_list(hints: Sequence[Any], fixed: bool, value: Any, key: Key) -> tuple[Any, ...]:
    if not isinstance(value, list) or (fixed and len(value) != len(hints)):
        raise BadSetting(key, f"must be a list{f' of {len(hints)}' * fixed}, not {value!r}")
    return tuple(_convert(hints[i * fixed], item, (*key, i)) for i, item in enumerate(value))


def _convert_table(kind: type, value: Any, key: Key, default: Any) -> Any:
    options = options_for(kind, value, key)
    if isinstance(default, kind):
        return build(lambda **given: replace(default, **given), options, key)  # type: ignore[type-var]
    for f in fields(kind):
        if f.default is f.default_factory is MISSING and f.name not in options:
            raise BadSetting(key, f"lacks {f.name}")
    return build(kind, options, key)

"""Kinds of property that many features have, and between them and a layer's attributes."""

from typing import Any

from bpy.props import FloatProperty, FloatVectorProperty

from ..look.colors.color import Color


def color_property(name: str, description: str, default: Color) -> Any:
    """A colour in sRGB, as layers take it: pass them `tuple(value)`."""
    return FloatVectorProperty(
        name=name, description=description, default=default, subtype="COLOR_GAMMA", min=0, max=1
    )


def factor_property(
    name: str, description: str, default: float = 0, most: float = 1, soft_most: float = 1
) -> Any:
    return FloatProperty(
        name=name,
        description=description,
        default=default,
        min=0,
        max=most,
        soft_max=soft_most,
        subtype="FACTOR",
    )


def plain_choice(identifier: str) -> Any:
    """From an enum's BALL_AND_STICK to a layer's ball-and-stick."""
    return identifier.lower().replace("_", "-")


def identifier_of(choice: str) -> str:
    return choice.upper().replace("-", "_")


def tidy(value: Any) -> Any:
    """Without the false digits of single precision, which a saved preset would show."""
    if isinstance(value, tuple):
        return tuple(map(tidy, value))
    return float(f"{value:.6g}") if isinstance(value, float) else value

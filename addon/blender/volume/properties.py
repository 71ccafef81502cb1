"""Between Blender's properties and a layer's attributes."""

from typing import Any

from bpy.props import FloatProperty


def share_property(name: str, description: str, default: float = 0.0) -> Any:
    return FloatProperty(
        name=name, description=description, default=default, min=0, max=1, subtype="FACTOR"
    )


def magnitude_property(name: str, description: str, default: float) -> Any:
    return FloatProperty(
        name=name, description=description, default=default, min=0, step=0.1, precision=4
    )


def plain_choice(identifier: str) -> Any:
    return identifier.lower().replace("_", "-")


def identifier_of(choice: str) -> str:
    return choice.upper().replace("-", "_")


def tidy(value: Any) -> Any:
    """Without the false digits of single precision, which a saved preset would show."""
    if isinstance(value, tuple):
        return tuple(map(tidy, value))
    return float(f"{value:.6g}") if isinstance(value, float) else value

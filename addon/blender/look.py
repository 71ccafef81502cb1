from typing import Any

from ..look.lighting import Look


def look_of(scene: Any) -> Look:
    return Look()

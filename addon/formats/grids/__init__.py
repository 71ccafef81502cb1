"""Values on grids."""

from ..format import Format

FORMATS: list[Format] = []

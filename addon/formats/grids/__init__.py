"""Values on grids, with or without atoms."""

from . import cube, mrc, opendx, vasp, xsf

FORMATS = [module.FORMAT for module in (mrc, opendx, xsf, vasp, cube)]

"""The logs of quantum chemistry programs, through cclib."""

from . import log

FORMATS = [log.FORMAT]

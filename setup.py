"""Everything is in pyproject.toml, whose `requires-python` cannot say this in words."""

import sys

from setuptools import setup

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Molumen needs Python 3.11 or 3.13, the two for which Blender's bpy is built.")
setup()

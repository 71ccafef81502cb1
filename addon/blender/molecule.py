"""What features see of one object while its layers are being made."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from bpy.types import Object, Scene

from ..dataset import Dataset
from ..errors import MolumenError
from ..fields.base import Field
from ..look.clip import Plane
from ..look.layer import Layer

LayerKind = TypeVar("LayerKind", bound=Layer)
Value = TypeVar("Value")


class Keeper:
    """Keeps layers and costly values from one redraw to the next, for as long as they are used."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}
        self._used: set[Hashable] = set()

    def layer(self, key: Hashable, kind: type[LayerKind], **attributes: Any) -> LayerKind:
        """The same layer as last time, and so the same GPU data, with these attributes."""
        slot = "layer", key, kind
        self._used.add(slot)
        names, layer = self._kept.get(slot, (None, None))
        if names == attributes.keys():
            for name, value in attributes.items():
                setattr(layer, name, value)
        else:  # an attribute that is no longer given must go back to its default
            layer = kind(**attributes)
            self._kept[slot] = set(attributes), layer
        return layer

    def memo(self, key: Hashable, make: Callable[..., Value], *arguments: Any) -> Value:
        """`make(*arguments)`, made again only when they change. A refusal is remembered too.

        Arguments are compared with ==, and arrays by identity. Pass no Blender data.
        """
        slot = "memo", key
        self._used.add(slot)
        if slot not in self._kept or not _unchanged(self._kept[slot][0], arguments):
            try:
                self._kept[slot] = arguments, make(*arguments)
            except MolumenError as error:
                self._kept[slot] = arguments, error
        value = self._kept[slot][1]
        if isinstance(value, MolumenError):
            raise value.with_traceback(None)
        return value

    def kept(self, key: Hashable, kind: type[LayerKind]) -> LayerKind | None:
        return self._kept.get(("layer", key, kind), (None, None))[1]

    def sweep(self) -> None:
        """Free what nobody asked for since the last sweep."""
        self._kept = {slot: kept for slot, kept in self._kept.items() if slot in self._used}
        self._used = set()


class Molecule:
    """One object at one moment. It refers to Blender's data, so it must not be kept."""

    def __init__(self, obj: Object, scene: Scene, whole: Dataset, keeper: Keeper) -> None:
        self.obj, self.scene = obj, scene  # both evaluated
        self.settings = obj.molumen
        self.whole = whole  # every frame
        self.memo = keeper.memo
        self.keeper = keeper

        # A feature's `show` may replace any of these.
        self.step = min(self.settings.step, len(whole)) - 1
        self._data: Dataset | None = None
        self.make_field: Callable[[], Field | None] = lambda: None
        self.field_name = ""  # what the panel has chosen, as `Dataset.field` takes it
        self.clip: Plane | None = None
        # Further attributes for other features' layers, by key: options["atoms"]["colors"] = …
        self.options: defaultdict[Hashable, dict[str, Any]] = defaultdict(dict)

    @property
    def listed(self) -> Dataset:
        """A dataset whose `frame` is that of `step`: the panel lists its orbitals and grids."""
        if self.step == self.whole.described:  # a trajectory need not be read again for it
            return self.whole
        return self.memo("step", Dataset.__getitem__, self.whole, self.step)

    @property
    def follows_step(self) -> bool:
        """False where a feature picks the frame, as the timeline or a morph does."""
        return self._data is None

    @property
    def data(self) -> Dataset:
        """The one frame that is shown: that of `step`, unless a feature has set another."""
        if self._data is not None:
            return self._data
        if len(self.whole) == 1:
            return self.whole
        return self.memo("step", Dataset.__getitem__, self.whole, self.step)

    @data.setter
    def data(self, data: Dataset) -> None:
        self._data = data

    @property
    def field(self) -> Field | None:
        """What the surface, the volume and the slice show. It is made only if one of them asks."""
        return self.make_field()

    @field.setter
    def field(self, field: Field | None) -> None:
        self.make_field = lambda: field

    def layer(self, key: Hashable, kind: type[LayerKind], **attributes: Any) -> LayerKind:
        """As `Keeper.layer`, placed where the object is."""
        placed = {"transform": np.array(self.obj.matrix_world, float)}
        return self.keeper.layer(key, kind, **placed | attributes | self.options[key])

    def shown(self, key: Hashable, kind: type[LayerKind]) -> LayerKind | None:
        """The layer as it was last drawn, for a panel to describe."""
        return self.keeper.kept(key, kind)


def _unchanged(old: Any, new: Any) -> bool:
    if old is new:
        return True
    if isinstance(old, tuple) and isinstance(new, tuple):
        return len(old) == len(new) and all(map(_unchanged, old, new))
    return not isinstance(old, np.ndarray) and not isinstance(new, np.ndarray) and old == new

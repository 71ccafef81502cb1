"""What features see of one object while its layers are being made."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from bpy.types import Object, Scene

from ..dataset import Dataset
from ..fields.base import Field
from ..look.clip import Plane
from ..look.layer import Layer
from .tasks import Outcome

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

    def memo(
        self, key: Hashable, make: Callable[..., Value], *arguments: Any, wait: bool = True
    ) -> Value:
        """`make(*arguments)`, made again only when they change. Pass no Blender data."""
        slot = "memo", key
        self._used.add(slot)
        if slot not in self._kept:
            self._kept[slot] = Outcome()
        return self._kept[slot].of(make, arguments, wait)

    def kept(self, key: Hashable, kind: type[LayerKind]) -> LayerKind | None:
        return self._kept.get(("layer", key, kind), (None, None))[1]

    def sweep(self) -> None:
        """Free what nobody asked for since the last sweep."""
        for slot in self._kept.keys() - self._used:
            if isinstance(kept := self._kept.pop(slot), Outcome):
                kept.forget()
        self._used = set()


class Molecule:
    """One object at one moment. It refers to Blender's data, so it must not be kept."""

    def __init__(self, obj: Object, scene: Scene, whole: Dataset, keeper: Keeper) -> None:
        self.obj, self.scene = obj, scene  # both evaluated
        self.settings = obj.molumen
        self.whole = whole  # every frame
        self.keeper = keeper
        self.wait = True  # for slow work; otherwise `memo` may raise `Unfinished`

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

    def memo(self, key: Hashable, make: Callable[..., Value], *arguments: Any) -> Value:
        return self.keeper.memo(key, make, *arguments, wait=self.wait)

    def layer(self, key: Hashable, kind: type[LayerKind], **attributes: Any) -> LayerKind:
        """As `Keeper.layer`, placed where the object is."""
        placed = {"transform": np.array(self.obj.matrix_world, float)}
        return self.keeper.layer(key, kind, **placed | attributes | self.options[key])

    def shown(self, key: Hashable, kind: type[LayerKind]) -> LayerKind | None:
        """The layer as it was last drawn, for a panel to describe."""
        return self.keeper.kept(key, kind)

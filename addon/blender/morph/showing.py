"""An object's morph settings → what its layers show."""

from math import degrees
from weakref import WeakKeyDictionary

from bpy.types import Object

from ...dataset import Dataset
from ...fields.morph import Morph, Twist
from ...fields.morph.matching import Follow
from ...fields.morph.rotors import Bond
from ...look.layer import Layer
from ...look.overlays.energy_plot import EnergyPlot
from ...look.posing import Moment, posed
from ..field.choices import derived
from ..molecule import Molecule
from ..properties import plain_choice

KEPT_CHARGES = 4

_modeled: WeakKeyDictionary[Dataset, dict[int, Dataset]] = WeakKeyDictionary()


def dataset(obj: Object, stored: Dataset) -> Dataset:
    """With Hückel orbitals if they are asked for. The file's own stay in the .blend."""
    settings = obj.molumen.morph
    if not settings.huckel:
        return stored
    made = _modeled.setdefault(stored, {})
    if settings.charge not in made:
        made[settings.charge] = stored.huckel(settings.charge)
        if len(made) > KEPT_CHARGES:
            del made[next(iter(made))]
    return made[settings.charge]


def moment_of(molecule: Molecule) -> Moment | None:
    settings, whole = molecule.settings.morph, molecule.whole
    if not settings.show or (len(whole) == 1 and not settings.bond):
        return None
    names = molecule.field_name, *[settings.second] * settings.side_by_side
    follow = settings.follow.lower()
    if bond := settings.bond:
        twist = molecule.memo("twist", Twist, whole.system, None, follow)
        held = tuple((b.atoms[:], degrees(b.angle)) for b in settings.bonds if b.name != bond.name)
        morphs = molecule.memo("morphs", _turned, twist, names, bond.atoms[:], held)
    else:
        morphs = molecule.memo("morphs", _followed, whole, names, follow)
    t = morphs[0].time(settings.value_of(morphs[0].coordinate))
    return molecule.memo("moment", Moment, morphs, t)


def show(molecule: Molecule) -> None:
    if moment := moment_of(molecule):
        settings = molecule.settings
        needs_all = settings.surface.color_field or settings.field.minus
        molecule.data = moment.solved if needs_all else moment.data
        molecule.make_field = lambda: (field := moment.fields[0]) and derived(molecule, field)


def arrange(molecule: Molecule, layers: list[Layer]) -> list[Layer]:
    if (moment := moment_of(molecule)) is None:
        return layers
    settings = molecule.settings.morph
    has_field = molecule.settings.surface.show or molecule.settings.volume.show
    layers = posed(
        layers,
        moment,
        plot=False,
        captions=settings.captions and has_field,
        ready=True,
        make=lambda key, kind, **given: molecule.keeper.layer(("posed", key), kind, **given),
    )
    if settings.plot:
        corner = plain_choice(settings.plot_corner)
        attributes = {"morphs": moment.morphs, "t": moment.t, "corner": corner}
        layers.append(molecule.layer("energy plot", EnergyPlot, **attributes))
    return layers


def _followed(whole: Dataset, names: tuple[str, ...], follow: Follow) -> tuple[Morph, ...]:
    return tuple(whole.morph(name or None, follow=follow) for name in names)


def _turned(
    twist: Twist, names: tuple[str, ...], bond: Bond, held: tuple[tuple[Bond, float], ...]
) -> tuple[Morph, ...]:
    return tuple(twist.morph(name or "HOMO", bond, dict(held)) for name in names)

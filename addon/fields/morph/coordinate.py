"""The coordinate that labels the keys of a series: a dihedral, an angle, a distance or a step."""

from dataclasses import dataclass

import numpy as np

from ...errors import UsageError
from ...model.elements import SYMBOLS
from ...model.units import Floats, Ints

TURN = 360.0
ON_KEY = 1e-4  # frames; Blender keeps an angle in 32 bits
_KINDS = {
    0: ("step", ""),
    2: ("distance", "Å"),
    3: ("angle", "°"),
    4: ("dihedral", "°"),
}


@dataclass(frozen=True, eq=False)
class Coordinate:
    """Converts between its own value and t, which counts frames. A loop goes on for ever."""

    values: Floats  # at each key, rising or falling; a loop's last is its first again, a turn on
    atoms: tuple[int, ...] = ()
    symbols: tuple[str, ...] = ()
    loops: bool = False

    @classmethod
    def over(cls, atoms: Ints, numbers: Ints, values: Floats, loops: bool = False) -> "Coordinate":
        return cls(values, tuple(atoms.tolist()), tuple(SYMBOLS[numbers[atoms]].tolist()), loops)

    @property
    def kind(self) -> str:
        return _KINDS[len(self.atoms)][0]

    @property
    def unit(self) -> str:
        return _KINDS[len(self.atoms)][1]

    @property
    def label(self) -> str:
        """Such as "Dihedral C1–C2–C3–C4", with atoms counted from 1."""
        names = (f"{symbol}{i + 1}" for symbol, i in zip(self.symbols, self.atoms, strict=True))
        return f"{self.kind.title()} {'–'.join(names)}".strip()

    @property
    def end(self) -> int:
        """The t of the last key, or of one whole turn."""
        return len(self.values) - 1

    def text(self, value: float) -> str:
        if self.kind == "step":
            return f"step {round(value, 1):g}"
        if self.kind == "distance":
            return f"{value:.3f} Å"
        return f"{round(value, 1) + 0.0:g}°".replace("-", "−")

    def value(self, t: float) -> float:
        lap, key, share = self.place(t)
        within = np.interp(key + share, np.arange(len(self.values)), self.values)
        return float(within + lap * (self.values[-1] - self.values[0]))

    def time(self, value: float) -> float:
        """The t of a value. One beyond either end of a series that does not loop gives that end."""
        span = self.values[-1] - self.values[0]
        if not span:
            return 0.0
        done = (value - self.values[0]) / span
        lap = np.floor(done) if self.loops else 0.0
        keys = (self.values - self.values[0]) / span
        t = float(lap * self.end + np.interp(done - lap, keys, np.arange(len(keys))))
        return float(round(t)) if np.isfinite(t) and abs(t - round(t)) < ON_KEY else t

    def place(self, t: float) -> tuple[int, int, float]:
        """The turns completed, the key last passed, and the share of the way to the next."""
        if not np.isfinite(t) or not (self.loops or -ON_KEY <= t <= self.end + ON_KEY):
            raise UsageError(f"t counts frames from 0 to {self.end}; it cannot be {t}.")
        whole, share = divmod(t if self.loops else min(max(t, 0), self.end), 1)
        lap, key = divmod(int(whole), self.end) if self.loops else (0, int(whole))
        return lap, key, float(share)


def measure(positions: Floats, chains: Ints) -> Floats:
    """Positions (…, n, 3) and chains (c, 2 to 4) → (…, c) Å, or degrees in IUPAC's sense."""
    steps = np.moveaxis(np.diff(positions[..., chains, :], axis=-2), -2, 0)
    if len(steps) == 1:
        return np.linalg.norm(steps[0], axis=-1)
    normal = np.cross(steps[0], steps[1])
    if len(steps) == 2:
        sine, cosine = np.linalg.norm(normal, axis=-1), -(steps[0] * steps[1]).sum(axis=-1)
    else:
        other = np.cross(steps[1], steps[2])
        sine = np.linalg.norm(steps[1], axis=-1) * (steps[0] * other).sum(axis=-1)
        cosine = (normal * other).sum(axis=-1)
    return np.degrees(np.arctan2(sine, cosine))

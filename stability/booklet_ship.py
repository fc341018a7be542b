"""What a ship's intact rules ask of her, answered from her booklet's tables."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from stability.booklet import NEEDS_THE_HULL, Curves
from stability.equilibrium import Unsolved
from stability.kernel.frame import Floats
from stability.profile import Patch, Profile
from stability.ship import Ship
from stability.sides import Immersion
from stability.tabulated import Tabulated
from stability.vessel import Opening


class BookletShip(Ship):
    """Her tables are for both sides alike."""

    @property
    def _tables(self) -> Tabulated:
        assert self.afloat.tabulated
        return self.afloat.tabulated

    def _read(self, curves: Curves | None, key: str) -> list[float]:
        if curves is None:
            raise Unsolved(f"the vessel file does not give booklet.{key}")
        return [float(value) for value in curves.of(self._tables.upright, self._tables.trimmed.trim)]

    def levers(self) -> tuple[Floats, Floats]:
        last = math.floor(self._tables.booklet.heels.max(initial=0))
        heels = np.arange(-last, last + 1.0)
        return heels, self._tables.gz(heels)

    def first_under(self, toward: int, openings: Sequence[Opening]) -> Immersion:
        for opening in openings:
            if opening.name in self.afloat.condition.open:
                raise Unsolved(f"{opening.name} is open, and the booklet's flooding angles are with it shut")
            if self.water.height_of(opening.at) < 0:
                return Immersion(0.0, opening.name)
        return Immersion(
            self._read(self._tables.booklet.flooding_angle, "flooding_angle")[0], "by the booklet"
        )

    def deck_edge_angle(self, toward: int, share: float = 1.0) -> float:
        [angle] = self._read(self._tables.booklet.deck_edge_angle, "deck_edge_angle")
        return math.degrees(math.atan(share * math.tan(math.radians(min(angle, 90)))))

    @cached_property
    def profile(self) -> Profile:
        """Deck cargo is added whole: nothing is known to shield it."""
        area, z, wet_z = self._read(self._tables.booklet.windage, "windage")
        patches = [(area, self.size.amidships, z)] + [
            (load.size[0] * load.size[2], load.at[0], load.at[2])
            for load in self.afloat.condition.loads
            if load.size and load.mass > 0
        ]
        areas, *places = np.array(patches).T
        return Profile(Patch(float(areas.sum()), *(np.array(places) @ areas / areas.sum()).tolist()), wet_z)

    @property
    def waterline_length(self) -> float:
        return self._tables.upright.length

    @property
    def least_freeboard(self) -> float:
        raise Unsolved(NEEDS_THE_HULL)

    @property
    def stern_freeboard(self) -> float:
        raise Unsolved(NEEDS_THE_HULL)

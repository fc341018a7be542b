"""A vessel with spaces open to the sea now, as against the damage that the rules suppose."""

from contextlib import suppress
from dataclasses import replace

from stability.afloat import Afloat
from stability.buoyancy import buoyant
from stability.condition import Condition, Contents
from stability.equilibrium import Lost, Unsolved
from stability.kernel.cut import cut


def with_floodwater(holed: Afloat) -> Condition:
    """The intact vessel that floats the same way: each flooded space holds what the sea has put in it."""
    vessel, tanks = holed.vessel, dict(holed.condition.tanks)
    with suppress(Lost, Unsolved):  # the rules report it
        sea, body = holed.waterplane, buoyant(vessel, holed.condition.positions)
        for name in holed.flooded:
            space, held = vessel.compartments[name], holed.condition.contents(vessel, name)
            bulk = Contents(0.0, held.density) if space.shifts else held
            under = cut(body.shapes, body.bodies[name], sea.frame, sea.level).volume
            water = max(under, 0.0) * vessel.permeability(space) * (1 - bulk.volume / space.capacity)
            volume, mass = min(bulk.volume + water, space.capacity), bulk.mass + water * holed.water_density
            tanks[name] = Contents(volume, mass / volume if volume else held.density)
    return replace(holed.condition, tanks=tanks)

"""What the rules assume beyond what is aboard: more free surface, and on a ship, ice and water in pipes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from stability.afloat import Afloat, shared
from stability.buoyancy import drop_of
from stability.condition import NOT_DECK_LOAD, Condition
from stability.dimensions import dimensions
from stability.free_surface import ACROSS, ALONG, extra_free_surface, pocketing_tanks
from stability.hydrostatics import centre_of_contents
from stability.kernel.frame import Floats, Vector
from stability.profile import profile
from stability.solids import outer_faces
from stability.vessel import Vessel, Weight

DECK_ICE, SIDE_ICE = 0.030, 2 * 0.0075  # t/m², the second of profile


@shared
def as_assumed(afloat: Afloat, flooded: frozenset[str] = frozenset()) -> Afloat:
    """Return the intact vessel with those allowances aboard, and then flooded."""
    more = allowances(afloat, flooded)
    if not (more or flooded):
        return afloat
    return Afloat(afloat.vessel, afloat.condition.plus(*more), flooded, afloat.scope)


def allowances(afloat: Afloat, flooded: frozenset[str]) -> tuple[Weight, ...]:
    """Return the weights that stand for them. A rig has only the free surface, which it has on both axes."""
    across = extra_free_surface(afloat, flooded, ACROSS)
    along = across if afloat.is_ship else extra_free_surface(afloat, flooded, ALONG)
    surface = Weight("free surface", 0.0, (0, 0, 0), NOT_DECK_LOAD[0], free_surface_moment=(across, along))
    on_deck = _on_deck(afloat) if afloat.is_ship else ()
    return (*on_deck, surface) if across or along else on_deck


@shared
def for_rig_curves(afloat: Afloat) -> Afloat:
    """Return a rig as its intact curves assume it.

    A tank whose surface would soon meet its top or bottom counts as a booklet counts it: fixed, with a
    free-surface moment that holds at every angle.
    """
    vessel, assumed, pocketing = afloat.vessel, as_assumed(afloat), pocketing_tanks(afloat)
    if not pocketing:
        return assumed
    fixed = []
    for name, moments in pocketing.items():
        held = afloat.slack[name]
        x, y, z = (
            centre_of_contents(vessel, name, held.volume) + drop_of(vessel, name, afloat.condition.positions)
        ).tolist()
        fixed.append(Weight(name, held.mass, (x, y, z), NOT_DECK_LOAD[0], free_surface_moment=moments))
    tanks = {name: held for name, held in afloat.condition.tanks.items() if name not in pocketing}
    return Afloat(vessel, replace(assumed.condition, tanks=tanks).plus(*fixed), scope=afloat.scope)


@shared
def _on_deck(afloat: Afloat) -> tuple[Weight, ...]:
    return (*_ice(afloat), *_trapped_water(afloat))


def _ice(afloat: Afloat) -> Iterator[Weight]:
    """IS Code B 6.3. Rails and rigging add 5% to the side area, and 10% to its moment."""
    vessel, condition = afloat.vessel, afloat.condition
    if not condition.icing:
        return
    size, water = dimensions(vessel), afloat.waterplane
    area, x, z = profile(vessel, condition, water, size.centreline).dry
    at = x, size.centreline, size.keel + (z - size.keel) * 1.10 / 1.05
    yield _assumed("ice on the sides", condition.icing * SIDE_ICE * 1.05 * area, at)
    areas, centres = _upward_faces(vessel)
    exposed = areas * (water.height_of(centres) > 0)
    x, y, z = (exposed @ centres / max(exposed.sum(), 1e-9)).tolist()
    yield _assumed("ice on deck", condition.icing * DECK_ICE * float(exposed.sum()), (x, y, z))
    yield from _ice_on_cargo(condition)


def _ice_on_cargo(condition: Condition) -> Iterator[Weight]:
    """It lies on top of the cargo, and not on the deck beneath."""
    for load in condition.deck_cargo:
        if load.size:
            (x, y, z), (length, breadth, height) = load.at, load.size
            for sign in (1, -1):
                mass = sign * condition.icing * DECK_ICE * length * breadth
                yield _assumed("ice on cargo", mass, (x, y, z + sign * height / 2))


@lru_cache(maxsize=32)
def _upward_faces(vessel: Vessel) -> tuple[Floats, Floats]:
    faces, _ = outer_faces([sail.solid for sail in (*vessel.hull, *vessel.windage)])
    areas = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])[:, 2] / 2
    return areas[areas > 0], faces[areas > 0].mean(axis=1)


def _trapped_water(afloat: Afloat) -> Iterator[Weight]:
    """IS Code B 2.4: from 30% of the room in and between pipes on a low deck, to 10% on a high one."""
    for load in afloat.condition.loads:
        if load.pipes:
            size = dimensions(afloat.vessel)
            freeboard = (size.deck - afloat.mean_draft) / size.length
            share = float(np.interp(freeboard, (0.015, 0.03), (0.3, 0.1)))
            yield _assumed("water in pipes", share * load.pipes * afloat.water_density, load.at)


def _assumed(name: str, mass: float, at: Vector) -> Weight:
    return Weight(name, mass, at, NOT_DECK_LOAD[0])

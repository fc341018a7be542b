"""Figures that the files leave out, bounded within reason. A pass must stand with them at their worst."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from stability.afloat import Afloat, shared
from stability.buoyancy import length_under_the_hull
from stability.criteria import Finding, Rule, unsettled
from stability.dimensions import midpoint
from stability.solids import cylinder
from stability.vessel import Leg, NotGiven, Vessel, VesselType
from stability.wind import CS, OPEN_WORK, OPEN_WORK_AREA, Sail
from stability.wind_tables import excess_of_the_tables, tables_for

MOST_SWAY = 0.04  # of the height from the footings to the hull
MISSING_HEIGHT = 10.0  # m: of windage that is not drawn
PADS = 1.5  # times what would float its leg: a liftboat's pad is larger for its leg than a spudcan
LEG_VOLUMES = ("volume_per_metre", "footing_volume")


class Bound(NamedTuple):
    afloat: Afloat
    supposed: tuple[str, ...] = ()  # what is taken at its worst
    keys: tuple[str, ...] = ()  # that would settle it


def whatever_is_left_out(rule: Rule) -> Rule:
    """Its figures stay those of what is given."""

    def check(afloat: Afloat) -> Finding | None:
        found = rule.find(afloat)
        for bound in _bounds(afloat) if found and found.passed else ():
            if (at_worst := rule.find(bound.afloat)) and not at_worst.passed:
                why = f"it could fail with {' and '.join(bound.supposed)}: give {' and '.join(bound.keys)}"
                return replace(unsettled(found, why), missing=bound.keys[0])
        return found

    return replace(rule, check=check)


@shared
def _bounds(afloat: Afloat) -> list[Bound]:
    """Take one more figure at its worst each time. Buoyancy is last, as it can also help."""
    bounds = [Bound(afloat)]
    for widen in (_with_tabled_wind, _with_sway, _with_buoyant_legs):
        last = bounds[-1]
        if more := widen(last.afloat):
            bounds.append(Bound(more.afloat, last.supposed + more.supposed, last.keys + more.keys))
    return bounds[1:]


def _with_tabled_wind(afloat: Afloat) -> Bound | None:
    """Where no table of wind moments applies, the tables still show that windage is missing."""
    vessel, condition = afloat.vessel, afloat.condition
    if afloat.is_ship or vessel.booklet or not excess_of_the_tables(vessel):
        return None
    if condition.elevated:
        windier, key = _with_missing_windage(vessel), "[[windage]] for all that stands in the wind"
    elif not tables_for(vessel, condition.mode):
        windier, key = _with_one_table_for_all(vessel), f"a [[wind_moment]] for the mode {condition.mode}"
    else:
        return None
    supposed = "the windage that [[wind_moment]] shows is not drawn"
    return Bound(Afloat(windier, condition, scope=afloat.scope), (supposed,), (key,))


@lru_cache(maxsize=8)
def _with_missing_windage(vessel: Vessel) -> Vessel:
    """It stands low on the deck, where the moment afloat takes most area to make."""
    excess, hull = excess_of_the_tables(vessel), vessel.envelope
    assert excess
    (x, y), deck = midpoint(vessel), float(hull.high[2])
    lever = deck + MISSING_HEIGHT / 2 - (min(excess.draft, deck) + float(hull.low[2])) / 2
    width = excess.moment / lever / MISSING_HEIGHT / (OPEN_WORK_AREA * CS["truss"])
    missing = cylinder((x, y, deck), (x, y, deck + MISSING_HEIGHT), max(width, 0.001))
    return replace(vessel, windage=(*vessel.windage, Sail("not drawn", missing, "truss")))  # it hides nothing


@lru_cache(maxsize=8)
def _with_one_table_for_all(vessel: Vessel) -> Vessel:
    excess = excess_of_the_tables(vessel)
    assert excess
    return replace(vessel, wind_moments=(replace(excess.table, mode=None),))


def _with_sway(afloat: Afloat) -> Bound | None:
    condition, site = afloat.condition, afloat.condition.site
    if not (condition.elevated and site and afloat.vessel.legs and isinstance(site.sway, NotGiven)):
        return None
    sway = MOST_SWAY * max(site.air_gap + site.water_depth + site.penetration, 0)
    swayed = Afloat(afloat.vessel, replace(condition, site=replace(site, sway=sway)), scope=afloat.scope)
    return Bound(swayed, (f"{sway:.1f} m of sway",), ("site.sway",))


def _with_buoyant_legs(afloat: Afloat) -> Bound | None:
    vessel, condition = afloat.vessel, afloat.condition
    wet = [
        leg
        for leg in vessel.legs
        if condition.elevated or length_under_the_hull(vessel, leg, condition.positions.get(leg.name, 0.0))
    ]
    keys = tuple(f"leg.{key}" for key in LEG_VOLUMES if any(_lacks(leg, key) for leg in wet))
    if not keys:
        return None
    return Bound(Afloat(_most_buoyant(vessel), condition, scope=afloat.scope), ("buoyant legs",), keys)


def _lacks(leg: Leg, key: str) -> bool:
    return isinstance(getattr(leg, key), NotGiven)


@lru_cache(maxsize=8)
def _most_buoyant(vessel: Vessel) -> Vessel:
    """A leg is at most a sealed tube, or buoyant enough to float. A footing at most floats the whole leg."""

    def bounded(leg: Leg) -> Leg:
        floats = leg.mass / vessel.water_density
        closed = [
            sail.solid for sail in vessel.windage if sail.on == leg.name and sail.shape not in OPEN_WORK
        ]
        sections = [floats / leg.travel[1], math.pi * (leg.diameter or 0) ** 2 / 4]
        sections += [solid.volume / float(solid.high[2] - solid.low[2]) for solid in closed]
        on_a_mat = any(part.role == "mat" for part in vessel.hull)  # which is drawn, and is its footing
        if _lacks(leg, "volume_per_metre"):
            leg = replace(leg, volume_per_metre=max(sections))
        if _lacks(leg, "footing_volume") and not on_a_mat:
            leg = replace(leg, footing_volume=PADS * floats if vessel.type is VesselType.LIFTBOAT else floats)
        return leg

    return replace(vessel, movables={**vessel.movables, **{leg.name: bounded(leg) for leg in vessel.legs}})

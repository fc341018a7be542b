"""Figures that the files leave out, bounded within reason. A pass must stand with them at their worst."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from stability.afloat import Afloat, shared
from stability.buoyancy import length_under_the_hull
from stability.criteria import Finding, Rule, unsettled
from stability.rules.drilling_units import knots
from stability.vessel import Leg, NotGiven, Vessel
from stability.wind import OPEN_WORK
from stability.wind_tables import tables_over_windage

MOST_SWAY = 0.04  # of the height from the footings to the hull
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
    """A booklet's moments are for the unit afloat. On the bottom they only show that windage is missing."""
    vessel, condition = afloat.vessel, afloat.condition
    if not (condition.elevated and vessel.wind_moments) or (ratio := tables_over_windage(vessel)) <= 1:
        return None
    windier = Afloat(vessel, condition, scope=replace(afloat.scope, knots=knots(afloat) * math.sqrt(ratio)))
    supposed = f"the wind of [[wind_moment]], which is {ratio:.2f} times that on what is drawn"
    return Bound(windier, (supposed,), ("[[windage]] for all that stands in the wind",))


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
        return replace(leg, footing_volume=floats) if _lacks(leg, "footing_volume") and not on_a_mat else leg

    return replace(vessel, movables={**vessel.movables, **{leg.name: bounded(leg) for leg in vessel.legs}})

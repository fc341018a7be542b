"""Tests that several rules set in the same words, each with its own figures."""

import math
from collections.abc import Callable

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, failed, lacking, unknown
from stability.damage.extents import Extents, undeclared
from stability.damage.reserve import Least, Measure, least_over
from stability.damage.survival import KNOTS, NOT_WATERTIGHT, survivals
from stability.intact import WindCurve, wind_sweep
from stability.on_bottom import footings, missing_key
from stability.vessel import Closure


def in_every_direction(
    afloat: Afloat, knots: float, measure: Callable[[WindCurve], float], least: float
) -> Finding:
    sweep = wind_sweep(afloat, knots)
    worst = sweep.worst(measure)
    opening = sweep.downflooding_opening(worst)
    return at_least(
        measure(worst), least, toward=worst.trace.toward, method=worst.trace.method, opening=opening
    )


def area_ratio(afloat: Afloat, knots: float, k: float) -> Finding:
    """Area (A) ≥ K × area (B), up to the second intercept or downflooding."""
    return in_every_direction(afloat, knots, lambda curve: curve.area_ratio, k)


def positive_righting(afloat: Afloat, knots: float) -> Finding:
    """The righting moment is positive up to the second intercept."""
    loll = afloat.loll
    worst = wind_sweep(afloat, knots).worst(lambda curve: curve.least_righting_arm(loll))
    return at_least(worst.least_righting_arm(loll), 0, toward=worst.trace.toward, method=worst.trace.method)


def dry_openings(
    afloat: Afloat,
    extents: Extents,
    closures: tuple[Closure, ...] = NOT_WATERTIGHT,
    clearance: float = 0.0,
    knots: float = KNOTS,
) -> Finding:
    """After each damage, and with the wind from any direction, the waterline stays below the openings."""
    if not extents.cases:
        return _no_cases(extents)
    worst = survivals(afloat, extents.cases, knots, closures)[0]
    if worst.lost:
        return failed(f"the vessel {worst.lost}", case=worst.case.name)
    if not afloat.openings:
        return lacking("any [[opening]] that water could get through")
    if math.isinf(worst.height):
        return unknown("every opening leads into a flooded space")
    found = at_least(
        worst.height, clearance, toward=worst.toward, case=worst.case.name, opening=worst.opening
    )
    return _unless_blind(extents, found)


def after_damage(
    afloat: Afloat, extents: Extents, measure: Measure, judge: Callable[[Least], Finding]
) -> Finding:
    if not extents.cases:
        return _no_cases(extents)
    least = least_over(afloat, extents.cases, measure)
    return (
        failed(f"the vessel {least.lost}", case=least.case)
        if least.lost
        else _unless_blind(extents, judge(least))
    )


def undeclared_damage(afloat: Afloat, generated: Extents) -> Finding | None:
    """Declared cases do not follow the draft, so the rule's cases that they miss are run as well."""
    missed = undeclared(afloat, generated)
    if not (afloat.vessel.damage_cases and (missed.cases or missed.blind_spots)):
        return None
    return dry_openings(afloat, missed)


def footings_press_down(afloat: Afloat, knots: float) -> Finding:
    """Under wind, waves and current from any direction."""
    if missing := missing_key(afloat.vessel, afloat.condition):
        return lacking(*missing)
    lightest = min(footings(afloat, knots), key=lambda footing: round(footing.least, 6))
    return at_least(lightest.least, 0, toward=lightest.least_toward, note=lightest.name)


def _no_cases(extents: Extents) -> Finding:
    return unknown("; ".join(extents.blind_spots) or "no compartment lies within the rule's extent of damage")


def _unless_blind(extents: Extents, found: Finding) -> Finding:
    return unknown("; ".join(extents.blind_spots)) if found.passed and extents.blind_spots else found

"""Tests that several rules set in the same words, each with its own figures."""

import math
from collections.abc import Callable
from dataclasses import replace

from stability.afloat import Afloat
from stability.allowances import as_assumed
from stability.criteria import Finding, at_least, lacking
from stability.intact import CLEAR_OF_EQUILIBRIUM, WindCurve, vanishing_angle, wind_sweep
from stability.on_bottom import footings, missing_key
from stability.sweep import EVERYTHING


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
    assumed = as_assumed(afloat)
    gm, loll = assumed.gm.least, assumed.loll
    worst = wind_sweep(afloat, knots).worst(lambda curve: curve.least_righting_arm(loll))
    least = worst.least_righting_arm(loll)
    if loll:  # a slight one ends before the curve's first point
        least = min(least, gm * math.sin(math.radians(CLEAR_OF_EQUILIBRIUM)))
    found = at_least(least, 0, toward=worst.trace.toward, method=worst.trace.method)
    if found.passed and afloat.scope == EVERYTHING:  # the lever is then only about GM × sin 1°
        return replace(found, positive_to=vanishing_angle(afloat))
    return found


def footings_press_down(afloat: Afloat, knots: float) -> Finding:
    """Under wind, waves and current from any direction."""
    if missing := missing_key(afloat.vessel, afloat.condition):
        return lacking(*missing)
    lightest = min(footings(afloat, knots), key=lambda footing: round(footing.least, 6))
    return at_least(lightest.least, 0, toward=lightest.least_toward, note=lightest.name)

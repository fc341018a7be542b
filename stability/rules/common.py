"""Tests that several rules set in the same words, each with its own figures."""

import math
from collections.abc import Sequence

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, failed, unknown
from stability.damage.survival import NOT_WATERTIGHT, survivals
from stability.intact import wind_sweep
from stability.vessel import Closure, DamageCase


def area_ratio(afloat: Afloat, knots: float, k: float) -> Finding:
    """Area (A) ≥ K × area (B), up to the second intercept or downflooding, in the worst direction."""
    sweep = wind_sweep(afloat, knots)
    worst = sweep.worst(lambda curve: curve.area_ratio)
    opening = sweep.downflooding_opening(worst)
    return at_least(
        worst.area_ratio, k, toward=worst.trace.toward, method=worst.trace.method, opening=opening
    )


def positive_righting(afloat: Afloat, knots: float) -> Finding:
    """The righting moment is positive up to the second intercept."""
    loll = afloat.loll
    worst = wind_sweep(afloat, knots).worst(lambda curve: curve.least_righting_arm(loll))
    return at_least(worst.least_righting_arm(loll), 0, toward=worst.trace.toward, method=worst.trace.method)


def dry_openings(
    afloat: Afloat, cases: Sequence[DamageCase], knots: float, closures: tuple[Closure, ...] = NOT_WATERTIGHT
) -> Finding:
    """After each damage, and with the wind from any direction, the waterline stays below the openings."""
    if not cases:
        return unknown("the vessel has no damage cases")
    if not afloat.openings:
        return unknown("the vessel file lists no opening that water could get through")
    worst = survivals(afloat, tuple(cases), knots, closures)[0]
    if worst.lost:
        return failed(f"the vessel {worst.lost}", case=worst.case.name)
    if math.isinf(worst.height):
        return unknown("every opening leads into a flooded space")
    return at_least(worst.height, 0, toward=worst.toward, case=worst.case.name, opening=worst.opening)

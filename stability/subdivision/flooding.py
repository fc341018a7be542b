"""A passenger vessel as it is loaded, with its main compartments flooded: is the margin line dry?"""

import math
from dataclasses import replace

from stability.afloat import Afloat, shared
from stability.allowances import as_assumed
from stability.curves import lowest
from stability.damage.arrangement import TOUCH, lies_between, per_vessel
from stability.damage.cases import Extents, Hole, extents_of
from stability.damage.report import CaseReport
from stability.damage.survival import most_disabling, unmoored
from stability.dimensions import dimensions
from stability.equilibrium import Lost
from stability.subdivision.layout import layout
from stability.subdivision.margin_line import MarginLine, margin_line, with_parabola
from stability.subdivision.standard import flooded_together
from stability.vessel import DamageCase, Vessel


@shared
def main_compartments(afloat: Afloat) -> Extents:
    """With all that open doors join to them."""

    ship = layout(afloat.vessel)
    holes = (
        Hole(name, whole, lesser, name=name) for name, (whole, *lesser) in _floods(afloat.vessel).items()
    )
    return extents_of(afloat, holes, ship.blind_spots)


@per_vessel
def _floods(vessel: Vessel) -> dict[str, list[tuple[str, ...]]]:
    """Everything between the bulkheads. Then less, which can be worse: one side, and above the bottom."""
    ship, size, floods = layout(vessel), dimensions(vessel), {}
    under = margin_line(vessel).beneath.clip(void.solid for void in vessel.voids.values())
    voids = {name: solid for name, solid in zip(vessel.voids, under, strict=True) if solid.volume > 1e-6}
    for run in flooded_together(vessel):
        span = ship.limits[run.start], ship.limits[run.stop]
        spaces = {name: ship.spaces[name] for name in ship.names_in(span)}
        spaces |= {name: solid for name, solid in voids.items() if lies_between(solid, *span)}
        off_centre = {name: solid.centroid[1] - size.centreline for name, solid in spaces.items()}
        sides = [
            [name for name in spaces if side * off_centre[name] > inboard]
            for side in (1, -1)
            for inboard in (-TOUCH, TOUCH)
        ]
        extents = [list(spaces), *sides]
        extents += [[n for n in each if spaces[n].high[2] > size.keel + size.depth / 3] for each in extents]
        if spaces:
            name = f"{'+'.join(str(index + 1) for index in run)}: x {span[0]:g} to {span[1]:g}"
            floods[name] = list(dict.fromkeys(tuple(each) for each in extents if each))
    return floods


@shared
def margin_line_reports(afloat: Afloat, cases: tuple[DamageCase, ...]) -> list[CaseReport]:
    """In still water."""
    return _against(afloat, cases, margin_line(afloat.vessel))


def wet_if_lowered(afloat: Afloat, cases: tuple[DamageCase, ...]) -> list[bool]:
    """Whether each case submerges the margin line of 171.015(b), where the vessel's is higher."""
    if (lowered := with_parabola(afloat.vessel)) is None:
        return [False] * len(cases)
    return [_height(report) < 0 for report in _against(afloat, cases, margin_line(lowered))]


def _against(afloat: Afloat, cases: tuple[DamageCase, ...], line: MarginLine) -> list[CaseReport]:
    assumed = as_assumed(afloat)

    def worst(case: DamageCase) -> CaseReport:
        found = most_disabling(assumed, case, lambda _, flooded: _report(assumed, flooded, line), _height)
        return replace(found, name=case.name, flood=case.flood)

    return list(map(worst, cases))


@shared
def _report(afloat: Afloat, flooded: frozenset[str], line: MarginLine) -> CaseReport:
    spaces = afloat.vessel.in_order(flooded)
    try:
        water = unmoored(afloat, flooded).waterplane
    except Lost as lost:
        return CaseReport(
            "", (), spaces, False, False, None, None, None, None, None, {}, f"the vessel {lost}"
        )
    points = line.points
    heights = water.height_of(points).round(9)
    height, where = float(heights.min()), f"margin line at x = {points[heights.argmin(), 0]:z.0f} m"
    # An opening below the line, or a shell door left open, lets the sea in first.
    if openings := [opening for opening in afloat.openings if opening.space not in flooded]:
        opening, clear = lowest(openings, water)
        height, where = min((height, where), (clear, opening.name))
    drafts = {name: water.draft_at(*at) for name, at in afloat.vessel.marks.items()}
    return CaseReport(
        "", (), spaces, False, height >= 0, height, where, None, water.heel, water.trim, drafts, None
    )


def _height(report: CaseReport) -> float:
    return -math.inf if report.height is None else report.height

"""The rules of Part 174 on how a vessel is arranged, as far as her model can answer them."""

from collections.abc import Iterator

import numpy as np

from stability.afloat import Afloat
from stability.condition import Condition, Contents, Mode
from stability.damage.arrangement import TOUCH, bulkheads_among
from stability.damage.outcomes import outcomes
from stability.dimensions import dimensions
from stability.equilibrium import Lost, Unsolved
from stability.hoppers import hoppers_of
from stability.hydrostatics import hydrostatics
from stability.kernel.frame import Vector
from stability.rules import SHIPS, dredges
from stability.vessel import Closure, Vessel, VesselType
from stability.waterplane import Waterplane

Found = Iterator[tuple[str, str]]  # a place in the vessel's file, and what is wrong there
COAMINGS = {"door": ("174.220(d)", 0.381), "hatch": ("174.220(a)", 0.432)}  # 15 and 17 inches
CLEAR_SILL = 0.6096  # 24 inches


def arrangement_findings(vessel: Vessel) -> Found:
    if vessel.type in SHIPS and vessel.type is not VesselType.DECK_BARGE and not vessel.openings:
        yield "opening", "there is none, so no area under a righting curve ends at downflooding"
    try:
        vessel.shaped()
        if vessel.type in (VesselType.OSV, VesselType.LIFTBOAT):  # 174.245
            yield from _coamings(vessel)
        if vessel.type is VesselType.OSV:
            yield from _collision_bulkhead(vessel, "174.190", farthest=3.0)
            yield from _machinery_bulkheads(vessel)
        if vessel.type is VesselType.HOPPER_DREDGE:
            yield from _collision_bulkhead(vessel, "174.340")
            yield from _jettisoning_and_ducts(vessel)
            yield from _door_sills(vessel)
    except Unsolved as why:
        if vessel.type in (VesselType.OSV, VesselType.HOPPER_DREDGE):
            yield "hull", f"the arrangement rules could not be checked: {why}"


def _collision_bulkhead(vessel: Vessel, rule: str, farthest: float = np.inf) -> Found:
    """At least 5% of the length abaft the forward perpendicular, and at most `farthest` beyond that."""
    size, x, place = dimensions(vessel), vessel.particulars.collision_bulkhead, "ship.collision_bulkhead"
    if x is None:
        stations = vessel.main_bulkheads or bulkheads_among(list(vessel.in_hull.values()))
        inside = [at for at in stations if size.amidships < at < size.forward - TOUCH]
        if not inside:
            yield place, f"{rule} asks for a collision bulkhead, and the compartments show none"
            return
        x = max(inside)
    abaft, least = size.forward - x, 0.05 * size.length
    if not least - 1e-6 <= abaft <= least + farthest + 1e-6:
        asked = (
            f"from {least:.2f} to {least + farthest:.2f}" if farthest < np.inf else f"at least {least:.2f}"
        )
        lies = f"at x = {x:g}, is {abaft:.2f} m abaft the forward perpendicular"
        yield place, f"the collision bulkhead, {lies}, and {rule} asks for {asked} m"
    for space in vessel.in_hull.values():
        if space.solid.low[0] + TOUCH < x < space.solid.high[0] - TOUCH:
            yield (
                f'compartment "{space.name}"',
                f"it runs through the collision bulkhead of {rule}, at x = {x:g}",
            )


def _machinery_bulkheads(vessel: Vessel) -> Found:
    for duct in vessel.particulars.ducts:
        if not duct.valve and any(vessel.compartments[name].kind == "machinery" for name in duct.between):
            yield (
                f'duct "{duct.name}"',
                "it pierces a machinery space with no valve, which 174.195(b) asks for",
            )


def _coamings(vessel: Vessel) -> Found:
    for opening in vessel.openings:
        if opening.kind is None or opening.closure is Closure.WATERTIGHT:
            continue
        (rule, least), place = COAMINGS[opening.kind], f'opening "{opening.name}"'
        if opening.closure is Closure.NONE:
            yield place, f"{rule} asks for a {opening.kind} to be at least weathertight"
        elif (height := opening.at[2] - _deck_under(vessel, opening.at)) < least - 1e-6:
            yield (
                place,
                f"its coaming is {1000 * height:.0f} mm high, and {rule} asks for {1000 * least:.0f} mm",
            )


def _deck_under(vessel: Vessel, point: Vector) -> float:
    """The highest of the hull's upward faces at or below a point."""
    faces = np.vstack([part.solid.triangles for part in vessel.hull])
    plan = faces[:, :, :2] - point[:2]
    following, last = np.roll(plan, -1, axis=1), np.roll(plan, -2, axis=1)
    weights = following[:, :, 0] * last[:, :, 1] - following[:, :, 1] * last[:, :, 0]
    over = (weights >= -1e-9).all(axis=1) & (weights.sum(axis=1) > 1e-9)
    heights = (weights * faces[:, :, 2])[over].sum(axis=1) / weights[over].sum(axis=1)
    return float(np.max(heights[heights <= point[2] + TOUCH], initial=-np.inf))


def _jettisoning_and_ducts(vessel: Vessel) -> Found:
    for why in dredges.why_spoil_stays(vessel):
        yield "dredge.jettison", f"174.330 gives it no credit: {why}"
    for duct in vessel.particulars.ducts:
        if duct.valve or duct.minutes is None or duct.minutes > dredges.EQUALIZING:
            why = "it has a valve" if duct.valve else "it is not known to equalize within 15 minutes"
            yield f'duct "{duct.name}"', f"174.325 gives it no credit: {why}"


def _door_sills(vessel: Vessel) -> Found:
    """174.335, with empty tanks and with spoil down to the working freeboard."""
    deck = dimensions(vessel).deck
    doors = [door for door in vessel.doors if door.sill is None or door.sill[2] < deck]
    waters = _final_waterlines(vessel) if any(door.sill and door.door_class != 3 for door in doors) else []
    for door in doors:
        place = f'door "{door.name}"'
        if door.door_class == 3:
            continue
        if door.sill is None or door.door_class is None:
            yield place, "174.335 cannot be checked without its sill and its class"
        elif not waters:
            yield (
                place,
                "174.335 cannot be checked without manual.freeboard, a hopper and damage that she survives",
            )
        elif (height := min(float(water.height_of(door.sill)) for water in waters)) < CLEAR_SILL:
            lies = f"{abs(height):.2f} m {'above' if height >= 0 else 'below'}"
            yield place, f"its sill is {lies} a final waterline, so 174.335(a) asks for a class 3 door"
        elif door.door_class != 1:
            yield place, "174.335(b) asks for a door of class 1 or 3"


def _final_waterlines(vessel: Vessel) -> list[Waterplane]:
    hoppers, deepest = [vessel.compartments[name] for name in hoppers_of(vessel)], dimensions(vessel).deepest
    if not (hoppers and deepest):
        return []
    mass = max(hydrostatics(vessel, deepest).displacement - vessel.lightship.mass, 0)
    room = sum(hopper.capacity for hopper in hoppers)
    density = max(vessel.particulars.dredge.max_spoil_density or 0, mass / room, 1.02)
    spoil = {each.name: Contents(mass / density * each.capacity / room, density) for each in hoppers}
    afloat = Afloat(vessel, Condition("working draft", Mode.OPERATING, spoil))
    try:
        cases = [case for case in (*dredges.extents(afloat).cases, *vessel.damage_cases) if not case.doubt]
        return [each.water for case in cases for each in outcomes(afloat, case, dredges.assumed(afloat))]
    except Lost:
        return []

"""Things that are not where they could be."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from manifold3d import CrossSection

from stability.damage.arrangement import bulkheads_among
from stability.kernel.frame import Vector
from stability.rules.arrangement import arrangement_findings
from stability.solids import Solid
from stability.vessel import Compartment, Vessel, VesselType
from vessel_config.plausibility import Doubts

BESIDE, ABOVE = 1.0, 5.0  # m from anything solid: an air pipe stands well above its deck
MOST_VOIDS = 10
MOST_OVERLAPS = 10  # for one compartment: a copied entry overlaps all its copies


def of_arrangement(vessel: Vessel) -> Doubts:
    yield from _overlaps(vessel)
    yield from _off_the_hull(vessel)
    yield from _left_out(vessel)
    yield from _undrawn(vessel)
    yield from arrangement_findings(vessel)


def in_plan_of(solid: Solid, at: Vector, slack: float) -> bool:
    spot = CrossSection.square((2 * slack, 2 * slack), center=True).translate(at[:2])
    return bool((solid.manifold.project() ^ spot).area() > 0)


def _overlaps(vessel: Vessel) -> Doubts:
    spaces = [space for space in vessel.compartments.values() if space.drawn]
    lows, highs = np.array([s.solid.low for s in spaces]), np.array([s.solid.high for s in spaces])
    for index, space in enumerate(spaces):
        common = np.minimum(highs[:index], highs[index]) - np.maximum(lows[:index], lows[index])
        others = [spaces[other] for other in np.flatnonzero((common > 1e-3).all(axis=1))]
        for other, shared in islice(_shared(space, others), MOST_OVERLAPS):
            yield f'compartment "{space.name}"', f'it shares {shared:.1f} m³ with "{other}"'


def _shared(space: Compartment, others: list[Compartment]) -> Iterator[tuple[str, float]]:
    inside = space.solid.manifold
    for other in others:
        if (volume := (inside ^ other.solid.manifold).volume()) > 1e-3 * min(
            space.solid.volume, other.solid.volume
        ):
            yield other.name, volume


def _off_the_hull(vessel: Vessel) -> Doubts:
    # A booklet's hull is a box between the perpendiculars, with no overhang and no deckhouse.
    hull, solids = vessel.envelope, [sail.solid for sail in (*vessel.hull, *vessel.windage)]
    more = (hull.high - hull.low) * np.array([0.1, 0, 2]) * bool(vessel.booklet)
    lows = np.array([solid.low for solid in solids]) - BESIDE - more * (1, 1, 0)
    highs = np.array([solid.high for solid in solids]) + np.array([BESIDE, BESIDE, ABOVE]) + more

    def is_off(at: Vector) -> bool:
        return not ((lows <= at) & (at <= highs)).all(axis=1).any()

    for opening in vessel.openings:
        if is_off(opening.at):
            yield (
                f'opening "{opening.name}"',
                f"it is off the hull and all windage: over {BESIDE:g} m beside them, or {ABOVE:g} m above",
            )
    for name, (x, y) in vessel.marks.items():
        if ((lows[:, :2].min(axis=0) > (x, y)) | (highs[:, :2].max(axis=0) < (x, y))).any():
            yield f'mark "{name}"', "it is beyond the ends or the sides of the hull"
    for space in vessel.compartments.values():
        (x, y, z), pipe, place = space.centre.tolist(), space.sounding_at, f'compartment "{space.name}"'
        if not space.drawn and is_off((x, y, z)):
            yield place, f"its table puts it off the hull, at ({x:.4g}, {y:.4g}, {z:.4g}). Check x_origin"
        stated = space.drawn and pipe != (x, y, space.solid.low[2])
        if stated and not (in_plan_of(space.solid, pipe, 0.25) and space.solid.low[2] - BESIDE < pipe[2] < z):
            yield place, "its sounding_at is not in the lower half of it"
    for x in vessel.main_bulkheads or ():
        if not hull.low[0] - more[0] <= x <= hull.high[0] + more[0]:
            yield "main_bulkheads", f"x = {x:g} is outside the hull"


def _left_out(vessel: Vessel) -> Doubts:
    for leg in vessel.legs:
        if not any(sail.on == leg.name for sail in vessel.windage):
            yield f'leg "{leg.name}"', "no [[windage]] is on it, so it feels no wind"
    semi = vessel.type is VesselType.COLUMN_STABILIZED and not (vessel.booklet or vessel.damage_cases)
    if semi and not any(part.role == "column" for part in vessel.hull):
        yield "hull", 'no part has role = "column", so damage is unknown. `within` takes a part out of a mesh'
    if curves := vessel.manual.allowable_kg:
        for mode in sorted({"operating", "transit", "survival"} - curves.keys()):
            yield (
                "manual.allowable_kg",
                f"there is no curve for {mode}, so KG is not held to one in that mode",
            )


def _undrawn(vessel: Vessel) -> Doubts:
    if vessel.booklet:
        return
    for why in vessel.undrawn:
        yield "compartment", why
    if vessel.type in (VesselType.DECK_BARGE, VesselType.TUG):  # no rule damages her
        return
    voids = dict.fromkeys(space.void for space in vessel.voids.values() if space.void)
    for void in islice(voids, MOST_VOIDS):
        yield "compartment", f"{void.question}. Until then it floods as one void"
    if (
        vessel.main_bulkheads is None
        and vessel.type.is_rig
        and vessel.type is not VesselType.COLUMN_STABILIZED
    ):
        stern, bow = vessel.envelope.low[0], vessel.envelope.high[0]
        stations = sorted(x for x in bulkheads_among(list(vessel.in_hull.values())) if stern < x < bow)
        hint = f". The compartments allow [{', '.join(f'{x:g}' for x in stations)}]" if stations else ""
        yield "main_bulkheads", f"they are not given, so damage may run the whole length{hint}"

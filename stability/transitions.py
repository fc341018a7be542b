"""GM on the way from this condition to another: while ballasting to a draft, or jacking the legs."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from stability.afloat import Afloat
from stability.hydrostatics import centre_of_contents, hydrostatics
from stability.vessel import Weight

DRAFT_STEP = 0.25  # m
JACKING_STEPS = 8


def least_gm_between(afloat: Afloat, drafts: Iterable[float]) -> tuple[float, float]:
    """The least GM from the present draft to each of these, and the draft at which it is least.

    Ballast leaves from the centre of what is aboard and comes in at the centre of the room left. Free
    surfaces stay as they are now.
    """
    vessel, stops = afloat.vessel, [afloat.mean_draft, *drafts]
    low, high = min(stops), max(stops)
    # The waterplane jumps at the top of a pontoon or brace, so look just above and below each.
    steps = {
        float(z) + side
        for part in vessel.hull
        for z in (part.solid.low[2], part.solid.high[2])
        for side in (-1e-3, 1e-3)
    }
    tried = sorted(
        {*stops, *np.arange(low, high, DRAFT_STEP).tolist(), *(z for z in steps if low < z < high)}
    )
    aboard, room = _ballast_centres(afloat)

    def gm(draft: float) -> float:
        volume = hydrostatics(vessel, draft, afloat.condition.positions).volume
        change = volume * afloat.water_density - afloat.displacement
        ballast = Weight("ballast", change, (*afloat.cog[:2], room if change > 0 else aboard))
        return Afloat(vessel, afloat.condition.plus(ballast)).gm.least

    return min((gm(draft), draft) for draft in tried)


def _ballast_centres(afloat: Afloat) -> tuple[float, float]:
    """The heights of the ballast aboard and of the room for more. Lacking either, the worse extreme."""
    vessel, (held, whole) = afloat.vessel, np.zeros((2, 2))
    for tank in (tank for tank in vessel.compartments.values() if tank.is_ballast):
        whole += tank.capacity * np.array([1, tank.solid.centroid[2]])
        if volume := min(afloat.condition.contents(vessel, tank.name).volume, tank.capacity * (1 - 1e-9)):
            held += volume * np.array([1, centre_of_contents(vessel, tank.name, volume)[2]])
    room = whole - held
    return (
        held[1] / held[0] if held[0] > 1 else float(vessel.envelope.low[2]),
        room[1] / room[0] if room[0] > 1 else afloat.cog[2],
    )


def least_gm_while_jacking(afloat: Afloat) -> float:
    """Return the least GM over the legs' travel. Going down, they lower G, but they lower B too."""
    condition, legs = afloat.condition, afloat.vessel.legs

    def gm(share: float) -> float:
        lowered = {leg.name: share * leg.travel[1] for leg in legs}
        return Afloat(
            afloat.vessel, replace(condition, positions={**condition.positions, **lowered})
        ).gm.least

    return min(gm(step / JACKING_STEPS) for step in range(JACKING_STEPS + 1))

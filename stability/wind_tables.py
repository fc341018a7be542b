"""What heels a vessel in a wind: her booklet's moments where it has them, and otherwise her windage."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stability import wind
from stability.afloat import Afloat
from stability.booklet import WindMoments
from stability.condition import Mode
from stability.equilibrium import Unsolved
from stability.kernel.frame import Floats, inclined
from stability.kernel.wind import Heeling, heeling_arm
from stability.tank_tables import row_at
from stability.vessel import Vessel
from stability.windage import exposed, sized_cargo

LIGHTER = 0.02  # of its least draft: how far above it a table is still used
EVERY_SIDE = np.arange(0.0, 360.0, 15.0).tolist()


def wind_on(afloat: Afloat, knots: float, steady_arm: float = 0.0) -> Heeling:
    vessel, condition = afloat.vessel, afloat.condition
    if not knots:
        return wind.heeling(vessel.shapes, 0, steady_arm)  # with no wind, the shapes are never looked at
    heeling = wind.heeling(exposed(vessel, condition), knots, steady_arm)
    if not vessel.wind_moments:
        return heeling
    if not (tables := tables_for(vessel, condition.mode)):
        if vessel.windage and not vessel.booklet:
            return heeling
        raise Unsolved(f"the vessel file gives no [[wind_moment]] for the mode {condition.mode}")
    nearest = min(tables, key=lambda each: abs(each.knots - knots))
    heeling = heeling._replace(table=_at_draft(nearest, afloat.mean_draft))
    if sized_cargo(condition) and not vessel.booklet:  # the table cannot know of today's cargo
        return heeling._replace(shapes=exposed(vessel, condition, cargo_only=True), beside_table=True)
    return heeling


class Excess(NamedTuple):
    """The most by which a booklet's upright moments exceed those of the drawn windage."""

    table: WindMoments
    draft: float
    moment: float  # t·m at 1 t/m²


@lru_cache(maxsize=32)
def excess_of_the_tables(vessel: Vessel) -> Excess | None:
    heeling, found = wind.heeling(vessel.exposed({}), 100), []
    for table in vessel.wind_moments:
        for draft, moments in zip(table.drafts.tolist(), table.moments, strict=True):
            if vessel.envelope.low[2] < draft:
                stated = np.interp(EVERY_SIDE, table.directions, moments[:, 0]) / wind.pressure(table.knots)
                frames = (inclined(toward, 0.0, 0.0) for toward in EVERY_SIDE)
                drawn = [heeling_arm(heeling, frame, draft, heeling.pressure) for frame in frames]
                found.append(Excess(table, draft, float(np.max(stated - drawn))))
    return max((each for each in found if each.moment > 0), key=lambda each: each.moment, default=None)


def tables_for(vessel: Vessel, mode: Mode) -> list[WindMoments]:
    own = [each for each in vessel.wind_moments if each.mode == mode]
    return own or [each for each in vessel.wind_moments if each.mode is None]


def _at_draft(table: WindMoments, draft: float) -> Floats:
    """As the kernel reads it. Its last draft holds for any deeper, as after damage, when less is exposed."""
    least = float(table.drafts[0])
    if not draft >= least - LIGHTER * abs(least):
        raise Unsolved(f"the draft is {draft:.2f} m, and the booklet's wind moments start at {least:g} m")
    moments = row_at(table.drafts, table.moments, draft) / wind.pressure(table.knots)
    return np.vstack([[0, *table.heels], np.column_stack([table.directions, moments])])

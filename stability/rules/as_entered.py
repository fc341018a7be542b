"""What binds any vessel: its entries can be true, and it survives any flooding that it really has."""

import numpy as np

from stability.afloat import Afloat
from stability.credibility import untrue_entries
from stability.criteria import Finding, at_least, lacking, rule, unknown
from stability.curves import lowest
from stability.damage.survival import KNOTS, under_wind
from stability.rules.damaged import NO_OPENINGS
from stability.rules.drilling_units import LEAST_GM


@rule("entries", "Entries can be true", "")
def entries(afloat: Afloat) -> Finding | None:
    """Shown only when one cannot."""
    untrue = next(untrue_entries(afloat.vessel, afloat.condition), None)
    return unknown(": ".join(untrue)) if untrue else None


@rule("flooded-gm", "GM as flooded", "m", band=0.25)
def metacentric_height(holed: Afloat) -> Finding | None:
    return at_least(holed.gm.least, LEAST_GM) if holed.flooded else None


@rule("flooded-openings", "Openings dry as flooded", "m", band=0.5)
def openings_dry(holed: Afloat) -> Finding | None:
    """As 174.065 asks, under its wind from any direction."""
    if not holed.flooded:
        return None
    if not (openings := [opening for opening in holed.openings if opening.space not in holed.flooded]):
        return lacking(NO_OPENINGS)
    points, sweep = np.array([opening.at for opening in openings]), under_wind(holed, KNOTS)
    sweep.refine(lambda heeled: heeled.water.height_of(points), 2e-3)
    toward, water = sweep.least(lambda heeled: float(heeled.water.height_of(points).min()))
    opening, height = lowest(openings, water)
    return at_least(height, 0, toward=toward, opening=opening.name)


FLOODED = (metacentric_height, openings_dry)

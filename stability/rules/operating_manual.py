"""The vessel's own approved limits. Each applies only where the files give it."""

from collections.abc import Callable, Sequence

import numpy as np

from stability.afloat import Afloat
from stability.allowances import as_assumed
from stability.criteria import Finding, at_least, at_most, failed, lacking, rule, worst_of
from stability.dimensions import dimensions, midpoint
from stability.freeboard import freeboard_amidships
from stability.on_bottom import footings
from stability.rules.drilling_units import knots
from stability.strength import Peak, Strength, strength
from stability.variable_load import variable_load
from stability.vessel import VesselType


def along(curve: Sequence[tuple[float, float]], draft: float, judge: Callable[[float], Finding]) -> Finding:
    """Judge against a curve's value at a draft. A draft off the curve fails."""
    drafts, limits = zip(*curve, strict=True)
    if not drafts[0] - 1e-6 <= draft <= drafts[-1] + 1e-6:
        return failed(
            f"the draft is {draft:.2f} m, and the approved curve runs from {drafts[0]:g} to {drafts[-1]:g} m"
        )
    return judge(float(np.interp(draft, drafts, limits)))


def _not_for_this_mode(afloat: Afloat, key: str) -> Finding | None:
    """A ship's rules know no modes, so she cannot shed a limit by changing hers."""
    if afloat.is_ship and getattr(afloat.vessel.manual, key):
        return lacking(f"manual.{key}.{afloat.condition.mode}")
    return None


@rule("manual-allowable-kg", "KG within the approved curve", "m", band=0.15)
def allowable_kg(afloat: Afloat) -> Finding | None:
    if not (curve := afloat.vessel.manual.allowable_kg.get(afloat.condition.mode)):
        return _not_for_this_mode(afloat, "allowable_kg")
    judged = as_assumed(afloat)
    kg = judged.cog[2] + judged.free_surface_correction
    return along(curve, judged.mean_draft, lambda limit: at_most(kg, limit))


@rule("manual-minimum-gm", "GM above the approved curve", "m", band=0.1)
def minimum_gm(afloat: Afloat) -> Finding | None:
    if not (curve := afloat.vessel.manual.minimum_gm):
        return None
    judged = as_assumed(afloat)
    gm = judged.gm.transverse if afloat.vessel.type.ship_shaped else judged.gm.least
    return along(curve, judged.mean_draft, lambda limit: at_least(gm, limit))


@rule("manual-draft", "Greatest draft", "m", band=0.03)
def greatest_draft(afloat: Afloat) -> Finding | None:
    """Amidships, on the centreline."""
    if (limit := afloat.vessel.manual.max_draft) is None:
        return None
    return at_most(afloat.waterplane.draft_at(*midpoint(afloat.vessel)), limit)


@rule("manual-freeboard", "Assigned freeboard", "m", band=0.03)
def assigned_freeboard(afloat: Afloat) -> Finding | None:
    """A load line, or a dredge's working freeboard. A liftboat's is held by 174.260, and a semi has none."""
    limit, type = afloat.vessel.manual.freeboard, afloat.vessel.type
    if limit is None or type in (VesselType.LIFTBOAT, VesselType.COLUMN_STABILIZED):
        return None
    if type is VesselType.SELF_ELEVATING:
        return at_least(freeboard_amidships(afloat), limit)
    size = dimensions(afloat.vessel)
    return at_least(size.deck - afloat.waterplane.draft_at(size.amidships, size.centreline), limit)


@rule("manual-trim", "Greatest trim", "deg", band=0.1)
def greatest_trim(afloat: Afloat) -> Finding | None:
    if (limits := afloat.vessel.manual.max_trim) is None:
        return None
    trim = afloat.waterplane.trim
    return worst_of([at_least(trim, limits[0]), at_most(trim, limits[1])])


@rule("manual-list", "Greatest list", "deg", band=0.5)
def greatest_list(afloat: Afloat) -> Finding | None:
    limit = afloat.vessel.manual.max_list
    return None if limit is None else at_most(abs(afloat.waterplane.heel), limit)


@rule("strength-shear", "Still-water shear force", "%", band=5)
def shear_force(afloat: Afloat) -> Finding | None:
    return _within_its_limit(afloat, lambda loads: loads.worst_shear)


@rule("strength-bending", "Still-water bending moment", "%", band=5)
def bending_moment(afloat: Afloat) -> Finding | None:
    return _within_its_limit(afloat, lambda loads: loads.worst_bending)


def _within_its_limit(afloat: Afloat, worst: Callable[[Strength], Peak]) -> Finding | None:
    if (girder := afloat.vessel.particulars.girder) is None:
        return None
    if (loads := strength(afloat)) is None:
        return lacking("strength.limits" if girder.lightship else "strength.lightship")
    percent, where = worst(loads)
    return at_most(percent, 100, note=where)


@rule("manual-deck-load", "Variable deck load", "t", band=50)
def variable_deck_load(afloat: Afloat) -> Finding | None:
    if (limit := afloat.vessel.manual.variable_deck_load.get(afloat.condition.mode)) is None:
        return _not_for_this_mode(afloat, "variable_deck_load")
    return at_most(variable_load(afloat.vessel, afloat.condition), limit)


@rule("site-preload", "Reaction within the preload", "t", band=50, in_wind=True)
def preload(afloat: Afloat) -> Finding | None:
    proven = [footing for footing in footings(afloat, knots(afloat)) if footing.preload is not None]
    if not proven:
        return None
    hardest = min(proven, key=lambda footing: (footing.preload or 0) - footing.greatest)
    return at_most(hardest.greatest, hardest.preload or 0, toward=hardest.greatest_toward, note=hardest.name)


AFLOAT = (
    allowable_kg,
    minimum_gm,
    variable_deck_load,
    greatest_draft,
    assigned_freeboard,
    greatest_trim,
    greatest_list,
    shear_force,
    bending_moment,
)
ELEVATED = (variable_deck_load, preload)

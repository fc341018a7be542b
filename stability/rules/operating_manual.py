"""The vessel's own approved limits. Each applies only where the files give it."""

import numpy as np

from stability.afloat import Afloat
from stability.criteria import Finding, at_most, failed, rule
from stability.on_bottom import footings
from stability.rules.drilling_units import knots


@rule("manual-allowable-kg", "KG within the approved curve", "m", band=0.15)
def allowable_kg(afloat: Afloat) -> Finding | None:
    if not (curve := afloat.vessel.manual.allowable_kg.get(afloat.condition.mode)):
        return None
    (drafts, limits), draft = zip(*curve, strict=True), afloat.mean_draft
    if not drafts[0] - 1e-6 <= draft <= drafts[-1] + 1e-6:
        return failed(
            f"the draft is {draft:.2f} m, and the approved curve runs from {drafts[0]:g} to {drafts[-1]:g} m"
        )
    return at_most(afloat.cog[2] + afloat.free_surface_correction, float(np.interp(draft, drafts, limits)))


@rule("manual-deck-load", "Variable deck load", "t", band=50)
def variable_deck_load(afloat: Afloat) -> Finding | None:
    if (limit := afloat.vessel.manual.variable_deck_load.get(afloat.condition.mode)) is None:
        return None
    return at_most(afloat.condition.deck_load, limit)


@rule("site-preload", "Reaction within the preload", "t", band=50, advisory=True)
def preload(afloat: Afloat) -> Finding | None:
    proven = [footing for footing in footings(afloat, knots(afloat)) if footing.preload is not None]
    if not proven:
        return None
    hardest = min(proven, key=lambda footing: (footing.preload or 0) - footing.greatest)
    return at_most(hardest.greatest, hardest.preload or 0, toward=hardest.greatest_toward, note=hardest.name)


AFLOAT = (allowable_kg, variable_deck_load)
ELEVATED = (variable_deck_load, preload)

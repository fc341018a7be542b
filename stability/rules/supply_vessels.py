"""46 CFR Part 174, subpart G: offshore supply vessels."""

import math
from itertools import pairwise

from stability.afloat import Afloat, shared
from stability.criteria import Finding, at_least, at_most, lacking, rule
from stability.damage.arrangement import TOUCH
from stability.damage.cases import Extents
from stability.damage.collision import main_bulkheads, side_damage
from stability.damage.outcomes import Outcome
from stability.dimensions import dimensions
from stability.rules import curve_tests as test
from stability.rules import part_170, surviving, towing
from stability.rules.curve_tests import FOOT, ship_rule
from stability.rules.either import either
from stability.rules.part_170 import FLOODING
from stability.rules.rule_set import ShipRuleSet
from stability.rules.surviving import Standard, Test
from stability.ship import Ship
from stability.solids import Span
from stability.vessel import Vessel

# Table 174.185: the freeboard at the stern from each LBP up. Its two systems of units disagree.
MILLIMETRES = {70: 660, 60: 610, 50: 560, 40: 500, 30: 400, 20: 380, 0: 300}
INCHES = {230: 26, 190: 24, 155: 22, 130: 20, 100: 18, 65: 15, 0: 12}
PENETRATION = 0.76  # Table 174.207(a)
FEW_WORKERS = 16


def tabled_freeboard(length: float) -> float:
    """The greater of the two."""
    millimetres = next(value for least, value in MILLIMETRES.items() if length >= least)
    inches = next(value for least, value in INCHES.items() if length / FOOT >= least)
    return max(millimetres / 1000, inches * FOOT / 12)


@ship_rule("46cfr174.185(e)", "Freeboard at the stern", "m")
def stern_freeboard(ship: Ship) -> Finding:
    tabled = tabled_freeboard(ship.size.length)
    return at_least(ship.stern_freeboard, min(tabled, ship.vessel.manual.freeboard or tabled))


INTACT = (
    test.area_to_the_limit("46cfr174.185(b)", math.degrees(0.08), FLOODING),
    test.no_downflooding_before("46cfr174.185(c)", 20, FLOODING),
    test.positive_to("46cfr174.185(d)", 40),
    stern_freeboard,
)


def damage_length(length: float) -> float:
    """Table 174.207(a)."""
    return max(0.1 * length, 1.8) if length <= 45 else 3 + 0.03 * length


@shared
def extents(afloat: Afloat) -> Extents:
    vessel, hull = afloat.vessel, afloat.vessel.shaped()
    length, bulkheads = damage_length(dimensions(vessel).length), main_bulkheads(afloat, PENETRATION)
    machinery = [space.solid for space in vessel.in_hull.values() if space.kind == "machinery"]
    # 174.200. A bulkhead between two wing tanks abreast of a machinery space is not one of its own.
    stated = sorted(vessel.main_bulkheads or ())
    spans = [span for each in machinery for span in _between(each.low[0], each.high[0], stated)]
    doubtful = []
    if (vessel.particulars.offshore_workers or 0) > FEW_WORKERS:  # 174.205(b)
        close = {x for pair in pairwise(bulkheads) if pair[1] - pair[0] < length for x in pair}
        spans += _between(hull.low[0], hull.high[0], [x for x in bulkheads if x not in close])
        if vessel.main_bulkheads is None:
            doubtful = _between(hull.low[0], hull.high[0], [])
    return side_damage(afloat, length, PENETRATION, sorted(set(spans)), doubtful)


def _between(aft: float, forward: float, bulkheads: list[float]) -> list[Span]:
    inside = (x for x in bulkheads if aft + TOUCH < x < forward - TOUCH)
    return list(pairwise([round(float(aft), 3), *inside, round(float(forward), 3)]))


@rule("46cfr174.200", "Damage to machinery spaces", "")
def machinery_spaces(afloat: Afloat) -> Finding | None:
    """This and the next only ask for what decides the cases. 174.207(c) judges them."""
    known = any(space.kind == "machinery" for space in afloat.vessel.in_hull.values())
    return None if known else lacking('any [[compartment]] of the kind "machinery"')


@rule("46cfr174.205", "Damage with over 16 workers", "")
def offshore_workers(afloat: Afloat) -> Finding | None:
    return lacking("ship.offshore_workers") if afloat.vessel.particulars.offshore_workers is None else None


def _heel(outcome: Outcome) -> Finding:
    return at_most(abs(outcome.water.heel), 15)


SURVIVAL = Standard(
    (
        Test("46cfr174.207(c)(1)", "Openings dry after damage", "m", 0.1, surviving.final_waterline),
        Test("46cfr174.207(c)(2)", "Heel after damage", "deg", 1, _heel),
        Test("46cfr174.207(c)(3)(i)", "Range after damage", "deg", 0.5, surviving.positive_range),
        Test("46cfr174.207(c)(3)(ii)", "GZ after damage", "m", 0.02, surviving.righting_arm),
        Test(
            "46cfr174.207(c)(3)(iii)", "Weathertight range, damaged", "deg", 0.5, surviving.weathertight_range
        ),
    ),
    extents,
)


def rules_for(vessel: Vessel) -> ShipRuleSet:
    ways = {"174.185(b) to (e)": INTACT} | part_170.ways_to_meet_170_173(vessel)
    rules = (
        *part_170.POWERED,
        *either("46cfr174.185(a)", "Righting curve, by any one way", ways),
        *towing.RULES,
        machinery_spaces,
        offshore_workers,
        *SURVIVAL.rules("46cfr174.207(a)"),
    )
    return ShipRuleSet(rules, extents=extents, reports=SURVIVAL.reports)

"""46 CFR Part 174, subpart B: deck cargo barges."""

from stability.criteria import Finding, at_least, at_most, failed
from stability.particulars import Waters
from stability.rules import part_170
from stability.rules.curve_tests import FOOT, area_to_the_limit, ship_rule
from stability.rules.either import either
from stability.rules.rule_set import ShipRuleSet
from stability.rules.unsized import size_of
from stability.ship import Ship
from stability.sides import Flooding
from stability.vessel import Vessel

FLOODING = Flooding.NOT_AUTOMATIC  # 174.015(b)
OCEAN = area_to_the_limit("46cfr174.015", 4.57, FLOODING)
SHELTERED = area_to_the_limit("46cfr174.015", 3.05, FLOODING)
# Table 174.020: the greatest draft over depth, from each beam over depth up to the next.
CATEGORIES = {4.50: ("D", 0.80), 4.00: ("C", 0.76), 3.75: ("B", 0.72), 3.00: ("A", 0.70)}


@ship_rule("46cfr174.020(a)", "Openings in the weather deck", "")
def watertight_deck(ship: Ship) -> Finding:
    leaks = ship.afloat.openings
    return (
        failed("it is not watertight", opening=leaks[0].name) if leaks else Finding(passed=True, note="none")
    )


@ship_rule("46cfr174.020(b)", "Draft over depth", "")
def proportions(ship: Ship) -> Finding:
    ratio = round(ship.size.breadth / ship.size.depth, 6)
    if not 3 <= ratio <= 6:
        return failed(f"the beam is {ratio:.2f} times the depth, and the table runs from 3 to 6")
    category, most = next(row for least, row in CATEGORIES.items() if ratio >= least)
    return at_most(ship.draft / ship.size.depth, most, note=f"category {category}")


@ship_rule("46cfr174.020(c)", "Height of the cargo", "m")
def cargo_height(ship: Ship) -> Finding:
    """The rule's 30 feet are less than its 9.25 m. A load with no size reaches at least to its centre."""
    cargo = [load for load in ship.afloat.condition.deck_cargo if load.size or load.at[2] > ship.size.deck]
    tops = [load.at[2] + (load.size[2] / 2 if load.size else 0) - ship.size.deck for load in cargo]
    found = at_most(max([0.0, *tops]), min(30 * FOOT, ship.size.depth))
    unsized = next((load for load in cargo if not load.size), None)
    return size_of(unsized) if unsized and found.passed else found


@ship_rule("46cfr174.020-gm", "Stable upright", "m")
def upright(ship: Ship) -> Finding:
    """The rule asks nothing of G, but it cannot be meant to pass a barge in loll."""
    return at_least(ship.gm, 0, note=None if ship.gm >= 0 else "GM is negative")


def rules_for(vessel: Vessel) -> ShipRuleSet:
    """A barge that meets 174.020 is excused from 170.170 too."""
    area = OCEAN if vessel.particulars.waters is Waters.EXPOSED else SHELTERED
    ways = {
        "174.015": (area, part_170.weather),
        "174.020": (watertight_deck, proportions, cargo_height, upright),
    }
    return ShipRuleSet(either("46cfr174.010", "Barge stability, by either way", ways), flooding=FLOODING)

"""The longer tests in the table of unused keys."""

from contextlib import suppress

from stability.condition import Mode
from stability.dimensions import dimensions
from stability.equilibrium import Unsolved
from stability.hoppers import hoppers_of
from stability.subdivision.limit_curve import applies
from stability.subdivision.standard import needs_type_one
from stability.vessel import Closure
from vessel_config.plausibility.given import Given
from vessel_config.vessel_schema import AFLOAT

SHORTEST_FOR_P1, LONGEST_FOR_170_173 = 131, 100  # m
UNDECLARED = (
    "46cfr174.075",
    "46cfr174.255(b)(4)",
    "46cfr174.207(a)",
    "46cfr174.315",
    "46cfr171.017-undeclared",
)
WITH_NO_MARGIN = (
    "entries",
    "46cfr170.055",
    "46cfr174.020(a)",
    "46cfr174.200",
    "46cfr174.205",
    "46cfr174.310(c)(2)",
    "imo-is-A2.2-openings",
)


def waters_play_no_part(key: Given) -> bool:
    picks_the_subdivision = key.is_a("passenger") and not key.vessel.subdivision.international
    return key.ship and not (key.held_to("46cfr170.170") or picks_the_subdivision)


def no_use_for_depth(key: Given) -> bool:
    has_a_load_line = key.is_a("surface") and key.vessel.manual.freeboard
    return key.rig and not (key.vessel.booklet or has_a_load_line)


def no_use_for_length(key: Given) -> bool:
    """On a rig, the perpendiculars place the greatest draft, and a tank table's trims are between them."""
    return no_use_for_depth(key) and not (key.vessel.manual.max_draft or tank_tables(key))


def no_use_for_breadth(key: Given) -> bool:
    if key.vessel.booklet or key.is_a("passenger") or _tows(key):
        return False
    return not key.held_to("46cfr174.020", "46cfr174.315", "imo-is-A2.3")


def _tows(key: Given) -> bool:
    return key.held_to("46cfr173.095") and key.vessel.particulars.towing is not None


def automatic_plays_no_part(key: Given) -> bool:
    return not (_tows(key) or key.held_to("46cfr174.015"))


def no_hopper(key: Given) -> bool:
    return not hoppers_of(key.vessel)


def criterion_cannot_apply(key: Given) -> bool:
    vessel, manual, id = key.vessel, key.vessel.manual, key.value
    if id.startswith("46cfr174.360"):
        return too_short_for_an_index(key)
    if id.startswith("46cfr173.095"):
        return not _tows(key)
    if id.startswith("46cfr170.173") and key.is_a("dry-cargo", "passenger"):
        return not _shorter_than(key, LONGEST_FOR_170_173)
    needs = {
        "manual-allowable-kg": manual.allowable_kg,
        "manual-minimum-gm": manual.minimum_gm,
        "manual-deck-load": manual.variable_deck_load,
        "manual-draft": manual.max_draft,
        "manual-freeboard": manual.freeboard and not key.is_a("column-stabilized", "liftboat"),
        "manual-trim": manual.max_trim,
        "manual-list": manual.max_list,
        "strength-shear": vessel.particulars.girder,
        "strength-bending": vessel.particulars.girder,
        "site-preload": key.rig,
        "46cfr174.040-range": manual.drafts,
        "46cfr174.100(d)": any(opening.closure is Closure.WEATHERTIGHT for opening in vessel.openings),
        **dict.fromkeys(UNDECLARED, vessel.damage_cases),
    }
    return not needs.get(id, True)


def criterion_has_no_margin(key: Given) -> bool:
    return key.value in WITH_NO_MARGIN


def _floods_undrawn_hull(key: Given) -> bool:
    """Hull that is in no compartment is divided at main bulkheads, and around each part that has a role."""
    return (key.any_damage or key.is_a("dry-cargo", "passenger")) and bool(key.vessel.voids)


def role_plays_no_part(key: Given) -> bool:
    semi, legs = key.is_a("column-stabilized"), bool(key.vessel.legs)
    used = {"column": semi, "footing": semi or (key.rig and not legs), "mat": key.rig or legs}
    return not (used[key.value] or _floods_undrawn_hull(key))


def role_is_for_the_bottom(key: Given) -> bool:
    standing = "mat" if key.is_a("column-stabilized") else "footing"
    return key.value == standing and not (key.vessel.legs or _floods_undrawn_hull(key))


def role_is_for_damage(key: Given) -> bool:
    return key.rig and (key.value == "column" or (key.value == "footing" and bool(key.vessel.legs)))


def bulkheads_play_no_part(key: Given) -> bool:
    between_them = key.cfr_damage and not key.is_a("column-stabilized", "hopper-dredge")
    show_the_collision_bulkhead = (
        key.is_a("osv", "hopper-dredge") and key.vessel.particulars.collision_bulkhead is None
    )
    subdivided = key.is_a("dry-cargo", "passenger")
    end_a_void = _floods_undrawn_hull(key) and not key.is_a("column-stabilized")
    return not (between_them or show_the_collision_bulkhead or subdivided or end_a_void)


def flooding_does_not_spread(key: Given) -> bool:
    return not (key.any_damage or key.vessel.damage_cases)


def nothing_is_flooded(key: Given) -> bool:
    """`subdivision` floods a cargo ship whatever rules are selected."""
    return flooding_does_not_spread(key) and not key.is_a("dry-cargo")


def too_short_for_an_index(key: Given) -> bool:
    with suppress(Unsolved):
        return not applies(key.vessel)
    return False


def too_short_for_p1(key: Given) -> bool:
    return _shorter_than(key, SHORTEST_FOR_P1)


def _shorter_than(key: Given, length: float) -> bool:
    with suppress(Unsolved):
        return dimensions(key.vessel).length < length
    return False


def of_type_one(key: Given) -> bool:
    with suppress(Unsolved):
        return needs_type_one(key.vessel)
    return False


def tank_tables(key: Given) -> bool:
    return any(entry.table for entry in key.file.compartment)


def no_tables(key: Given) -> bool:
    return not (tank_tables(key) or key.file.booklet or key.file.wind_moment)


def wind_is_tabled(key: Given) -> bool:
    modes = {table.mode for table in key.vessel.wind_moments}
    return key.rig and (None in modes or modes >= set(AFLOAT))


def elevated(key: Given) -> bool:
    return key.file.mode is Mode.ELEVATED


def size_gets_no_wind(key: Given) -> bool:
    load, bears_on_the_girder = key.table, key.vessel.particulars.girder and not elevated(key)
    return key.rig and load.mass <= 0 and not bears_on_the_girder


def door_spreads_nothing(key: Given) -> bool:
    """The approved limits of a booklet, and a cargo ship's GM curve, are for every door shut."""
    if key.file.flooded or key.vessel.booklet or key.held_to("46cfr174.360"):
        return False
    return flooding_does_not_spread(key) and any(door.name == key.value for door in key.vessel.doors)


def leg_is_set_by_the_site(key: Given) -> bool:
    return (
        elevated(key) and key.file.site is not None and any(leg.name == key.value for leg in key.vessel.legs)
    )

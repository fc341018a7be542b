"""Keys of a vessel file that are no fault, though some or all of its conditions have no use for them."""

from collections.abc import Callable
from typing import NamedTuple

from stability.condition import Condition, Mode
from vessel_config.plausibility import unused_when as it
from vessel_config.plausibility.unused_keys import Unused, always


class Sometimes(NamedTuple):
    words: str
    holds: Callable[[Condition], bool]
    rows: tuple[Unused, ...]


SOMETIMES = (
    Sometimes(
        "by her rules",  # plain facts about a ship, which other rules would ask for
        lambda _: True,
        (
            Unused("service", it.waters_play_no_part, "the IS Code is the same in all waters"),
            Unused("ship.breadth", it.no_use_for_breadth, "no criterion takes a moulded breadth"),
            Unused(
                "ship.bilge_keel_area ship.sharp_bilge",
                lambda k: not k.held_to("imo-is-A2.3"),
                "it is for the IS Code's angle of roll",
            ),
            Unused("opening.kind", lambda k: k.ship and not k.is_a("osv"), "174.220 is for supply vessels"),
            Unused("opening.at", lambda k: k.vessel.booklet, "she floods at the booklet's flooding_angle"),
        ),
    ),
    Sometimes(
        "afloat",
        lambda condition: not condition.elevated,
        (
            Unused("leg.drag leg.inertia", always, "waves load the legs only on the bottom"),
            Unused(
                "leg.diameter",
                lambda k: k.table.volume_per_metre is not None,
                "waves load the legs only on the bottom",
            ),
            Unused("hull.role", it.role_is_for_the_bottom, "it is what the unit stands on"),
            Unused("hull.wind windage compartment.wind", it.wind_is_tabled, "[[wind_moment]] replaces it"),
        ),
    ),
    Sometimes(
        "in the survival mode",
        lambda condition: condition.mode is Mode.SURVIVAL,
        (Unused("manual.storm_minutes ballast.offload_rate", always, "the unit is ready for the storm"),),
    ),
    Sometimes(
        "when elevated",
        lambda condition: condition.elevated,
        (
            Unused(
                "opening door duct damage main_bulkheads compartment.permeability manual.bottom_damage "
                "manual.excused",
                lambda k: k.rig,
                "nothing floods",
            ),
            Unused("hull.role", it.role_is_for_damage, "nothing is damaged"),
            Unused("rules", lambda k: k.rig, "the MODU Code has no test on the bottom, so the CFR's binds"),
            Unused(
                "mark ship strength ballast booklet dredge wind_moment manual.trim_method "
                "manual.drafts manual.max_* manual.freeboard manual.allowable_kg manual.minimum_gm "
                "manual.storm_minutes",
                lambda k: k.rig,
                "the unit does not float",
            ),
        ),
    ),
    Sometimes(
        "until a condition has a space `flooded`",
        lambda condition: not condition.flooded,
        (
            Unused("hull.wind windage.wind compartment.wind", lambda k: k.ship, "her profile has no shapes"),
            Unused("opening.space duct.between duct.valve", it.nothing_is_flooded, "no rule floods her"),
            Unused(
                "compartment.permeability",
                lambda k: it.nothing_is_flooded(k) and not k.is_a("passenger"),
                "no rule floods her",
            ),
            Unused("door.between", it.flooding_does_not_spread, "no rule spreads it"),
        ),
    ),
)

"""Which keys are not used, on which vessels, and why. `validate` warns of each.

Each row names its keys, says when they are not used, and gives the reason. A table's name stands for all
its keys, and `*` for any words. The first row that fits is the one that is reported.
A key that is neither here nor in `unused_at_times` is used wherever it is accepted.
"""

from collections.abc import Callable
from typing import NamedTuple

from vessel_config.plausibility import unused_when as it
from vessel_config.plausibility.given import Given


class Unused(NamedTuple):
    keys: str
    when: Callable[[Given], object]
    why: str


def always(_: Given) -> bool:
    return True


RULES = (
    Unused("service", lambda k: k.rig and not k.is_a("liftboat"), "a drilling unit's rules know no service"),
    Unused(
        "service",
        lambda k: k.is_a("liftboat") and k.value not in ("restricted", "unrestricted"),
        'a liftboat\'s service is "restricted" or "unrestricted", and this is taken as unrestricted',
    ),
    Unused(
        "service",
        lambda k: k.ship and k.value == "restricted",
        '"restricted" applies only to a liftboat, and her waters are taken as exposed',
    ),
    Unused("towing", lambda k: not k.held_to("46cfr173.095"), "173.095 is not among this vessel's rules"),
    Unused(
        "ship.bilge_keel_area ship.sharp_bilge",
        lambda k: k.rig,
        "it is for a ship's angle of roll under the IS Code",
    ),
    Unused("ship.bilge_keel_area", lambda k: k.table.sharp_bilge, "a sharp bilge has k = 0.7 with any keels"),
    Unused(
        "ship.wind_pressure",
        lambda k: not k.held_to("imo-is"),
        "the IS Code is not among this vessel's rules",
    ),
    Unused(
        "ship.offshore_workers",
        lambda k: not k.held_to("46cfr174.205"),
        "174.205 is not among this vessel's rules",
    ),
    Unused(
        "ship.collision_bulkhead",
        lambda k: not k.is_a("osv", "hopper-dredge", "passenger"),
        "it is checked only on a supply vessel, a dredge or a passenger vessel",
    ),
    Unused("ship.perpendiculars", it.no_use_for_length, "a rig's criteria measure the hull itself"),
    Unused(
        "ship.breadth", lambda k: k.rig and not k.vessel.booklet, "a rig's criteria measure the hull itself"
    ),
    Unused("ship.depth", it.no_use_for_depth, "a rig's criteria measure the hull itself"),
    Unused(
        "dredge.max_spoil_density",
        lambda k: not k.is_a("hopper-dredge"),
        "only a hopper dredge is judged over a range of spoil",
    ),
    Unused("dredge.open_hoppers", it.no_hopper, 'no compartment is of the kind "hopper"'),
    Unused(
        "dredge.jettison", lambda k: not k.held_to("46cfr174.320"), "174.330 is not among this vessel's rules"
    ),
    Unused("dredge.jettison.door_area", lambda k: k.table.by == "split-hull", "a split hull has no doors"),
    Unused("dredge.jettison.dumps_freely", lambda k: k.table.by != "split-hull", "it is for a split hull"),
    Unused("warning_band.NAME", it.criterion_cannot_apply, "that criterion cannot apply to this vessel"),
    Unused("warning_band.NAME", it.criterion_has_no_margin, "that criterion has no margin to warn of"),
)

ARRANGEMENT = (
    Unused("hull.role", it.role_plays_no_part, "no rule for this vessel treats such a part differently"),
    Unused("main_bulkheads", it.bulkheads_play_no_part, "no rule for this vessel takes damage between them"),
    Unused(
        "damage",
        lambda k: not k.cfr_damage,
        "no selected rule judges declared cases, so they are listed and never decide the verdict",
    ),
    Unused("compartment.permeability", lambda k: k.table.on_deck, "a tank on deck is never flooded"),
    Unused(
        "opening.automatic",
        it.automatic_plays_no_part,
        "only 173.095 and 174.015 ask whether an opening closes by itself",
    ),
    Unused(
        "opening.automatic",
        lambda k: k.table.closure != "watertight",
        "an opening that is not watertight floods however it closes",
    ),
    Unused(
        "opening.kind",
        lambda k: k.rig and not k.is_a("liftboat"),
        "coamings are checked only on a supply vessel or a liftboat",
    ),
    Unused(
        "door.sill door.class", lambda k: not k.is_a("hopper-dredge"), "it is for 174.335, on a hopper dredge"
    ),
    Unused(
        "duct.minutes",
        lambda k: not k.held_to("46cfr174.320"),
        "only a dredge gets credit for equalizing in time, under 174.325",
    ),
    Unused("leg.drag leg.inertia", lambda k: k.ship, "only a rig stands on the bottom in waves"),
    Unused(
        "leg.drag leg.inertia", lambda k: not k.table.diameter, "the leg has no diameter for waves to load"
    ),
    Unused(
        "leg.diameter",
        lambda k: k.ship and k.table.volume_per_metre is not None,
        "only a rig stands on the bottom in waves",
    ),
    Unused("wind_moment", lambda k: k.ship, "a ship's criteria take their wind from her profile"),
)

MANUAL = (
    Unused("manual.trim_method", lambda k: k.ship, "a ship's criteria are always at free trim"),
    Unused(
        "manual.freeboard",
        lambda k: k.is_a("column-stabilized") or (k.is_a("liftboat") and not k.held_to("46cfr174.260")),
        "no criterion holds this unit to a freeboard. Give manual.max_draft",
    ),
    Unused(
        "manual.bottom_damage",
        lambda k: k.is_a("column-stabilized") or not k.held_to("46cfr174.065"),
        "174.080 is not among this vessel's rules",
    ),
    Unused("manual.excused", lambda k: not k.any_damage, "no selected rule generates damage cases"),
    Unused(
        "manual.storm_minutes ballast.offload_rate",
        lambda k: k.ship or (k.is_a("liftboat") and k.vessel.manual.restricted_service),
        "174.045(d) is checked only on a drilling unit, or a liftboat in unrestricted service",
    ),
    Unused(
        "ballast.offload_rate",
        lambda k: not k.vessel.manual.storm_minutes,
        "there is no manual.storm_minutes to hold the time to",
    ),
    Unused(
        "manual.variable_load",
        lambda k: not k.vessel.manual.variable_deck_load,
        "there is no manual.variable_deck_load, so the sum is shown and held to no limit",
    ),
)

SUBDIVISION = (
    Unused(
        "subdivision.draft",
        lambda k: not k.is_a("dry-cargo", "passenger"),
        "no criterion holds this vessel to it, though `floodable-length` takes it. Give manual.max_draft",
    ),
    Unused(
        "subdivision.bulkhead_deck subdivision.margin_line subdivision.parabolic_margin_line",
        lambda k: not k.is_a("passenger"),
        "only a passenger vessel is held to a margin line, and here only `floodable-length` takes it",
    ),
    Unused(
        "subdivision.light_draft subdivision.light_trim subdivision.trims subdivision.gm",
        it.too_short_for_an_index,
        "the rule sets no index for a ship under 80 m",
    ),
    Unused(
        "subdivision.international",
        lambda k: k.is_a("dry-cargo") and not k.held_to("46cfr174.360"),
        "the IS Code is her only rule on any voyage",
    ),
    Unused(
        "subdivision.passenger_offset subdivision.person_mass",
        lambda k: not k.held_to("46cfr171.050"),
        "171.050 is not among this vessel's rules",
    ),
    Unused("subdivision.passenger_volume_above", it.too_short_for_p1, "171.065(b) starts at 131 m"),
    Unused("subdivision.ferry", it.of_type_one, "it is for Type II subdivision, and she needs Type I"),
)

YARD_FILES = (
    Unused(
        "booklet.flooding_angle booklet.deck_edge_angle booklet.windage",
        lambda k: k.rig,
        "it is for a ship's criteria",
    ),
    Unused("booklet.pole", lambda k: not k.table.cross_curves, "there are no cross_curves"),
    Unused("windage", lambda k: k.ship and k.vessel.booklet, "her windage comes from booklet.windage alone"),
    Unused("tables", it.no_tables, "the file names no tank table, booklet or wind moments"),
    Unused(
        "tables.y_positive tables.heel_positive tables.level_unit tables.corrections",
        lambda k: not it.tank_tables(k),
        "it is for tank tables, and there are none",
    ),
    Unused(
        "booklet.*.y_positive booklet.*.heel_positive booklet.*.level_unit booklet.*.corrections "
        "wind_moment.*.y_positive wind_moment.*.heel_positive wind_moment.*.level_unit "
        "wind_moment.*.corrections",
        always,
        "it is for a tank table",
    ),
    Unused(
        "booklet.*.x_positive booklet.*.x_origin wind_moment.*.x_positive wind_moment.*.x_origin",
        lambda k: not k.key.startswith("booklet.hydrostatics"),
        "no x is read from this table",
    ),
    Unused(
        "wind_moment.*.trim_positive wind_moment.*.trim_length", always, "no trim is read from this table"
    ),
    Unused(
        "*.offsets.station_spacing *.offsets.columns",
        lambda k: k.table.stations,
        "with stations and waterlines given, the file is read as figures alone",
    ),
    Unused("compartment.within", lambda k: not k.table.is_drawn, "the compartment has no solid"),
    Unused(
        "*.mesh.tanks",
        lambda k: k.key != "hull.mesh.tanks",
        "tanks are taken only from the mesh of a [[hull]]",
    ),
)

IN_A_VESSEL_FILE = (*RULES, *ARRANGEMENT, *MANUAL, *SUBDIVISION, *YARD_FILES)

IN_A_CONDITION_FILE = (
    Unused("load.pipes", lambda k: k.rig, "water in pipes is allowed for only on a ship. Add it to the mass"),
    Unused(
        "load.size",
        it.size_gets_no_wind,
        "a load with no mass gets no wind",
    ),
    Unused("load.free_surface_moment", it.elevated, "free surface does not move a unit on the bottom"),
    Unused("open", it.elevated, "nothing floods on the bottom"),
    Unused("open.NAME", it.door_spreads_nothing, "no rule floods this vessel, so a door spreads nothing"),
    Unused("positions.NAME", it.leg_is_set_by_the_site, "[site] sets how far the legs are lowered"),
    Unused(
        "site.wave_period site.amplification",
        lambda k: k.table.sea_force is not None,
        "sea_force is taken as the whole load of waves and current",
    ),
    Unused("site.wave_period site.amplification", lambda k: not k.table.wave_height, "there is no wave"),
    Unused("site.sea_lever", lambda k: not k.table.sea_force, "there is no sea_force"),
)

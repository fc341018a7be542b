"""A change to each key whose effect could depend on the vessel's type, its rules or its mode."""

from tests.vessel_config.every_key.results import (
    advice,
    as_shown,
    doubt,
    finding,
    storm,
    subdivision,
    together,
)
from tests.vessel_config.every_key.trial import Trial, each
from tests.vessel_config.every_key.vessels import JETTISON, LEGS, SITE, TOWING, Setting, box


def vent(**keys):
    return {"opening": [{"name": "vent", "at": [45, -8, 10], "closure": "none"} | keys]}


def load(**keys):
    return {f"condition.load[crate].{key}": value for key, value in keys.items()}


def site(**keys):
    return {"condition.site": {key: value for key, value in (SITE | keys).items() if value is not None}}


def declared(setting):
    return {"damage": [{"name": "wing", "flood": ["STBD"]}]}


def excused(setting):
    return {"manual.excused": [{"case": "none such", "approval": "a letter", "rule": rule_of(setting)}]}


def rule_of(setting):
    return "imo-modu" if setting.rules == "imo-modu" else "46cfr174"


def a_case(setting):
    """The name of one that is generated for the box."""
    if setting.rules == "imo-modu":
        return "column: STORE" if setting.type == "column-stabilized" else "side: STBD"
    return {
        "column-stabilized": "column: STORE",
        "osv": "starboard: ENGINES",
        "hopper-dredge": "starboard: ENGINES",
        "passenger": "2: x 12 to 30",
    }.get(setting.type, "x 30 to 60, port: PORT")


def really_excused(setting):
    return excused(setting) | {"manual.excused[0].case": a_case(setting)}


def flooded(given):
    return lambda setting: given if setting.mode == "elevated" else given | {"condition.flooded": ["STBD"]}


HOPPER = {"compartment[HOLD].kind": "hopper", "condition.tanks[HOLD]": {"percent": 50, "density": 1.5}}
BY_THE_STERN = {"lightship.at": [44, 0, 4]}
FAR_OFF = [900, 0, 10]
CUT_THAT_MISSES = [{"box": box((200, 210))}]
ON_DECK = {
    "compartment[TANK]": {"name": "TANK", "kind": "fuel", "on_deck": True, "box": box((60, 70), z=(9, 12))}
}
NO_SERVICE = {"service": None, "compartment[ENGINES].permeability": 0.5}
UNDER = box((30, 60), z=(-1, 0))
UNDERBODY = {
    "hull[under]": {"name": "under", "box": UNDER},
    "compartment[UNDER]": {"name": "UNDER", "kind": "void", "box": UNDER},
}
SUBMERSIBLE = UNDERBODY | {"leg": None, "condition.site": SITE | {"water_depth": 2, "air_gap": -2}}
BULKHEADS = together(finding("collision bulkhead"), subdivision)
CANTILEVER = {"name": "beam", "mass": 40, "at": [20, 0, 10], "direction": [-1, 0, 0], "travel": [0, 10]}
FLOOR = CANTILEVER | {"name": "floor"}
SKIDDED = {"cantilever": [CANTILEVER, FLOOR], "condition.positions": {"beam": 5}}
LOWERED = LEGS | {"condition.positions": {"bow leg": 10}}
WAVES = LEGS | site(sea_force=None, sea_lever=None, wave_height=3, wave_period=8)
LINE = {"name": "wire", "kind": "mooring", "tension": 30, "at": [5, 0, 9], "toward": 100, "dip": 20}
MOORED = {"condition.line": [LINE]}
DOOR = {"name": "door", "between": ["STBD", "ENGINES"], "sill": [30, -7, 1], "class": 2}
OPEN_DOOR = {"door": [DOOR], "condition.open": ["door"]}
DUCT = {"duct": [{"name": "duct", "between": ["STBD", "PORT"]}]}
ENGINE_DUCT = {"duct": [{"name": "duct", "between": ["ENGINES", "STBD"]}]}
STATION = {"shear": 2000, "hogging": 30_000, "sagging": 30_000}
GIRDER = {
    "strength.lightship": [{"x": [0, 90], "mass": 3200}, {"x": [30, 60], "mass": 1000}],
    "strength.limits": [STATION | {"x": 0}, STATION | {"x": 45, "shear": 3000}, STATION | {"x": 90}],
}
PUMP = {"name": "pump", "rate": 200, "tanks": ["PORT", "STBD"]}
PUMPS = {"ballast.pump": [PUMP]}
TRIMMING = {
    "ballast.pump": [PUMP | {"tanks": ["AFT", "PEAK"]}],
    "compartment[AFT].kind": "ballast",
    "compartment[PEAK].kind": "ballast",
    "condition.tanks[AFT]": {"percent": 10},
}
LISTING = {"condition.tanks[PORT].percent": 35}
TIMED = PUMPS | {"manual.storm_minutes": 60, "manual.drafts": {"survival": 3}}
MUST_SHED = TIMED | {"manual.variable_deck_load": {"survival": 20}}
DECK_LOAD = {"manual.variable_deck_load": 500}
SPLIT_HULL = JETTISON | {"by": "split-hull"}
TYPE_TWO = {"subdivision.gross_tonnage": 50}
SHORT = {"hull[hull].box.x": [11, 90]}
LONG = {"hull[hull].box.x": [-45, 90], "compartment[AFT].box.x": [-45, 12]}
TO_A_DRAFT, TO_UPRIGHT = advice(draft=2.8), advice()


def another_type(setting):
    if not setting.rig:
        return "tug" if setting.type == "deck-barge" else "deck-barge"
    unlike_the_rest = "liftboat" if setting.mode == "elevated" else "column-stabilized"
    return "surface" if setting.type == unlike_the_rest else unlike_the_rest


def in_waves(setting):
    return WAVES if setting.mode == "elevated" else LEGS


VESSEL = [
    Trial("format", 1, {"format": 2}, finding("reads format 1")),
    Trial("units", {"mass": "LT"}),
    Trial("name", "Another"),
    Trial("type", another_type, {"subdivision": None, "service": "restricted"}),
    Trial("water_density", 1.0),
    Trial("rules", lambda s: ["46cfr174" if s.rules == s.imo else s.imo]),
    Trial("service", lambda s: "restricted" if s.rig else "protected", NO_SERVICE, subdivision),
    Trial("service", lambda s: "ocean" if s.rig else "restricted", {"service": None}),
    Trial("main_bulkheads", [12, 20, 60, 70], by=BULKHEADS),
    Trial("warning_band[manual-deck-load]", 5, DECK_LOAD),
    Trial("warning_band[manual-list]", 5),
    Trial("warning_band[entries]", 5),
    *each("lightship", None, mass=4300, at=[45, 0, 5]),
    Trial("hull[hull].name", "shell", {"hull[hull].cut": CUT_THAT_MISSES}, finding("misses it")),
    Trial("hull[hull].wind", "isolated"),
    Trial("hull[hull].wind", "isolated", flooded({})),
    Trial("hull[hull].role", "column"),
    Trial("hull[hull].role", "footing"),
    Trial("hull[under].role", "footing", SUBMERSIBLE, only=Setting("column-stabilized", "elevated")),
    Trial("hull[under].role", "mat", UNDERBODY),
    Trial("compartment[AFT].name", "STERN", {"compartment[AFT].cut": CUT_THAT_MISSES}, finding("misses it")),
    *each("compartment[PORT]", None, kind="barite", density=1.1, net=0.9),
    Trial("compartment[PORT].sounding_at", [45, 7, 1], {"condition.tanks[PORT]": {"sounding": 2}}),
    Trial("compartment[PORT].fill_rate", 100, by=doubt),
    Trial("compartment[STBD].permeability", 1.0, {"ship.offshore_workers": 30}, subdivision),
    Trial("compartment[STBD].permeability", 1.0, flooded({})),
    Trial("compartment[TANK].permeability", 1.0, ON_DECK),
    Trial("compartment[STORE].on_deck", True, {"compartment[STORE].box.z": [0, 12]}),
    Trial("compartment[TANK].wind", "isolated", ON_DECK),
    Trial("compartment[TANK].wind", "isolated", flooded(ON_DECK)),
    Trial("windage[house].name", "cabin", {"windage[house].cut": CUT_THAT_MISSES}, finding("misses it")),
    Trial("windage[house].box.z", [9, 18]),
    Trial("windage[house].wind", "isolated"),
    Trial("windage[house].wind", "isolated", flooded({})),
    Trial("windage[house].on", "bow leg", LOWERED),
    *each("opening[vent]", None, at=[45, -8, 9.5], closure="watertight"),
    Trial("opening[0].name", "pipe", vent(at=FAR_OFF), finding("off the hull")),
    Trial("opening[vent].space", "ENGINES", vent(at=[20, -8, 6]), subdivision),
    Trial("opening[vent].space", "STBD", flooded({})),
    Trial("opening[vent].mirror", True, vent(at=[45, 8, 10])),
    Trial("opening[vent].automatic", True, vent(closure="watertight", at=[45, -9, 5])),
    Trial("opening[vent].automatic", True),
    Trial("opening[vent].kind", "hatch", by=finding("174.220")),
    *each("damage[wing]", declared, name="side", flood=["ENGINES"]),
    *each("mark[bow]", BY_THE_STERN, name="stem", at=[80, 0]),
    Trial("door[0].name", "door", OPEN_DOOR | {"door[0].name": "hatch"}, finding("no door")),
    Trial("door[0].between", ["ENGINES", "AFT"], OPEN_DOOR, subdivision),
    Trial("door[0].between", ["STBD", "STORE"], flooded(OPEN_DOOR)),
    *each("door[0]", {"door": [DOOR]}, finding("174.335"), sill=[30, -7, 2], **{"class": 3}),
    Trial(
        "duct[0].name",
        "duct",
        DUCT | {"duct[1]": DUCT["duct"][0] | {"name": "pipe"}, "duct[0].name": "pipe"},
        finding("same name"),
    ),
    Trial("duct[0].between", ["ENGINES", "PORT"], ENGINE_DUCT, subdivision),
    Trial("duct[0].between", ["STBD", "STORE"], flooded(DUCT)),
    Trial("duct[0].valve", True, ENGINE_DUCT, subdivision),
    Trial("duct[0].valve", True, flooded(DUCT)),
    Trial("duct[0].minutes", 5, DUCT | {"compartment[PORT].kind": "void"}),
    Trial("leg[0].name", "fore leg", LEGS, finding("feels no wind")),
    *each("leg[0]", LOWERED, mass=30, at=[80, 1, 12], tip=1, volume_per_metre=2, footing_volume=20),
    Trial("leg[0].travel", 40, LOWERED | {"leg[0].travel": 5}, finding("travels from")),
    *each("leg[0]", in_waves, diameter=3, drag=2, inertia=4),
    *each("leg[0]", LEGS | {"leg[0].diameter": None}, drag=2, inertia=4),
    Trial("cantilever[0].name", "beam", SKIDDED | {"cantilever[0].name": "arm"}, finding("no leg or")),
    *each("cantilever[0]", SKIDDED, mass=60, at=[25, 0, 10], direction=[0, 1, 0]),
    Trial(
        "cantilever[0].travel", [0, 10], SKIDDED | {"cantilever[0].travel": [0, 2]}, finding("travels from")
    ),
    Trial("cantilever[1].on", "beam", SKIDDED),
]

SHIP = [
    Trial("ship.perpendiculars", [4, 80], BY_THE_STERN),
    Trial("ship.perpendiculars", [4, 80], BY_THE_STERN | {"manual.max_draft": 5}),
    Trial("ship.breadth", 10, {"subdivision.draft": 7.5}, subdivision),
    Trial("ship.depth", 8, {"manual.freeboard": 2}),
    Trial("ship.collision_bulkhead", 88, by=BULKHEADS),
    *each("ship", None, bilge_keel_area=60, sharp_bilge=True, wind_pressure=300, offshore_workers=30),
    Trial("ship.bilge_keel_area", 60, {"ship.sharp_bilge": True}),
    *each("towing", {"towing": TOWING}, propellers=3, power=900, diameter=3, rudder_fraction=0.8, height=6),
    *each("dredge", HOPPER, max_spoil_density=2.5),
    Trial("dredge.open_hoppers", False, HOPPER),
    Trial("dredge.open_hoppers", False),
    *each(
        "dredge.jettison",
        {"dredge.jettison": JETTISON},
        by=None,
        minutes=5,
        from_bridge=False,
        symmetric=False,
        door_area=10,
        dumps_freely=True,
    ),
    Trial("dredge.jettison.by", "split-hull", {"dredge.jettison": JETTISON}),
    *each("dredge.jettison", {"dredge.jettison": SPLIT_HULL}, dumps_freely=True, door_area=10),
    *each("strength.lightship[1]", GIRDER, x=[20, 70], mass=1030),
    *each("strength.limits[1]", GIRDER, x=30, shear=100, hogging=9000, sagging=9000),
]

MANUAL = [
    *each("manual", None, max_draft=4, max_list=2, max_trim=1, freeboard=2, variable_deck_load=500),
    *each("manual", None, minimum_gm=[[1, 1], [8, 1]], allowable_kg=[[1, 8], [8, 8]], bottom_damage=False),
    Trial("manual.trim_method", "free", BY_THE_STERN | {"manual.trim_method": "fixed"}),
    Trial("manual.drafts", {"transit": 2.8}, by=advice(mode="transit")),
    Trial("manual.storm_minutes", 90, TIMED, storm),
    *each("manual.variable_load", DECK_LOAD | MOORED, tanks=["ballast"], groups_left_out=["deck"]),
    Trial("manual.variable_load.lines", ["mooring"], DECK_LOAD | MOORED | {"manual.variable_load.lines": []}),
    Trial("manual.variable_load.tanks", ["ballast"]),
    Trial("manual.excused[0].case", a_case, excused),
    Trial("manual.excused[0].approval", "another letter", really_excused),
    Trial(
        "manual.excused[0].rule",
        lambda s: "46cfr174" if s.rules == "imo-modu" else "imo-modu",
        really_excused,
    ),
    *each("ballast.pump[0]", PUMPS, TO_A_DRAFT, name="main", rate=100, tanks=["PORT"], sea=False),
    Trial("ballast.pump[0].transfer", False, PUMPS | LISTING, TO_UPRIGHT),
    Trial("ballast.pump[0].suction_trim", [-0.01, 0.01], TRIMMING | BY_THE_STERN, TO_UPRIGHT),
    Trial("ballast.locked", ["PORT"], by=TO_A_DRAFT),
    Trial("ballast.offload_rate", 50, MUST_SHED, storm),
    Trial("ballast.offload_rate", 50, PUMPS, storm),
]

SUBDIVISION = [
    *each("subdivision", None, subdivision, draft=4.5, passengers=700, gross_tonnage=50),
    Trial("subdivision.international", True, {"service": "protected"}, subdivision),
    *each("subdivision", None, subdivision, double_ended=True, bulkhead_deck=8, ferry=True),
    *each("subdivision", None, subdivision, machinery_space=[12, 60], permeability="detailed"),
    *each("subdivision", None, passenger_offset=6, person_mass=0.1),
    *each("subdivision", None, subdivision, light_draft=2.5, light_trim=0.5, trims=[1], gm=[2, 2, 2]),
    Trial("subdivision.ferry", True, TYPE_TWO, subdivision),
    *each("subdivision", SHORT, light_draft=2.5, light_trim=0.5, trims=[1], gm=[2, 2, 2]),
    Trial("subdivision.inner_bottom", 2, {"compartment[STORE].kind": "fuel"}, subdivision),
    Trial("subdivision.passenger_volume_above", 10, by=subdivision),
    Trial("subdivision.passenger_volume_above", 10, LONG, subdivision),
    Trial(
        "subdivision.parabolic_margin_line", True, {"subdivision.parabolic_margin_line": None}, subdivision
    ),
    Trial(
        "subdivision.margin_line",
        8,
        {"subdivision.parabolic_margin_line": None, "subdivision.bulkhead_deck": None},
        subdivision,
    ),
]

CONDITION = [
    Trial("condition.format", 1, {"condition.format": 2}, finding("reads format 1")),
    *each("condition", None, units={"mass": "LT"}, name="Another", water_density=1.0, icing=1),
    Trial(
        "condition.mode",
        lambda s: "transit" if s.mode == "operating" else "operating",
        {"manual.variable_deck_load": {"operating": 400, "transit": 300, "survival": 200, "elevated": 100}},
    ),
    *(
        Trial(f"condition.tanks[PORT].{measure}", 2 * amount, {"condition.tanks[PORT]": {measure: amount}})
        for measure, amount in {"percent": 20, "volume": 150, "mass": 150, "sounding": 2}.items()
    ),
    Trial("condition.tanks[PORT].density", 1.1),
    Trial("condition.load[0].name", "box", load(at=FAR_OFF), finding("far outside")),
    *each("condition.load[0]", None, mass=80, at=[40, 0, 11], group="lightship", size=[20, 4, 4]),
    *each("condition.load[0]", None, pipes=100, free_surface_moment=500),
    Trial("condition.load[0].size", [20, 4, 4], load(group="lightship")),
    Trial("condition.load[0].size", [20, 4, 4], load(mass=0), only=Setting("self-elevating")),
    Trial("condition.load[0].on", "beam", SKIDDED),
    Trial("condition.load[0].note", "spares", by=as_shown),
    Trial(
        "condition.line[0].name", "chain", MOORED | {"condition.line[0].at": FAR_OFF}, finding("far outside")
    ),
    Trial("condition.line[0].kind", "tow", MOORED | DECK_LOAD | {"manual.variable_load.lines": ["tow"]}),
    *each("condition.line[0]", MOORED, tension=60, at=[10, 0, 9], toward=200, dip=50),
    Trial("condition.positions[bow leg]", 10, LEGS),
    Trial("condition.positions[floor]", 3, SKIDDED),
    Trial("condition.open", ["vent"], vent(closure="watertight")),
    Trial("condition.open", ["door"], {"door": [DOOR]}),
    Trial("condition.flooded", ["PEAK"], {"condition.flooded": ["AFT"]}),
    *each("condition.site", LEGS | site(), water_depth=25, air_gap=10, penetration=2, severe_storm=True),
    *each("condition.site", LEGS | site(), sea_force=40, sea_lever=10, sway=0.5, preload={"bow leg": 3000}),
    *each("condition.site", LEGS | site(), wave_period=10, amplification=1.5),
    *each("condition.site", WAVES, wave_height=4, wave_period=10, current=2, amplification=1.5, sea_lever=10),
    *each("condition.site", WAVES | {"condition.site.wave_height": 0}, wave_period=10, amplification=1.5),
]

TRIALS = [*VESSEL, *SHIP, *MANUAL, *SUBDIVISION, *CONDITION]

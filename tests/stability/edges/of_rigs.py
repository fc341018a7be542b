"""The edges of 46 CFR 174 subparts C and H, and of a vessel that is flooded now."""

from stability.vessel import Closure, Manual
from tests.stability.edges.edge import Edge, where
from tests.stability.edges.pontoon import SLENDER_LEGS, Pontoon

JACK_UP = Pontoon(house=4)
SEMI, DRILLSHIP = JACK_UP.but(type="column-stabilized"), JACK_UP.but(type="surface")
UNRESTRICTED = JACK_UP.but(type="liftboat")
LIFTBOAT = UNRESTRICTED.but(manual=Manual(restricted_service=True))
KM = 6 / 2 + 20**2 / 12 / 6
ENDS, FLOODED = ("AFT", "FORWARD"), frozenset({"HOLD"})


def by_kg(rig, mode="operating", **condition):
    return lambda kg: rig.but(kg=kg).afloat(mode, **condition)


def area_ratio(id, k, rig, mode, knots):
    """Her vent goes under at 11°, and G rises until the areas to there are in the ratio K."""
    rig = rig.but(vent=8)
    at = where(lambda kg: rig.but(kg=kg).intact(knots).area_ratio, k, (4, KM))
    return Edge(id, k, by_kg(rig, mode), at, case=f"{rig.type}, {knots} knots")


def positive_righting(id, rig):
    """With no GM left, GZ is negative just off upright. The step takes her to a loll of 3.4°."""
    return Edge(id, 0, by_kg(rig), KM, step=0.01, case=rig.type)


def vent_after_damage(id, rig, knots=50, least=0, **condition):
    """She is tender, so that the wind heels her by some degrees. Her vent comes down to meet the water."""
    rig = rig.but(kg=8)
    at = where(lambda z: rig.but(vent=z).holed(knots).vent_above_water, least, (5, 20))
    return Edge(id, least, lambda z: rig.but(vent=z).afloat(**condition), at, step=-0.001, case=rig.type)


def lifting_a_footing(id, rig, knots):
    rig = rig.but(house=0, legs=SLENDER_LEGS)
    force = (32 * rig.mass / 4 - rig.wind_on_the_bottom(knots)) / 10
    return Edge(
        id,
        0,
        lambda force: rig.standing(sea_force=force, severe_storm=knots == 100),
        force,
        step=0.01,
        case=f"{knots} knots",
    )


def beyond_the_wind_heel(id, least, measure, mode, knots):
    """A liftboat's vent comes down, and shortens the range."""
    rig = LIFTBOAT.but(kg=8)
    at = where(lambda z: getattr(rig.but(vent=z).intact(knots), measure), least, (7.8, 11.5))
    return Edge(id, least, lambda z: rig.but(vent=z).afloat(mode), at, step=-0.002, case=f"{knots} knots")


def freeboard(least, manual, case):
    rig = UNRESTRICTED.but(manual=manual, kg=5)
    return Edge("46cfr174.260", least, lambda draft: rig.but(draft=draft).afloat(), 13 - least, case=case)


DRILLING_UNITS = [
    Edge("46cfr174.040", 0.05, by_kg(JACK_UP), KM - 0.05),
    Edge(
        "46cfr174.040-range",
        0.05,
        by_kg(SEMI.but(manual=Manual(drafts={"survival": 7}))),
        7 / 2 + 20**2 / 12 / 7 - 0.05,
    ),
    area_ratio("46cfr174.045(a)", 1.4, JACK_UP, "operating", 70),
    area_ratio("46cfr174.045(a)", 1.4, DRILLSHIP, "transit", 70),
    area_ratio("46cfr174.045(a)", 1.4, UNRESTRICTED, "survival", 100),
    area_ratio("46cfr174.045(a)", 1.3, SEMI, "operating", 70),
    area_ratio("46cfr174.045(a)", 1.3, SEMI, "survival", 100),
    positive_righting("46cfr174.045(b)", JACK_UP),
    lifting_a_footing("46cfr174.050", JACK_UP, 70),
    lifting_a_footing("46cfr174.050", JACK_UP, 100),
    vent_after_damage("46cfr174.065", JACK_UP),
    vent_after_damage("46cfr174.065", SEMI),
    vent_after_damage("46cfr174.075", JACK_UP.but(declared=ENDS)),
    vent_after_damage("46cfr174.100(d)", JACK_UP.but(closure=Closure.WEATHERTIGHT)),
]

# Where the rule prints two figures that disagree, the stricter is here: 5 ft·deg, 1 ft and 610 mm.
LIFTBOATS = [
    area_ratio("46cfr174.255(a)(1)(i)", 1.4, LIFTBOAT, "operating", 60),
    area_ratio("46cfr174.255(a)(1)(i)", 1.4, LIFTBOAT, "survival", 70),
    positive_righting("46cfr174.045(b)", LIFTBOAT),
    beyond_the_wind_heel("46cfr174.255(a)(1)(ii)", 10, "range", "operating", 60),
    beyond_the_wind_heel("46cfr174.255(a)(1)(ii)", 10, "range", "survival", 70),
    beyond_the_wind_heel("46cfr174.255(a)(1)(iii)", 1.524, "residual_area", "operating", 60),
    Edge("46cfr174.255(a)(3)", 0.3048, by_kg(LIFTBOAT), KM - 0.3048),
    # Her legs are down. Raised, their 400 t would be 25 m up.
    Edge(
        "46cfr174.255(a)(3)-range",
        0.3048,
        by_kg(LIFTBOAT.but(legs=SLENDER_LEGS), positions={leg.name: 20 for leg in SLENDER_LEGS}),
        (4920 * (KM - 0.3048) - 400 * 25) / 4520,
    ),
    vent_after_damage("46cfr174.255(b)(1)", LIFTBOAT),
    vent_after_damage("46cfr174.255(b)(4)", LIFTBOAT.but(declared=ENDS)),
    lifting_a_footing("46cfr174.255(c)", LIFTBOAT, 70),
    lifting_a_footing("46cfr174.255(c)", LIFTBOAT, 100),
    freeboard(0.610, Manual(), "unrestricted"),
    freeboard(0.610, Manual(restricted_service=True, freeboard=0.5), "less is assigned"),
    freeboard(0.9, Manual(restricted_service=True, freeboard=0.9), "more is assigned"),
]

# No regulation sets these two. They are held to the figures of 174.040 and 174.065.
AS_FLOODED = [
    Edge("flooded-gm", 0.05, by_kg(JACK_UP, flooded=FLOODED), JACK_UP.holed().km - 0.05),
    vent_after_damage("flooded-openings", JACK_UP, flooded=FLOODED),
]

EDGES = [*DRILLING_UNITS, *LIFTBOATS, *AS_FLOODED]

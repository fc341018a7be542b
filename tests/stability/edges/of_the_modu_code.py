"""The edges of the IMO 2009 MODU Code, chapter 3."""

from stability.vessel import Manual
from tests.stability.edges.edge import Edge, where
from tests.stability.edges.of_rigs import area_ratio, by_kg, positive_righting, vent_after_damage
from tests.stability.edges.pontoon import Pontoon

JACK_UP = Pontoon(house=4, manual=Manual(rules=("imo-modu",)))
SEMI, DRILLSHIP = JACK_UP.but(type="column-stabilized"), JACK_UP.but(type="surface")
TOWERING = {"house": 80}  # so that a rule which should have no wind would show the least breath of one
AWASH = {"draft": 3, "depth": 3.9, **TOWERING}  # holed, her deck edge goes under at 3°


def inclination(id, most, rig, knots):
    """G moves to starboard. Her KG leaves her less stable holed than whole, at any angle."""
    at = where(lambda tcg: rig.but(tcg=tcg).holed(knots).heel, most, (0, 2))
    return Edge(id, most, lambda tcg: rig.but(tcg=tcg).afloat(), at, step=0.0002)


def beyond_the_wind_heel(id, least, measure):
    """Her vent comes down, and shortens the range."""
    rig = SEMI.but(kg=8.1)
    at = where(lambda z: getattr(rig.but(vent=z).holed(50), measure), least, (7.5, 12))
    return Edge(id, least, lambda z: rig.but(vent=z).afloat(), at, step=-0.002)


def range_in_still_water(id, required, rig, needed, case=""):
    """G rises until the range past her list is what that list needs."""

    def spare(kg):
        section = rig.but(kg=kg).holed_section()
        return section.vanishing() - section.crossing() - needed(section.crossing())

    return Edge(id, required, by_kg(rig), where(spare, 0, (2, 9.5)), step=0.004, case=case)


EDGES = [
    area_ratio("imo-modu-3.3.1", 1.4, JACK_UP, "operating", 70),
    area_ratio("imo-modu-3.3.1", 1.4, DRILLSHIP, "survival", 100),
    area_ratio("imo-modu-3.3.1", 1.3, SEMI, "operating", 70),
    area_ratio("imo-modu-3.3.1", 1.3, SEMI, "survival", 100),
    positive_righting("imo-modu-3.3.1.3", SEMI),
    vent_after_damage("imo-modu-3.4.1", JACK_UP),
    vent_after_damage("imo-modu-3.4.1", DRILLSHIP),
    # What is attained is the range less what is needed, so 0 is required.
    range_in_still_water("imo-modu-3.4-residual", 0, JACK_UP.but(**AWASH), lambda _: 10, "upright"),
    range_in_still_water(
        "imo-modu-3.4-residual", 0, JACK_UP.but(tcg=0.4, **AWASH), lambda heel: 7 + 1.5 * heel, "listing"
    ),
    inclination("imo-modu-3.4.3-heel", 17, SEMI, 50),
    vent_after_damage("imo-modu-3.4.3-dry", SEMI),
    vent_after_damage("imo-modu-3.4.3-4m", SEMI, least=4),
    beyond_the_wind_heel("imo-modu-3.4.3-range", 7, "range"),
    beyond_the_wind_heel("imo-modu-3.4.3-reserve", 2, "reserve"),
    inclination("imo-modu-3.4.4-heel", 25, SEMI.but(**TOWERING), 0),
    vent_after_damage("imo-modu-3.4.4-dry", SEMI.but(tcg=0.1, **TOWERING), knots=0),
    range_in_still_water("imo-modu-3.4.4-range", 7, SEMI.but(tcg=0.2, **AWASH), lambda _: 7),
]

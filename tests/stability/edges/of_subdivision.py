"""The edges that a passenger vessel and a dry cargo ship are held to in each loading."""

import math

from stability.vessel import DamageCase, Weight
from tests.stability.edges.edge import Edge, afloat
from tests.stability.subdivision.boxes import cargo_box, passenger_box
from tests.support import SEA, loaded

# Each model is built once, so that its subdivision is worked out once. A weight then sets each loading.
LONG_MIDDLE = (8, 18, 30, 40, 60, 70, 78, 87, 94)  # C5 is 20 m long, and amidships
FERRY = passenger_box(passengers=500, passenger_offset=5.0)
FEW_ABOARD = passenger_box()
CARGO_SHIP = cargo_box(gm=(1.6, 1.0, 1.2))  # at drafts of 3.5, 5 and 6 m


def reloaded(vessel, draft, kg, forward=0.0, to_port=0.0):
    length, breadth, _ = vessel.envelope.high - vessel.envelope.low
    off = Weight("off", -vessel.lightship.mass, vessel.lightship.at)
    on = Weight("on", length * breadth * draft * SEA, (length / 2 + forward, to_port, kg))
    return afloat(vessel, loaded(loads=(off, on)))


def crowding(draft):
    """171.050(a): return the least GM, (W/Δ)·(2/3)·b / tan T, and T. A person weighs 185 lb."""
    t = min(math.radians(14), math.atan((8.076 - draft) / 10))
    return 500 * 0.0839 / (100 * 20 * draft * SEA) * 2 / 3 * 5 / math.tan(t), t


def passenger_heel(draft):
    gm, _ = crowding(draft)
    at = draft / 2 + 20**2 / 12 / draft - gm
    return Edge(
        "46cfr171.050(a)", gm, lambda kg: reloaded(FERRY, draft, kg), at, within=1e-5, case=f"at {draft} m"
    )


def passenger_form():
    """171.050(b). At 14° a box has so much GZ from her form that she is in loll before it is short."""
    (gm, t), bm = crowding(4), 20**2 / 12 / 4
    at = 2 + bm + bm / 2 * math.tan(t) ** 2 - gm
    return Edge("46cfr171.050(b)", gm * math.sin(t), lambda kg: reloaded(FERRY, 4, kg), at)


def margin_line(id, declared):
    """With C5 open to the sea she sinks level, to her margin line 8 m up."""
    cases = tuple(DamageCase(name, (name,)) for name in declared)
    vessel = passenger_box(LONG_MIDDLE, afloat={"damage_cases": cases}, margin_line=((0, 8.0),))
    return Edge(id, 0, lambda draft: reloaded(vessel, draft, 5), 8 * (1 - 0.95 * 20 / 100))


def with_a_compartment_of(length):
    return afloat(passenger_box((8, 18, 30, 30 + length, 54, 66, 78, 87, 94), margin_line=((0, 8.0),)))


def cargo_km(draft):
    return draft / 2 + 16**2 / 12 / draft


def tilting(slope, bm):
    """How far G must move to tilt the cargo ship so, at a draft of 5 m and a KG of 4 m."""
    return slope * (2.5 + bm - 4 + bm / 2 * slope**2)


PASSENGER_VESSELS = [
    passenger_heel(4),
    passenger_heel(6.5),
    passenger_form(),
    Edge("46cfr171.065-draft", 4, lambda draft: reloaded(FEW_ABOARD, draft, 5), 4),
    margin_line("46cfr171.017", ["C5"]),
    margin_line("46cfr171.017-undeclared", [f"C{n}" for n in range(1, 11) if n != 5]),
    # The nearest of its paragraphs is 171.065(e): bulkheads are 3.05 m + 3% of the length apart.
    Edge("46cfr171.060", 3.05 + 0.03 * 100, with_a_compartment_of, 6.05, step=-0.005),
]

DRY_CARGO_SHIPS = [
    Edge("46cfr174.360", 1.3, lambda kg: reloaded(CARGO_SHIP, 4.25, kg), cargo_km(4.25) - 1.3),
    Edge("46cfr174.360-draft", 6, lambda draft: reloaded(CARGO_SHIP, draft, 4), 6, case="deepest"),
    Edge("46cfr174.360-draft", 3.5, lambda draft: reloaded(CARGO_SHIP, draft, 4), 3.5, -0.001, case="light"),
    Edge(
        "46cfr174.360-trim",
        0.005 * 90,
        lambda x: reloaded(CARGO_SHIP, 5, 4, forward=x),
        tilting(0.005, 90**2 / 12 / 5),
    ),
    # The rule sets no figure. The 2° is keelwatch's own advice.
    Edge(
        "46cfr174.360-list",
        2,
        lambda y: reloaded(CARGO_SHIP, 5, 4, to_port=y),
        tilting(math.tan(math.radians(2)), 16**2 / 12 / 5),
        step=0.0002,
    ),
]

EDGES = [*PASSENGER_VESSELS, *DRY_CARGO_SHIPS]

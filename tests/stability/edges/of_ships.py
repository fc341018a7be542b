"""The edges of the CFR's intact rules for ships and barges.

A KG that is given as a bare number is the root of the same test on `ships.by_hand.Section`, which shares no
code with keelwatch. It is stored because each hull takes that program a sixth of a second.
"""

import math

from stability.vessel import Manual, Weight
from tests.stability.edges.edge import Edge, afloat
from tests.stability.ships.boxes import FLAT, OSV, TOW, TUG, Box
from tests.support import loaded

RADIAN = 180 / math.pi
KM = 3.9 / 2 + 10**2 / 12 / 3.9  # of the tug and the supply vessel
LOW, VENTED = OSV.but(draft=4.3), OSV.but(vent=(2, 6))
HIGH_VENT = (0, 12)
PEAK = 0.015  # m of KG: the step where the angle of maximum GZ decides, as the top of a curve is flat
PARTLY, PROTECTED = {"service": "partially-protected"}, {"service": "protected"}
TOWING = {"ship": {"towing": TOW}}
PULL = 2 * (1500 * 2.4) ** (2 / 3) * 0.6 * 4.5 / 13.93 / TUG.mass  # N·(P·D)^⅔·s·h / (K·Δ)


def by_kg(ship, /, **more):
    return lambda kg: afloat(ship.but(kg=kg).vessel(**more))


def by_draft(ship, **more):
    return lambda draft: afloat(ship.but(draft=draft).vessel(**more))


def downflooding(id, least, **more):
    """She is wall-sided to 26°, and her vent comes down her side."""
    height = 2.5 + 5 * math.tan(math.radians(least))
    return Edge(id, least, lambda z: afloat(Box("osv", 2.5, vent=(5, z)).vessel(**more)), height, step=-0.001)


def weather(service, base, depth=5):
    """GM ≥ P·A·H / (W·tan T), where T immerses half her freeboard, or is 14°."""
    ship, above = TUG.but(house=4, depth=depth), depth + 4 - 3.9
    moment = (base + (40 / 1309) ** 2) * 40 * above * (above + 3.9) / 2
    gm = moment / ship.mass / min((depth - 3.9) / 10, math.tan(math.radians(14)))
    return Edge("46cfr170.170", gm, by_kg(ship, service=service), KM - gm, case=f"{service}, {depth} m deep")


def ordinary_form():
    """GZ at T ≥ that GM × sin T. She is wall-sided to T."""
    t, bm = math.atan(1.1 / 10), 10**2 / 12 / 3.9
    gm = weather("ocean", 0.055).required
    at = KM + bm / 2 * math.tan(t) ** 2 - gm
    return Edge("46cfr170.170(d)", gm * math.sin(t), by_kg(TUG.but(house=4)), at, within=1e-5)


def towline_heel():
    """Her vent goes under at 11.3°, while she is wall-sided. There GZ must have reached 2 × PULL × cos θ."""
    slope, bm = 0.9 / 4.5, 10**2 / 12 / 3.9
    at = KM + bm / 2 * slope**2 - 2 * PULL / slope
    build = by_kg(TUG.but(vent=(4.5, 4.8)), **TOWING)
    return Edge("46cfr173.095(c)(1)", math.degrees(math.atan(slope)), build, at, within=0.002)


def proportions(ratio, most):
    build = by_draft(FLAT.but(breadth=4 * ratio))
    return Edge("46cfr174.020(b)", most, build, 4 * most, case=f"beam {ratio} times the depth")


def cargo_height(depth, most):
    def build(height):
        cargo = Weight("cargo", 10, (0, 0, depth + height / 2), size=(5, 5, height))
        return afloat(FLAT.but(depth=depth).vessel(), loaded(loads=(cargo,)))

    return Edge("46cfr174.020(c)", most, build, most, case=f"{depth} m deep")


PART_170 = [
    weather("ocean", 0.055),
    weather("ocean", 0.055, depth=7),
    weather("partially-protected", 0.036),
    weather("protected", 0.028),
    ordinary_form(),
    Edge("46cfr170.173", 100, by_kg(OSV.but(type="passenger")), 3.0551),
    Edge("46cfr170.173(a)(1)", 30, by_kg(OSV), 2.5443, step=-PEAK),
    Edge("46cfr170.173(b)(1)", 0.15, by_kg(OSV), KM - 0.15),
    Edge("46cfr170.173(b)(2)", 0.20, by_kg(OSV), 3.1674),
    Edge("46cfr170.173(b)(3)", 25, by_kg(OSV), 2.7658, step=PEAK),
    Edge("46cfr170.173(b)(4)", 3.15, by_kg(OSV), 3.4737),
    Edge("46cfr170.173(b)(5)", 5.15, by_kg(OSV), 3.3031),
    Edge("46cfr170.173(b)(5)", 5.15, by_kg(VENTED), 3.2872, case="to a vent"),
    Edge("46cfr170.173(b)(6)", 1.72, by_kg(OSV), 3.1234),
    Edge("46cfr170.173(b)(6)", 1.72, by_kg(VENTED), 2.8772, case="to a vent"),
    Edge("46cfr170.173(c)(1)", 0.15, by_kg(OSV), KM - 0.15),
    Edge("46cfr170.173(c)(2)", 15, by_kg(LOW), 2.9259, step=PEAK),
    Edge("46cfr170.173(c)(3)", 5.15, by_kg(OSV), 3.3031),
    Edge("46cfr170.173(c)(4)", 1.72, by_kg(OSV), 3.1234),
    Edge("46cfr170.173(c)(5)", 3.15 + 0.057 * (30 - 20.558), by_kg(OSV), 3.0551, within=0.003),
    Edge("46cfr170.173(e)(1)(i)", 35, by_kg(OSV, **PARTLY), 3.4253),
    downflooding("46cfr170.173(e)(1)(ii)", 20, **PARTLY),
    Edge("46cfr170.173(e)(1)(iii)", 15 * 0.3048, by_kg(OSV, **PARTLY), 2.9469, step=PEAK),
    Edge("46cfr170.173(e)(2)(i)", 25, by_kg(OSV, **PROTECTED), 3.7354),
    downflooding("46cfr170.173(e)(2)(ii)", 15, **PROTECTED),
    Edge("46cfr170.173(e)(2)(iii)", 10 * 0.3048, by_kg(OSV, **PROTECTED), 3.1500, step=PEAK),
]

BARGES = [
    Edge("46cfr174.010", 100, by_kg(FLAT.but(vent=HIGH_VENT)), 4.7990, step=PEAK),
    Edge("46cfr174.015", 4.57, by_kg(FLAT), 4.7990, step=PEAK, case="ocean"),
    Edge("46cfr174.015", 3.05, by_kg(FLAT, service="lakes-bays-sounds"), 5.4652, step=PEAK, case="lakes"),
    *(proportions(ratio, 0.70) for ratio in (3.00, 3.74)),
    *(proportions(ratio, 0.72) for ratio in (3.75, 3.99)),
    *(proportions(ratio, 0.76) for ratio in (4.00, 4.49)),
    *(proportions(ratio, 0.80) for ratio in (4.50, 6.00)),
    cargo_height(4, 4),
    cargo_height(10, 9.144),  # 30 ft, which is less than the rule's 9.25 m
    Edge("46cfr174.020-gm", 0, by_kg(FLAT), 3 / 2 + 16**2 / 12 / 3),
]

TUGS = [
    Edge("46cfr174.145(b)", 5.15, by_kg(TUG), 2.8868, step=PEAK),
    Edge("46cfr174.145(c)", 1.72, by_kg(TUG), 3.1234),
    Edge("46cfr174.145(d)", 25, by_kg(TUG), 2.7658, step=PEAK),
    Edge("46cfr174.145(e)", 60, by_kg(TUG), 2.9552),
    Edge("46cfr173.095", 100, by_kg(TUG, **TOWING), KM - PULL / 0.11),
    Edge("46cfr173.095(b)", PULL / 0.11, by_kg(TUG, **TOWING), KM - PULL / 0.11),
    towline_heel(),
    Edge("46cfr173.095(c)(2)", 0.61, by_kg(TUG, **TOWING), 3.3235, step=PEAK),
]

SUPPLY_VESSELS = [
    Edge("46cfr174.185(a)", 100, by_kg(OSV.but(vent=HIGH_VENT)), 3.0551),
    Edge("46cfr174.185(b)", 0.08 * RADIAN, by_kg(OSV), 2.9456, step=PEAK),
    downflooding("46cfr174.185(c)", 20),
    Edge("46cfr174.185(d)", 40, by_kg(OSV), 3.3058),
    Edge("46cfr174.185(e)", 20 * 0.0254, by_draft(OSV), 5 - 0.508, case="by the table"),
    Edge("46cfr174.185(e)", 0.4, by_draft(OSV, manual=Manual(freeboard=0.4)), 4.6, case="by the load line"),
]

EDGES = [*PART_170, *BARGES, *TUGS, *SUPPLY_VESSELS]

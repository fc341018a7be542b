"""46 CFR 171.065(a) and (b): the criterion numeral and the factor of subdivision, by the metric table."""

from dataclasses import dataclass

import numpy as np

from stability.damage.arrangement import per_vessel
from stability.dimensions import dimensions
from stability.subdivision.design import Lacking, subdivision_draft
from stability.subdivision.layout import Layout, layout
from stability.subdivision.sections import below, volume_between
from stability.vessel import Vessel

FOOT = 0.3048
PASSENGER_SPACES = ("passenger", "accommodation")
# Table 171.065(b), by LBP in feet: its metres are rounded unevenly.
LBP_FEET = (430, 440, 450, 460, 470, 480, 490, 500, 510, 520, 530, 540, 550, 554)
X = (1.336, 1.285, 1.230, 1.174, 1.117, 1.060, 1.002, 0.944, 0.885, 0.826, 0.766, 0.706, 0.645, 0.625)


@dataclass(frozen=True)
class Factor:
    length: float  # L
    passengers: int  # N
    machinery: float  # M
    passenger_volume: float  # P
    volume: float  # V
    criterion_numeral: float
    from_table: float
    y: float | None  # of paragraph (b), where that applies
    x: float | None
    factor: float


def factor_from(length: float, n: int, m: float, p: float, v: float, above: float | None) -> Factor:
    """`above` is the passenger volume above the margin line. Without it, P1 is as large as it can be."""
    cn = 60 * (m + 2 * p) / v + 2787 * n / length**2
    fs = _from_table(length, cn)
    if length < 131:
        return Factor(length, n, m, p, v, cn, fs, None, None, fs)
    p1 = 0.056 * length * n
    if above is not None:
        p1 = min(p1, max(0.037 * length * n, p + above))
    y = max((m + 2 * p) / v, (m + 2 * p1) / (v + p1 - p))
    x = float(np.interp(length / FOOT, LBP_FEET, X))
    return Factor(length, n, m, p, v, cn, fs, y, x, min(fs, 0.5) if y >= x else fs)


def _from_table(length: float, cn: float) -> float:
    if length < 61:
        return 1.0
    b = min(29 / (length - 26) + 0.18, 1.0)
    if cn >= 123:
        return b
    if length > 120:
        a = 58 / (length - 49) + 0.18
        return a if cn <= 23 else a - (a - b) * (cn - 23) / 100
    s = (3323.5 - 25 * length) / 14.6
    return 1.0 if cn <= s else 1 - (1 - b) * (cn - s) / (123 - s)


@per_vessel
def factor_of_subdivision(vessel: Vessel) -> Factor:
    given, ship = vessel.subdivision, layout(vessel)
    if given.passengers is None:
        raise Lacking("subdivision.passengers")
    whole = ship.limits[0], ship.limits[-1]
    m = ship.volume(ship.machinery_space()) + _fuel_outside_machinery_space(ship)
    p, v = ship.volume(whole, PASSENGER_SPACES), ship.hull.volume
    return factor_from(dimensions(vessel).length, given.passengers, m, p, v, given.passenger_volume_above)


def _fuel_outside_machinery_space(ship: Layout) -> float:
    """Above the inner bottom. Where that is not given, a tank that stays under half the draft is below it."""
    vessel, total = ship.vessel, 0.0
    keel, floor, span = ship.hull.low[2], vessel.subdivision.inner_bottom, ship.machinery_space()
    for tank in (space.solid for space in vessel.in_hull.values() if space.kind == "fuel"):
        if floor is not None or tank.high[2] > (keel + subdivision_draft(vessel)) / 2:
            under = below(tank, keel if floor is None else floor)
            total += tank.volume - volume_between(tank, *span) - (under.volume - volume_between(under, *span))
    return total

"""The edges of a supply vessel's and a dredge's survival.

A bare KG or height is the root of the same test on `ships.by_hand.Section`, less the flooded spaces.
"""

from stability.condition import Condition, Contents, Mode
from stability.particulars import Dredge, Jettison
from stability.vessel import Closure, DamageCase, Opening
from tests.stability.edges.edge import Edge, afloat
from tests.stability.ships.boxes import Box
from tests.support import space

OSV = Box("osv", 3.5, 4.5, 60, 14, 6, vent=(0, 12))
DREDGE = OSV.but(type="hopper-dredge", draft=2.2)
DOORS = Jettison("bottom-doors", minutes=2, from_bridge=True, symmetric=True, door_area=60)
FOUR_INCHES, TWO_INCHES = 0.1016, 0.0508  # more than the 100 mm and 50 mm that are printed beside them


def supply_vessel(ship, declared=(), **more):
    """She has a machinery space 12 m long on each side, and that is where she is holed."""
    sides = {"S": (-7, -3), "P": (3, 7)}
    rooms = [space(name, (-6, 6), y, (0, 6), "machinery") for name, y in sides.items()]
    cases = tuple(DamageCase(name, (name,)) for name in declared)
    return ship.vessel(rooms, ship={"offshore_workers": 16}, damage_cases=cases, **more)


def dredge(ship, holed=("S",), **more):
    """She has a wing 20 m long on each side of her hopper. The rest of each side is solid."""
    spaces, up = [space("HOPPER", (-12, 12), (-3.5, 3.5), (1, 6), "hopper")], (0, ship.depth)
    for name, y in {"S": (-7, -3.5), "P": (3.5, 7)}.items():
        spaces.append(space(name, (-10, 10), y, up, "void"))
        for end, x in {"aft": (-30, -10), "forward": (10, 30)}.items():
            spaces.append(space(f"{name} {end}", x, y, up, "machinery", stated_permeability=0.0))
    stated = {"dredge": Dredge(2.0, True, DOORS)}
    return ship.vessel(spaces, ship=stated, damage_cases=(DamageCase("wing", holed),), **more)


def by_kg(build, ship, **more):
    return lambda kg: afloat(build(ship.but(kg=kg), **more))


def by_opening(build, ship, closure):
    """It is 6 m to starboard."""
    return lambda z: afloat(build(ship, openings=(Opening("pipe", (0, -6, z), closure),)))


def with_spoil(density):
    return afloat(dredge(DREDGE), Condition("test", Mode.OPERATING, {"HOPPER": Contents(200, density)}))


DEEP_OSV, DEEP_DREDGE = OSV.but(draft=4.6), DREDGE.but(draft=3.1)

EDGES = [
    Edge("46cfr174.207(c)(1)", 0, by_opening(supply_vessel, OSV, Closure.WEATHERTIGHT), 4.6332, step=-0.001),
    Edge("46cfr174.207(c)(2)", 15, by_kg(supply_vessel, OSV), 5.3240),
    Edge("46cfr174.207(c)(3)(i)", 20, by_kg(supply_vessel, DEEP_OSV), 4.0109, step=0.003),
    Edge("46cfr174.207(c)(3)(ii)", FOUR_INCHES, by_kg(supply_vessel, DEEP_OSV), 4.0131, step=0.005),
    Edge("46cfr174.207(c)(3)(iii)", 20, by_opening(supply_vessel, OSV, Closure.NONE), 7.2928, step=-0.003),
    # What is attained is the number of cases that she does not survive. She first fails by her heel.
    Edge("46cfr174.207(a)", 0, by_kg(supply_vessel, OSV, declared="P"), 5.3240),
    Edge("46cfr174.310(c)(1)", 2.0, with_spoil, 2.0),
    Edge("46cfr174.320(a)", 30, by_kg(dredge, DREDGE.but(depth=10, draft=3.4)), 5.6795),
    Edge("46cfr174.320(a)-dry", 0, by_opening(dredge, DREDGE, Closure.WEATHERTIGHT), 3.9952, step=-0.001),
    Edge("46cfr174.320(b)", 0, by_opening(dredge, DREDGE, Closure.WEATHERTIGHT), 3.9952, step=-0.001),
    Edge("46cfr174.320(c)(1)", 20, by_kg(dredge, DEEP_DREDGE), 4.2796, step=0.003),
    Edge("46cfr174.320(c)(2)", FOUR_INCHES, by_kg(dredge, DEEP_DREDGE), 4.3239, step=0.005),
    Edge("46cfr174.320(d)", 20, by_opening(dredge, DREDGE, Closure.NONE), 6.6542, step=-0.003),
    Edge("46cfr174.320(e)", TWO_INCHES, by_kg(dredge, DREDGE, holed=("S", "P")), 6.4073),
    # She first fails by her range.
    Edge("46cfr174.315", 0, by_kg(dredge, DEEP_DREDGE, holed=("P",)), 4.2796, step=0.003),
]

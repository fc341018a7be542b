"""46 CFR 174.055: the wind's pressure, and the areas that it acts on."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from stability.kernel.frame import Floats
from stability.kernel.shapes import Shapes, pack
from stability.kernel.wind import Heeling
from stability.solids import Solid, outer_faces

K = 0.0623  # kgf·s²/m⁴
KNOT = 1852 / 3600  # m/s
RULE_SPEEDS = {0: 0.0, 50: 25.8, 70: 36.0, 100: 51.5}  # knots, and the rule's own m/s for them

# Table 174.055(a): Ch up to each height above the water. The published "106.5 to 2.0" means 122.0.
CH = {
    15.3: 1.00,
    30.5: 1.10,
    46.0: 1.20,
    61.0: 1.30,
    76.0: 1.37,
    91.5: 1.43,
    106.5: 1.48,
    122.0: 1.52,
    137.0: 1.56,
    152.5: 1.60,
    167.5: 1.63,
    183.0: 1.67,
    198.0: 1.70,
    213.5: 1.72,
    228.5: 1.75,
    244.0: 1.77,
    256.0: 1.79,
    math.inf: 1.80,
}
# Table 174.055(b).
CS = {
    "cylinder": 0.5,
    "hull": 1.0,
    "deckhouse": 1.0,
    "cluster": 1.1,
    "isolated": 1.5,
    "under-deck": 1.0,
    "under-deck-beams": 1.3,
    "truss": 1.25,
    "derrick": 1.25,
}
OPEN_WORK = {"truss", "derrick"}
OPEN_WORK_AREA = 2 * 0.30  # 174.055(c)(4): 30% of the front and of the back

DRY_BANDS = np.array([(low, high, CH[high]) for low, high in zip([0.0, *CH], CH, strict=False)])
WET_BANDS = np.array([(-math.inf, 0.0, 1.0)])


@dataclass(frozen=True)
class Sail:
    """Anything that the wind blows on."""

    name: str
    solid: Solid
    shape: str  # a key of CS
    on: str | None = field(default=None, kw_only=True)  # the leg or cantilever that carries it


def pressure(knots: float) -> float:
    """k·v² in t/m². The rule rounds its three speeds in m/s, and other speeds follow that rounding."""
    if knots > 100:
        return pressure(100) * (knots / 100) ** 2
    speed = float(np.interp(knots, list(RULE_SPEEDS), list(RULE_SPEEDS.values())))
    return K * speed**2 / 1000


def ch_at(height: float) -> float:
    return next(ch for top, ch in CH.items() if height <= top)


def exposed_shapes(blown_on: Sequence[Sail], resisting: Sequence[Sail]) -> Shapes:
    """What the wind blows on, and what resists the drift: the hull, and any legs lowered below it."""
    sails, coefficients = _faces(blown_on, CS)
    underwater, solidity = _faces(resisting, dict.fromkeys(CS, 1.0))
    return pack([sails, underwater], [coefficients, solidity])


def _faces(sails: Sequence[Sail], cs: Mapping[str, float]) -> tuple[Floats, Floats]:
    """Every outer face with its coefficient, so that nothing is shielded. A truss stands alone."""
    closed = [sail for sail in sails if sail.shape not in OPEN_WORK]
    trusses = [sail for sail in sails if sail.shape in OPEN_WORK]
    triangles = [truss.solid.triangles for truss in trusses]
    weights = [np.full(len(truss.solid.faces), OPEN_WORK_AREA * cs[truss.shape]) for truss in trusses]
    if closed:
        faces, source = outer_faces([sail.solid for sail in closed])
        triangles.append(faces)
        weights.append(np.array([cs[sail.shape] for sail in closed])[source])
    return np.vstack(triangles), np.concatenate(weights)


def heeling(shapes: Shapes, knots: float = 0.0, steady_arm: float = 0.0) -> Heeling:
    return Heeling(shapes, DRY_BANDS, WET_BANDS, pressure(knots), float(steady_arm))

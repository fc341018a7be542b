"""The conditions to try when some tanks could hold more or less than we think.

A tank harms stability by its weight, by the moment of that weight and by its free surface. So the
worst contents are often slack: all but empty, which frees the surface without lowering G.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from stability.condition import Condition
from stability.vessel import Vessel

SHARES = (0.0, 1e-4, 0.25, 0.5, 0.75, 1 - 1e-4, 1.0)  # of the way from the least to the most
NEARLY_LEAST, NEARLY_MOST = SHARES[1], SHARES[-2]
TANKS_TRIED_EVERY_WAY = 3


def possibilities(vessel: Vessel, condition: Condition) -> list[Condition]:
    """Conditions free of doubt that mark out the corners of what could be aboard."""
    ranges = {name: tank.possible for name, tank in sorted(condition.tanks.items()) if tank.possible}
    if not ranges:
        return []
    return [
        condition.with_volumes(
            vessel,
            {
                name: low + share * (high - low)
                for (name, (low, high)), share in zip(ranges.items(), shares, strict=True)
            },
        )
        for shares in dict.fromkeys(_patterns(vessel, list(ranges)))
    ]


def _patterns(vessel: Vessel, tanks: list[str]) -> Iterator[tuple[float, ...]]:
    for share in SHARES:
        yield (share,) * len(tanks)
    if len(tanks) <= TANKS_TRIED_EVERY_WAY:
        yield from product((NEARLY_LEAST, NEARLY_MOST), repeat=len(tanks))
        return
    # The greatest moment about any axis comes from filling every tank on one side of it.
    centres = np.array([vessel.compartments[name].solid.centroid for name in tanks]) - vessel.lightship.at
    sides = [(math.cos(angle), math.sin(angle), 0.0) for angle in np.radians(range(0, 360, 45))]
    for heavy in [*(centres @ side > 0 for side in sides), centres[:, 2] > centres[:, 2].mean()]:
        yield tuple(np.where(heavy, NEARLY_MOST, NEARLY_LEAST).tolist())

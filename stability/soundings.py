"""From levels to volumes, when the heel and trim that they were read at depend on those volumes."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from stability.afloat import Afloat
from stability.condition import Condition
from stability.equilibrium import Lost, Unsolved
from stability.hydrostatics import volume_at_level
from stability.kernel.frame import Vector
from stability.vessel import Vessel
from stability.waterplane import Waterplane

LEVEL = Waterplane((0.0, 0.0, 1.0), 0.0)


class Sounding(NamedTuple):
    foot: Vector
    level: float


def attitude_when_sounded(
    vessel: Vessel, condition: Condition, soundings: Mapping[str, Sounding], guess: Waterplane = LEVEL
) -> Waterplane:
    """The attitude at which the vessel floats if its tanks read these levels at that same attitude."""
    for _ in range(50):
        try:
            sea = Afloat(vessel, with_soundings(vessel, condition, soundings, guess)).waterplane
        except (Lost, Unsolved):
            break  # the assessment will report it
        if math.dist(sea.up, guess.up) < 1e-7:
            return sea
        halfway = (guess.heel + 2 * sea.heel) / 3, (guess.trim + 2 * sea.trim) / 3  # damped: it can see-saw
        guess = Waterplane(Waterplane.at(*halfway, (0, 0, 0)).up, sea.level)
    return guess


def with_soundings(
    vessel: Vessel, condition: Condition, soundings: Mapping[str, Sounding], sea: Waterplane
) -> Condition:
    volumes = {tank: volume_at_level(vessel, tank, *sounding, sea) for tank, sounding in soundings.items()}
    return condition.with_volumes(vessel, volumes)

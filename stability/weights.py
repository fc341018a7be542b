"""Adds up what is aboard: what stays where it is, and what is free to shift."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np

from stability.buoyancy import drop_of, mat_drop
from stability.condition import Condition, Contents, Line
from stability.hoppers import open_hoppers
from stability.hydrostatics import centre_of_contents
from stability.kernel.frame import Floats, Vector
from stability.vessel import Vessel

PRESSED_FULL = 1 - 1e-9  # of capacity: anything less has a free surface
TRACE = 1e-9  # of capacity: anything less is empty


@dataclass(frozen=True)
class Tally:
    mass: float
    fixed_moment: Floats
    slack: dict[str, Contents]
    stated_surface: tuple[float, float]  # the loads' free-surface moments: transverse, longitudinal


def tally(vessel: Vessel, condition: Condition, flooded: Collection[str] = ()) -> Tally:
    """A holed tank loses its liquid. Dry bulk stays, and lies as it was loaded."""
    positions = condition.positions
    fixed: list[tuple[float, Floats | Vector]] = [
        (load.mass, load.at + vessel.shift(load.on, positions) if load.on else load.at)
        for load in (vessel.lightship, *condition.loads)
    ]
    fixed += [(part.mass, part.at + vessel.shift(part.name, positions)) for part in vessel.movables.values()]
    fixed += [(line.weight, np.array(line.at)) for line in condition.lines]
    mat_lowered = mat_drop(vessel, positions).any()
    slack = {}
    for name, contents in sorted(condition.tanks.items()):
        tank = vessel.space(name)
        if (name in flooded and tank.shifts) or contents.volume <= TRACE * tank.capacity:
            continue
        if mat_lowered:  # a couple takes its weight down from where it is drawn
            fixed += [(contents.mass, drop_of(vessel, name, positions)), (-contents.mass, np.zeros(3))]
        if name in open_hoppers(vessel):  # nothing presses it full
            slack[name] = replace(contents, volume=min(contents.volume, PRESSED_FULL * tank.capacity))
        elif contents.volume >= PRESSED_FULL * tank.capacity:
            fixed.append((contents.mass, tank.centre))
        elif tank.shifts:
            slack[name] = contents
        else:
            fixed.append((contents.mass, centre_of_contents(vessel, name, contents.volume)))
    masses, centres = zip(*fixed, strict=True)
    mass = math.fsum([*masses, *(contents.mass for contents in slack.values())])
    surfaces = [load.free_surface_moment for load in condition.loads if load.free_surface_moment]
    stated = math.fsum(across for across, _ in surfaces), math.fsum(along for _, along in surfaces)
    return Tally(mass, np.array(masses, dtype=float) @ np.array(centres, dtype=float), slack, stated)


def couple(lines: Iterable[Line], resisted_at: float) -> Floats:
    """The lines' horizontal pull, resisted at a height, as the moment of a weight shifted sideways."""
    moment = np.zeros(3)
    for line in lines:
        toward, pull = math.radians(line.toward), line.tension * math.cos(math.radians(line.dip))
        moment += pull * (line.at[2] - resisted_at) * np.array([math.cos(toward), -math.sin(toward), 0])
    return moment

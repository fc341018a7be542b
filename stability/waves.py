"""Waves and current on legs, by Morison's equation in a linear wave stretched to its own surface."""

import math
from collections.abc import Sequence

import numpy as np

from stability.condition import Site
from stability.kernel.frame import Floats
from stability.vessel import Leg
from stability.wind import KNOT

GRAVITY = 9.80665
PHASES = np.radians(np.arange(360.0))


def wave_number(period: float, depth: float) -> float:
    """The root of ω² = g·k·tanh(k·d)."""
    deep = (2 * math.pi / period) ** 2 / GRAVITY
    k = deep / math.sqrt(math.tanh(deep * depth))
    for _ in range(40):
        k = (k + deep / math.tanh(k * depth)) / 2
    return k


def overturning_moments(legs: Sequence[Leg], site: Site, density: float, downwind: Floats) -> Floats:
    """In t·m about the footings, for each direction, at the worst instant as the wave passes the legs."""
    period = site.wave_period or 10.0  # with no wave, any period will do
    k = wave_number(period, site.water_depth)
    total = np.zeros((len(downwind), len(PHASES)))
    for leg in legs:
        lead = k * downwind @ leg.at[:2]
        total += np.interp(
            PHASES + lead[:, None], PHASES, _moment(leg, site, density, period, k), period=math.tau
        )
    return np.asarray(total.max(axis=1))


def _moment(leg: Leg, site: Site, density: float, period: float, k: float) -> Floats:
    """At each phase of the wave."""
    depth, amplitude, omega = site.water_depth, (site.wave_height or 0.0) / 2, math.tau / period
    nodes, weights = np.polynomial.legendre.leggauss(48)
    share = (nodes + 1) / 2  # of the way from the seabed to the surface
    decay = (np.exp(k * depth * (share - 1)) + np.exp(-k * depth * (share + 1))) / -math.expm1(-2 * k * depth)
    speed = amplitude * omega * np.outer(np.cos(PHASES), decay) + site.current * KNOT
    acceleration = amplitude * omega**2 * np.outer(np.sin(PHASES), decay)
    diameter = leg.diameter or 0.0
    drag = leg.drag * diameter * speed * np.abs(speed) / 2
    force = density / GRAVITY * (drag + leg.inertia * math.pi * diameter**2 / 4 * acceleration)
    wetted = (depth + amplitude * np.cos(PHASES))[:, None]
    moment = (force * (share * wetted + site.penetration) * wetted) @ weights / 2
    return np.asarray(moment.mean() + site.amplification * (moment - moment.mean()))

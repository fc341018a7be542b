"""Waves and current on legs, by Morison's equation in a stream-function wave."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stability.condition import Site
from stability.equilibrium import Unsolved
from stability.kernel.frame import Floats
from stability.vessel import Leg
from stability.wind import KNOT

GRAVITY = 9.80665
PHASES = np.radians(np.arange(360.0))
NODES, WEIGHTS = np.polynomial.legendre.leggauss(48)
SHARES = (NODES + 1) / 2  # of the way up the water that the wave moves
LEAST_CREST = 0.7  # of the wave's height: a storm's crests are sharper than a regular wave's
ORDERS = (11, 19, 7)  # of the stream function's series: the next is tried if one does not converge


class Wave(NamedTuple):
    """The horizontal flow under a wave, by phase and by height."""

    number: float  # radians a metre
    still: float  # m of water at the seabed that is too deep to feel it
    surface: Floats  # above the seabed, at each phase
    speed: Floats
    acceleration: Floats


def wave_number(period: float, depth: float) -> float:
    """The root of ω² = g·k·tanh(k·d), for a low wave."""
    deep = (2 * math.pi / period) ** 2 / GRAVITY
    k = deep / math.sqrt(math.tanh(deep * depth))
    for _ in range(40):
        k = (k + deep / math.tanh(k * depth)) / 2
    return k


def crest_height(site: Site) -> float:
    """Return the height of the greatest wave's crest above still water."""
    return max(float(_wave_at(site).surface.max()) - site.water_depth, LEAST_CREST * (site.wave_height or 0))


def overturning_moments(legs: Sequence[Leg], site: Site, density: float, downwind: Floats) -> Floats:
    """In t·m about the footings, for each direction, at the worst instant as the wave passes the legs."""
    wave = _wave_at(site)
    total = np.zeros((len(downwind), len(PHASES)))
    for leg in legs:
        lead = wave.number * downwind @ leg.at[:2]
        total += np.interp(PHASES + lead[:, None], PHASES, _moment(leg, site, density, wave), period=math.tau)
    return np.asarray(total.max(axis=1))


def _moment(leg: Leg, site: Site, density: float, wave: Wave) -> Floats:
    """At each phase of the wave."""
    diameter, current = leg.diameter or 0.0, site.current * KNOT
    speed = wave.speed + current
    drag = leg.drag * diameter * speed * np.abs(speed) / 2
    inertia = leg.inertia * math.pi * diameter**2 / 4 * wave.acceleration
    moved = (wave.surface - wave.still)[:, None]
    levers = wave.still + SHARES * moved + site.penetration
    below = leg.drag * diameter * current**2 / 2 * wave.still * (wave.still / 2 + site.penetration)
    moment = density / GRAVITY * (((drag + inertia) * levers * moved) @ WEIGHTS / 2 + below)
    return np.asarray(moment.mean() + site.amplification * (moment - moment.mean()))


def _wave_at(site: Site) -> Wave:
    height, period, depth = site.wave_height, site.wave_period, site.water_depth
    if not (height and period):
        calm = np.zeros((len(PHASES), len(SHARES)))
        return Wave(0.0, 0.0, np.full(len(PHASES), depth), calm, calm)
    if (wave := _stream_function(height, period, depth)) is None:
        raise Unsolved(
            f"a wave of {height:g} m and {period:g} s is at or past breaking in {depth:g} m of water: "
            "give the site assessment's site.sea_force"
        )
    return wave


@lru_cache(maxsize=16)
def _stream_function(height: float, period: float, depth: float) -> Wave | None:
    """Return None if there is no such wave."""
    import raschii

    length = math.tau / wave_number(period, depth)
    felt = min(depth, length)  # deeper than this the water is still, and the series would overflow
    for order in ORDERS:
        try:
            with np.errstate(all="ignore"):
                wave = raschii.FentonWave(height, felt, period=period, N=order, g=GRAVITY)
        except (raschii.RaschiiError, ArithmeticError, ValueError):
            continue
        x = PHASES / wave.k
        surface = np.asarray(wave.surface_elevation(x))
        one_crest = (np.diff(surface[: len(PHASES) // 2]) < 1e-3 * height).all()
        if one_crest and math.isclose(wave.period, period, rel_tol=1e-2):
            points = np.repeat(x, len(SHARES)), np.outer(surface, SHARES).ravel()
            speed, acceleration = (
                np.asarray(flow(*points, all_points_wet=True))[:, 0].reshape(len(x), -1)
                for flow in (wave.velocity, wave.acceleration)
            )
            return Wave(wave.k, depth - felt, surface + depth - felt, speed, acceleration)
    return None

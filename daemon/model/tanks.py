"""From a tank's gauges to what it holds, and to the least and most that it could hold."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from daemon.model.entries import Override
from drivers.reading import Quality, Reading
from stability.hydrostatics import volume_at_level
from stability.vessel import Compartment, Vessel
from stability.waterplane import Waterplane
from vessel_config.instruments_schema import Sensor

END_BAND = 0.02  # m: a level this near either end of its gauge is at that end
# Shares of a tank's capacity:
NEGLIGIBLE = 0.005  # too little to be worth a doubt
DISAGREEMENT = 0.03  # between two gauges
DEADBAND = 0.001  # what is left of slosh after filtering


@dataclass(frozen=True)
class Gauged:
    volume: float  # the last good value, if the quality is not good
    seen: tuple[float, float]  # the least and most that it could have held when it was last read
    quality: Quality
    taken: float | None  # None if it has never been read
    disagreeing: tuple[str, ...] = ()  # gauges

    @classmethod
    def unread(cls, tank: Compartment, entered: float) -> "Gauged":
        return cls(entered, (0.0, tank.capacity), Quality.BAD, None)

    def possible(self, tank: Compartment, now: float) -> tuple[float, float] | None:
        """While a tank is unread, this widens at its greatest fill rate."""
        low, high = self.seen
        if self.quality is not Quality.GOOD and self.taken is not None:
            could_move = tank.fill_rate * (now - self.taken + 1)
            low, high = max(low - could_move, 0.0), min(high + could_move, tank.capacity)
        return (low, high) if high - low > NEGLIGIBLE * tank.capacity else None


def sounded(tank: Compartment, sounding: Override, pumped_for: float, now: float) -> Gauged:
    volume, could_move = sounding.volume or 0.0, tank.fill_rate * pumped_for if pumped_for else 0.0
    seen = max(volume - could_move, 0.0), min(max(volume, sounding.most or 0.0) + could_move, tank.capacity)
    return Gauged(volume, seen, Quality.GOOD, now)


class _Word(NamedTuple):
    """What one gauge says."""

    volume: float
    low: float
    high: float


def read_tank(
    vessel: Vessel,
    gauges: Sequence[Sensor],
    readings: Mapping[str, Reading],
    before: Gauged,
    density: float,
    sea: Waterplane,
) -> Gauged:
    tank = vessel.compartments[str(gauges[0].gauges)]
    words = {
        gauge.name: _word(vessel, tank, gauge, value, before.volume, density, sea)
        for gauge in gauges
        if (value := readings[gauge.name].value) is not None
    }
    if not words:
        return replace(before, quality=readings[gauges[0].name].quality)
    volumes, lows, highs = zip(*words.values(), strict=True)
    taken, low, high = max(readings[name].taken for name in words), max(lows), min(highs)
    volume = statistics.median(volumes)
    if low - high > DISAGREEMENT * tank.capacity:
        return Gauged(volume, (min(lows), max(highs)), Quality.GOOD, taken, tuple(words))
    if any(gauge.name in before.disagreeing and gauge.name not in words for gauge in gauges):
        # The one that has died may have been the one that was right.
        return Gauged(
            volume,
            (min(*lows, before.seen[0]), max(*highs, before.seen[1])),
            Quality.GOOD,
            taken,
            before.disagreeing,
        )
    volume = min(max(volume, min(low, high)), max(low, high))
    filtered = all(gauge.delay for gauge in gauges) and before.quality is Quality.GOOD
    still = filtered and 0 < volume < tank.capacity and abs(volume - before.volume) < DEADBAND * tank.capacity
    volume = before.volume if still else volume
    if low >= high:
        return Gauged(volume, (volume, volume), Quality.GOOD, taken)
    if filtered and abs(low - before.seen[0]) + abs(high - before.seen[1]) < DEADBAND * tank.capacity:
        low, high = before.seen
    return Gauged(volume, (low, high), Quality.GOOD, taken)


def _word(
    vessel: Vessel,
    tank: Compartment,
    gauge: Sensor,
    value: float,
    before: float,
    density: float,
    sea: Waterplane,
) -> _Word:
    if gauge.measures in ("percent", "volume"):
        volume = min(
            max(value * (tank.capacity / 100 if gauge.measures == "percent" else 1), 0.0), tank.capacity
        )
        return _Word(volume, volume, volume)
    x, y, zero = gauge.place
    bottom, top = float(tank.solid.low[2]), float(tank.solid.high[2])
    if gauge.measures == "ullage":
        surface, lowest, highest = zero - value, bottom, min(top, zero)
    elif (
        gauge.reads_pressure
    ):  # a head is a true vertical, and is still felt when the surface is past the top
        surface, lowest, highest = zero + value / density / sea.up[2], zero, top
    else:
        surface, lowest, highest = zero + value, zero, top
    shown = max(surface, lowest) if gauge.reads_pressure else min(max(surface, lowest), highest)
    volume = volume_at_level(vessel, tank.name, (x, y, 0.0), shown, sea)
    # At either end a gauge gives only a bound: with a list, a wedge of the tank is out of its sight.
    if surface < lowest + END_BAND:
        return _Word(min(volume, before), 0.0, volume)
    if surface > highest - END_BAND:
        return _Word(max(volume, before), volume, tank.capacity)
    return _Word(volume, volume, volume)

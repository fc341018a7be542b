"""Things that go wrong, or do not."""

from collections.abc import Callable
from dataclasses import dataclass

from simulator.rig import Rig
from stability.afloat import Afloat
from stability.vessel import VesselType, Weight
from vessel_config.errors import InputError
from vessel_config.instruments_schema import Sensor

HOUR = 3600.0
ONSET = 600.0  # the rig's seconds before anything happens


@dataclass(frozen=True)
class Scenario:
    story: str
    step: Callable[[float, float], None] = lambda _time, _seconds: None  # both in the rig's seconds
    speed: float = 1.0  # the rig's seconds to each of ours

    def __str__(self) -> str:
        return self.story + (f", {self.speed:g} times faster than life" if self.speed != 1 else "")


def _from_onset(step: Callable[[float, float], None], onset: float = ONSET) -> Callable[[float, float], None]:
    return lambda time, seconds: step(time - onset, min(seconds, time - onset)) if time > onset else None


def steady(_rig: Rig) -> Scenario:
    return Scenario("nothing goes wrong")


def leak(rig: Rig) -> Scenario:
    gauges = _most_telling(rig, lambda name: rig.vessel.compartments[name].capacity - rig.volume(name))
    tanks = list(dict.fromkeys(str(gauge.gauges) for gauge in gauges))[:2]

    def step(_time: float, seconds: float) -> None:
        for tank in tanks:
            rig.pour(tank, 500 * _size(rig) / HOUR * seconds / len(tanks))

    # A semi passes its manual's list long before any rule fails, so there is less time to skip.
    lists_soon = rig.vessel.type is VesselType.COLUMN_STABILIZED and rig.vessel.manual.max_list
    speed = 120 if lists_soon else 240
    return Scenario(f"a ballast valve leaks into {' and '.join(tanks)}", _from_onset(step, 1500), speed=speed)


def dead_gauge(rig: Rig) -> Scenario:
    gauge = _most_telling(rig, rig.volume)[0]
    return Scenario(f"the gauge in {gauge.gauges} dies", _from_onset(lambda *_: rig.dead.add(gauge.name), 8))


def flooding(rig: Rig, space: str | None = None) -> Scenario:
    sensed = {sensor.compartment for sensor in rig.installation.instruments.sensor}
    unseen = [
        each for each in rig.vessel.compartments.values() if each.name not in sensed and not each.is_tank
    ]
    if not unseen:
        raise _needs(rig, "a space that has no sensor")
    void = space or max(unseen, key=lambda each: each.solid.centroid @ (1, -1, -1)).name
    step = _from_onset(lambda _time, seconds: rig.pour(void, 100 * _size(rig) / HOUR * seconds))
    return Scenario(f"the sea floods {void}, which has no gauge", step, speed=90)


def deck_load(rig: Rig) -> Scenario:
    hull, mass = rig.vessel.envelope, 0.005 * rig.vessel.lightship.mass
    x, y, _ = (0.3 * hull.low + 0.7 * hull.high).tolist()
    casing = Weight("casing", mass, (x, y, float(hull.high[2]) + 1))
    return Scenario(
        f"{mass:.0f} t is landed on deck and not recorded", _from_onset(lambda *_: rig.land(casing)), speed=60
    )


def drift(rig: Rig) -> Scenario:
    if not (drafts := rig.installation.instruments.measuring("draft")):
        raise _needs(rig, "a draft sensor")
    step = _from_onset(lambda time, _: rig.drift.update({drafts[0].name: min(0.6 * time / HOUR, 2.0)}))
    return Scenario(f"the draft sensor {drafts[0].name} drifts", step, speed=90)


def loll(rig: Rig) -> Scenario:
    afloat = Afloat(rig.vessel, rig.condition)
    x, y, kg = afloat.cog
    aloft = 1.5 * float(rig.vessel.envelope.high[2])
    enough = min(1.6 * afloat.gm.least * afloat.displacement / max(aloft - kg, 1), 0.2 * afloat.displacement)
    step = _from_onset(
        lambda time, _: rig.land(Weight("ice", enough * min(time / (2 * HOUR), 1), (x + 0.05, y, aloft)))
    )
    return Scenario("unrecorded weight builds up aloft until GM is gone", step, speed=150)


def storm(rig: Rig) -> Scenario:
    breeze = rig.knots

    def step(time: float, _seconds: float) -> None:
        share = min(time / (3 * HOUR), 1)
        rig.knots, rig.wave_height = breeze + share * (85 - breeze), 2.5 + share * 5.5

    return Scenario("a storm rises to 85 knots", _from_onset(step), speed=240)


def _size(rig: Rig) -> float:
    """Against a rig's. A flow that takes hours to tell on one would fill a tug in minutes."""
    return min(rig.vessel.lightship.mass / 8000, 1.0) if rig.vessel.type.ship_shaped else 1.0


def _most_telling(rig: Rig, volume: Callable[[str], float]) -> list[Sensor]:
    """Gauges of ballast tanks, by the moment of that volume toward the starboard bow."""

    def moment(gauge: Sensor) -> float:
        tank = rig.vessel.compartments[str(gauge.gauges)]
        x, y, _ = tank.solid.centroid - rig.vessel.lightship.at
        return float(volume(tank.name) * (x - y))

    gauges = [
        s
        for s in rig.installation.instruments.sensor
        if s.gauges and rig.vessel.compartments[s.gauges].is_ballast
    ]
    if not gauges:
        raise _needs(rig, "a ballast tank with a gauge")
    return sorted(gauges, key=moment, reverse=True)


def _needs(rig: Rig, what: str) -> InputError:
    return InputError(f"{rig.installation.instruments_path}: this scenario needs {what}.")


SCENARIOS: dict[str, Callable[[Rig], Scenario]] = {
    "steady": steady,
    "leak": leak,
    "dead-gauge": dead_gauge,
    "flooding": flooding,
    "deck-load": deck_load,
    "drift": drift,
    "loll": loll,
    "storm": storm,
}

"""Things that go wrong, or do not."""

from collections.abc import Callable
from dataclasses import dataclass

from simulator.rig import Rig
from vessel_config.errors import InputError
from vessel_config.instruments_schema import Sensor

LEAK_RATE = 500 / 3600  # m³/s through a valve that does not seat


@dataclass(frozen=True)
class Scenario:
    story: str
    step: Callable[[float, float], None] = lambda _time, _step: None  # both in the rig's seconds
    speed: float = 1.0  # the rig's seconds to each of ours

    def __str__(self) -> str:
        return self.story + (f", {self.speed:g} times faster than life" if self.speed != 1 else "")


def steady(_rig: Rig) -> Scenario:
    return Scenario("nothing goes wrong")


def leak(rig: Rig) -> Scenario:
    gauges = _most_telling(rig, lambda name: rig.vessel.compartments[name].capacity - rig.volume(name))
    tanks = [str(gauge.compartment) for gauge in gauges[:2]]

    def step(time: float, seconds: float) -> None:
        for tank in tanks:
            rig.pour(tank, LEAK_RATE * seconds / len(tanks) if time > 25 * 60 else 0)

    return Scenario(f"a ballast valve leaks into {' and '.join(tanks)}", step, speed=240)


def dead_gauge(rig: Rig) -> Scenario:
    gauge = _most_telling(rig, rig.volume)[0]

    def step(time: float, _seconds: float) -> None:
        if time > 8:
            rig.dead.add(gauge.name)

    return Scenario(f"the gauge in {gauge.compartment} dies", step)


def _most_telling(rig: Rig, volume: Callable[[str], float]) -> list[Sensor]:
    """Gauges of ballast tanks, by the moment of that volume toward the starboard bow."""

    def moment(gauge: Sensor) -> float:
        tank = rig.vessel.compartments[str(gauge.compartment)]
        x, y, _ = tank.solid.centroid - rig.vessel.lightship.at
        return float(volume(tank.name) * (x - y))

    sensors, tanks = rig.installation.instruments.sensor, rig.vessel.compartments
    gauges = [s for s in sensors if s.compartment and tanks[s.compartment].kind in ("ballast", "preload")]
    if not gauges:
        raise InputError(
            f"{rig.installation.instruments_path}: this scenario needs a ballast tank with a gauge."
        )
    return sorted(gauges, key=moment, reverse=True)


SCENARIOS: dict[str, Callable[[Rig], Scenario]] = {"steady": steady, "leak": leak, "dead-gauge": dead_gauge}

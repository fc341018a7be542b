"""Alarms on sensors and buses. One cause gives one alarm: a dead bus is not forty gauges."""

from collections.abc import Iterator, Mapping, Sequence

from daemon.alarms.panel import ONE_MISS, Cause, Priority
from daemon.model.entries import Override
from daemon.model.state import State
from drivers.reading import Culprit, Quality, Reading
from vessel_config.instruments_schema import Instruments, Sensor


def of_readings(
    instruments: Instruments, readings: Mapping[str, Reading], overrides: Mapping[str, Override]
) -> Iterator[Cause]:
    def silent(sensors: Sequence[Sensor]) -> bool:
        return len(sensors) > 1 and all(
            readings[s.name].culprit in (Culprit.LINK, Culprit.DEVICE) for s in sensors
        )

    def lost(id: str, what: str, sensors: Sequence[Sensor]) -> Cause:
        tanks = list(dict.fromkeys(sensor.gauges for sensor in sensors if sensor.gauges))
        first = (
            f"Sound {listed(tanks)} by hand." if tanks else "Check it, and watch its reading by other means."
        )
        return Cause(
            id, Priority.ALARM, f"{what} has failed: {readings[sensors[0].name].fault}. {first}", ONE_MISS
        )

    for bus in instruments.bus:
        on_bus = [
            sensor for sensor in instruments.sensor if sensor.bus == bus.name and sensor.name not in overrides
        ]
        if silent(on_bus):
            yield lost(f"bus:{bus.name}", f"Bus {bus.name} with {len(on_bus)} sensors", on_bus)
            continue
        for device in dict.fromkeys(sensor.device for sensor in on_bus):
            on_device = [sensor for sensor in on_bus if sensor.device == device]
            if device is not None and silent(on_device):
                what = f"Device {device} on {bus.name} ({listed([sensor.name for sensor in on_device])})"
                yield lost(f"device:{bus.name}:{device}", what, on_device)
                continue
            for sensor in on_device:
                if readings[sensor.name].quality is not Quality.GOOD:
                    yield lost(f"gauge:{sensor.name}", f"Gauge {sensor.name}", [sensor])
    for name, override in overrides.items():
        text = (
            f"{name} is overridden by {override.by}: {override.reason}. Lift the override when it is mended."
        )
        yield Cause(f"override:{name}", Priority.CAUTION, text)


def of_disagreements(state: State) -> Iterator[Cause]:
    for tank, gauged in state.gauged.items():
        if gauged.disagreeing:
            low, high = gauged.seen
            text = f"{' and '.join(gauged.disagreeing)} disagree by {high - low:.0f} m³ in {tank}."
            yield Cause(
                f"disagree:{tank}", Priority.ALARM, f"{text} Sound it, and override the wrong one.", ONE_MISS
            )
    if state.outlier:
        text = f"{state.outlier} disagrees with the other sensors, and is left out. Read the marks."
        yield Cause(f"outlier:{state.outlier}", Priority.WARNING, text, ONE_MISS)
    if not state.sensors_agree:
        text = "The draft and tilt sensors do not fit one plane. Read the marks, and override the wrong ones."
        yield Cause("drafts-disagree", Priority.ALARM, text, ONE_MISS)


def listed(names: Sequence[str], most: int = 4) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")

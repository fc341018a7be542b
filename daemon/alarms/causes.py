"""Everything that deserves an alarm, in words that say what to do first."""

from collections.abc import Iterator, Mapping, Sequence

from daemon.alarms.panel import Cause, Priority
from drivers.reading import Culprit, Quality, Reading
from stability.assessment import Assessment
from stability.criteria import Criterion, Verdict
from vessel_config.instruments_schema import Instruments, Sensor

ONE_MISS = 2.0  # seconds: a single lost poll is not yet a failed gauge


def of_stability(assessment: Assessment) -> Iterator[Cause]:
    for criterion in assessment.criteria:
        yield from _of_criterion(criterion)
    explained = any(not criterion.passed and not criterion.advisory for criterion in assessment.criteria)
    if assessment.verdict is not Verdict.PASS and not explained:
        yield Cause("verdict", Priority.ALARM, f"The verdict is {assessment.verdict}: {assessment.reason}.")


def _of_criterion(criterion: Criterion) -> Iterator[Cause]:
    id, name = f"criterion:{criterion.id}", f"{criterion.title} ({criterion.id})"
    amount = f"{abs(criterion.margin or 0):.2f} {criterion.unit}".strip()
    if criterion.passed is False:
        how = f"is short by {amount}" if criterion.margin is not None else f"fails: {criterion.note}"
        yield Cause(id, Priority.ALARM, f"{name} {how}. Stop transfers and lifts, and find the cause.")
    elif criterion.advisory and criterion.missing:
        return  # it shows as unknown, but a key left out of a file is nothing that the watch can act on
    elif criterion.passed is None:
        how = (
            f"could be short by {amount}" if criterion.margin is not None else f"is unknown: {criterion.note}"
        )
        # Its own id, so that acknowledging a doubt does not acknowledge a later failure.
        yield Cause(
            f"unknown:{criterion.id}",
            Priority.WARNING if criterion.advisory else Priority.ALARM,
            f"{name} {how}.",
            ONE_MISS,
        )
    elif criterion.margin is not None and criterion.margin < criterion.band:
        yield Cause(id, Priority.WARNING, f"{name} has only {amount} to spare.")


def of_instruments(instruments: Instruments, readings: Mapping[str, Reading]) -> Iterator[Cause]:
    """One cause gives one alarm: a dead bus is not forty gauges."""

    def silent(sensors: Sequence[Sensor]) -> bool:
        return len(sensors) > 1 and all(
            readings[s.name].culprit in (Culprit.LINK, Culprit.DEVICE) for s in sensors
        )

    def lost(id: str, what: str, sensors: Sequence[Sensor]) -> Cause:
        tanks = list(dict.fromkeys(sensor.compartment for sensor in sensors if sensor.compartment))
        by_hand = f" Sound {listed(tanks)} by hand." if tanks else ""
        return Cause(
            id, Priority.ALARM, f"{what} has failed: {readings[sensors[0].name].fault}.{by_hand}", ONE_MISS
        )

    for bus in instruments.bus:
        on_bus = [sensor for sensor in instruments.sensor if sensor.bus == bus.name]
        if silent(on_bus):
            yield lost(f"bus:{bus.name}", f"Bus {bus.name} with {len(on_bus)} gauges", on_bus)
            continue
        for device in dict.fromkeys(sensor.device for sensor in on_bus):
            on_device = [sensor for sensor in on_bus if sensor.device == device]
            if silent(on_device):
                what = f"Device {device} on {bus.name} ({listed([sensor.name for sensor in on_device])})"
                yield lost(f"device:{bus.name}:{device}", what, on_device)
                continue
            for sensor in on_device:
                if readings[sensor.name].quality is not Quality.GOOD:
                    yield lost(f"gauge:{sensor.name}", f"Gauge {sensor.name}", [sensor])


def overdue(why: str) -> Cause:
    return Cause(
        "calculation-overdue", Priority.ALARM, f"Calculation overdue: {why}. Use the stability booklet."
    )


def log_not_recording(why: str) -> Cause:
    return Cause("log-not-recording", Priority.ALARM, f"Log not recording: {why}. Keep the log on paper.")


def listed(names: Sequence[str], most: int = 4) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")

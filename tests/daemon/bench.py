"""A monitor on a box with gauges, in time that the test controls."""

from daemon.monitor import Monitor
from drivers.reading import Channel
from tests.support import BOX_FILE, EMPTY_CONDITION, write
from vessel_config.installation import load_installation

PLC = {"name": "plc", "protocol": "modbus-tcp", "host": "127.0.0.1", "port": 5020}
CORNERS = {"FP": (30, 20), "FS": (30, -20), "AP": (-30, 20), "AS": (-30, -20)}


def sensor(name, measures, address=0, **more):
    wiring = {"bus": "plc", "device": 1, "table": "holding", "address": address, "type": "int16"}
    return {"name": name, "measures": measures, **wiring, "unit": "mm", "filter": 0, **more}


GAUGES = [
    sensor("LT", "level", 0, compartment="T", at=[-9, 0, 0]),
    sensor("LW", "level", 1, compartment="WING", at=[0, -16, 0]),
]
DRAFTS = [
    sensor(name, "draft", 10 + index, device=2, at=[*at, 0])
    for index, (name, at) in enumerate(CORNERS.items())
]
# With the vent this low, the box passes with WING empty and fails with it full.
TENDER = {"opening": [{"name": "vent", "at": [0, -19, 6.4], "closure": "none"}]}


def install(folder, sensors=GAUGES, vessel=(), condition=(), buses=(PLC,), **more):
    write(folder / "vessel.toml", BOX_FILE | dict(vessel))
    write(folder / "start.toml", EMPTY_CONDITION | dict(condition))
    write(
        folder / "instruments.toml",
        {"format": 1, "start": "start.toml", "bus": list(buses), "sensor": sensors, **more},
    )
    return load_installation(folder)


class Bench:
    def __init__(self, installation):
        self.now, self.records, self.values = 0.0, [], {}
        self.monitor = Monitor(
            installation, installation.start, lambda *record: self.records.append(record), 0.0
        )

    def run(self, seconds=1, step=1.0, **values):
        """Values are in keelwatch's own units, and None is a bad reading. Each stays until it is changed."""
        self.values |= values
        for _ in range(round(seconds / step)):
            self.now += step
            self.monitor.signals.take([self._reading(name, value) for name, value in self.values.items()])
            self.monitor.calculation(self.now)(lambda result: self.monitor.accept(result, self.now))
        return self.status

    def _reading(self, name, value):
        channel = Channel(sensor=name)
        return (
            channel.bad("it reports no data", self.now)
            if value is None
            else channel.reading(value, self.now, "")
        )

    @property
    def status(self):
        return self.monitor.status(self.now)

    @property
    def alarms(self):
        return {alarm["id"]: (alarm["priority"], alarm["state"]) for alarm in self.status["alarms"]}

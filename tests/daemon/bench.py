"""A monitor on a box with gauges, in time that the test controls."""

import math

from daemon.actions import act
from daemon.model.entries import Entries
from daemon.monitor import Monitor
from daemon.status import status
from drivers.reading import Channel
from tests.rigs import room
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
TENDER = {
    "opening": [{"name": "vent", "at": [0, -19, 6.4], "closure": "none"}],
    "manual": {"bottom_damage": False},
    "compartment": [
        *BOX_FILE["compartment"],
        room("SIDE", (-10, 10), (18.5, 20), (0, 8)),
        room("BOW", (10, 30), (-20, 20), (0, 8), "machinery", permeability=0.001),
        room("STERN", (-30, -10), (-20, 20), (0, 8), "machinery", permeability=0.001),
    ],
}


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
            installation, Entries(installation.start), lambda *record: self.records.append(record), 0.0
        )

    def run(self, seconds=1, judge=True, **values):
        """Values are in keelwatch's own units, and None is a bad reading. Each stays until it is changed.

        One can be a function of the time.
        """
        self.values |= values
        for _ in range(seconds):
            self.now += 1
            self.monitor.model.signals.take(
                [self._reading(name, value) for name, value in self.values.items()]
            )
            self.monitor.sense(self.now)
            if judge:
                self.calculate("estimate", "weigh_doubts")
            self.monitor.watch(self.now)
        return self.status

    def calculate(self, *lanes):
        for lane in lanes:
            if work := getattr(self.monitor.calculations, lane)(self.monitor.state):
                work()()
        return self.status

    def act(self, request, **fields):
        act(self.monitor, {"request": request, "by": "the watch", **fields}, self.now)

    def _reading(self, name, value):
        channel, value = Channel(sensor=name), value(self.now) if callable(value) else value
        return (
            channel.bad("it reports no data", self.now)
            if value is None
            else channel.reading(value, self.now, "")
        )

    @property
    def status(self):
        return status(self.monitor, self.now)

    @property
    def alarms(self):
        return {alarm["id"]: (alarm["priority"], alarm["state"]) for alarm in self.status["alarms"]}

    def text_of(self, id):
        return next(alarm["text"] for alarm in self.status["alarms"] if alarm["id"] == id)


def drafts(mean, trim=0, heel=0):
    slopes = math.tan(math.radians(trim)), math.tan(math.radians(heel))
    return {name: mean + x * slopes[0] - y * slopes[1] for name, (x, y) in CORNERS.items()}

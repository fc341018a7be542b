"""The simulator feeding the daemon's monitor, in simulated time, with waves, noise and biases on."""

from collections.abc import Callable, Iterator

from daemon.buses import channel
from daemon.model.entries import Entries
from daemon.monitor import Monitor
from drivers.reading import Channel
from simulator.gauges import roughen
from simulator.rig import Rig
from simulator.scenarios import Scenario
from vessel_config.installation import Installation


class Voyage:
    def __init__(self, installation: Installation, scenario: Callable[[Rig], Scenario], seed: int) -> None:
        self.rig, self.now, self.raised = Rig(installation), 0.0, []
        self._gauges, self._scenario = roughen(self.rig, seed), scenario(self.rig)
        self._channels = [
            Channel(sensor=s.name, valid=channel(installation, s)["valid"])
            for s in installation.instruments.sensor
        ]
        self.monitor = Monitor(installation, Entries(installation.start), self._record, 0.0)

    def _record(self, kind: str, text: str, data: dict) -> None:
        if kind == "alarm" and data["event"] == "raised":
            self.raised.append((self.now, data["id"], text))

    def sail(self, seconds: float, sense_every: int = 5, judge_every: int | None = None) -> Iterator[float]:
        """Sensors are read each second. It yields each time that the condition has been rebuilt."""
        lanes = self.monitor.calculations
        for _ in range(round(seconds)):
            self.now += 1
            if self.now % sense_every == 0:
                self._scenario.step(self.now, sense_every)
            values = self._gauges.read(self.now)
            self.monitor.model.signals.take(
                [self._reading(each, values[each.sensor]) for each in self._channels]
            )
            if self.now % sense_every:
                continue
            state = self.monitor.sense(self.now)
            if lanes.result is None or (judge_every and self.now % judge_every == 0):
                for lane in (lanes.estimate, lanes.weigh_doubts):
                    if work := lane(state):
                        work()()
            self.monitor.watch(self.now)
            yield self.now

    def _reading(self, each: Channel, value: float | None):
        return each.bad("no data", self.now) if value is None else each.reading(round(value, 3), self.now, "")

    @property
    def alarms(self) -> list[str]:
        """Those raised so far. Stability is judged less often than live, so "overdue" means nothing here."""
        return [id for _, id, _ in self.raised if id != "calculation-overdue"]

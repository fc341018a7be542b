"""The horn's coil and the heartbeat's: the only things that keelwatch ever writes to a bus."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Annunciator:
    device: int
    horn: int | None
    heartbeat: int | None
    sounding: Callable[[], bool]
    alive: Callable[[], bool]  # whether the daemon is still looking at its alarms
    fault: str | None = None
    _beat: bool = False

    def coils(self) -> dict[int, bool]:
        self._beat ^= self.alive()
        states = ((self.horn, self.sounding()), (self.heartbeat, self._beat))
        return {address: state for address, state in states if address is not None}

"""Takes waves and slosh out of a signal."""

import math
from typing import Any


class Smoother:
    """Two first-order lags in series, which together delay a ramp by `delay` seconds.

    Values can be numbers, complex numbers or arrays. It starts as a running mean, so that the wave
    that happened to be passing at the first sample is soon forgotten.
    """

    def __init__(self, delay: float) -> None:
        self.delay = delay
        self.value: Any = None
        self._first: Any = None
        self._count = 0
        self._started = self._taken = 0.0

    @property
    def settled(self) -> bool:
        return self._count > 0 and self._taken - self._started >= 2 * self.delay

    def take(self, sample: Any, now: float) -> Any:
        if not self._count or not self.delay or now - self._taken > max(self.delay, 5):
            self.value = self._first = sample
            self._count, self._started = 0, now
        self._count += 1
        if self.delay:
            gain = max(1 - math.exp(-2 * min(now - self._taken, 5) / self.delay), 1 / self._count)
            self._first = self._first + gain * (sample - self._first)
            self.value = self.value + min(max(gain, 2 / self._count), 1) * (self._first - self.value)
        self._taken = now
        return self.value

"""Timing, the peer, and how a result is held against its target."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from pathlib import Path

REFERENCE = Path(__file__).parent.parent.parent / "shared/reference"
SMALL_RIGS = Path(__file__).parent.parent / "tests/cases"  # for trials that need many runs
DTMB = REFERENCE / "cases/dtmb5415"
ANGLES = [float(angle) for angle in range(0, 61, 5)]


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_least: float = -inf
    at_most: float = inf

    @property
    def met(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        target = f"at least {self.at_least:g}" * (self.at_least > -inf) + f"at most {self.at_most:g}" * (
            self.at_most < inf
        )
        return f"{self.what:<58}{self.value:>9.4g} {self.unit:<12}{target}{'' if self.met else '  MISSED'}"


def seconds(*works: Callable[[], object], budget: float = 4.0) -> list[float]:
    """The best time of each. They take turns, so that a busy spell on the machine hits them alike."""
    best = [float("inf")] * len(works)
    for work in works:
        work()
    started, rounds = time.perf_counter(), 0
    while rounds < 3 or time.perf_counter() - started < budget:
        rounds += 1
        for index, work in enumerate(works):
            turn = time.perf_counter()
            while (start := time.perf_counter()) - turn < 0.02:
                work()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def peer_curve() -> Callable[[], list[float]]:
    """NavalToolbox's free-trim curve for DTMB 5415 in its design condition."""
    import navaltoolbox

    hull = navaltoolbox.Hull(str(REFERENCE / "hulls/dtmb5415.stl"))
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(hull), 1025.0)
    return lambda: list(calculator.gz_curve(8_635_000.0, (71.67, 0.0, 7.555), ANGLES).values())

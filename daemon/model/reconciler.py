"""Follows the difference between what the vessel weighs and what we think it weighs.

Biased gauges and an out-of-date lightship leave a standing difference, so its size can only be
held to a loose limit. Its change is held to a tight one: that is how flooding shows early.
"""

import math
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stability.afloat import Afloat
from stability.condition import Unexplained
from stability.kernel.frame import Floats
from stability.reconciliation import Fit, Imbalance, Observation, fit, suspects
from vessel_config.instruments_schema import Thresholds

MEMORY = 6 * 3600.0  # seconds over which a small standing difference comes to be expected
RATE_WINDOW, SAMPLE = 300.0, 5.0
GAUGING_ERROR = 0.02  # of whatever has been moved since then
NEGLIGIBLE = 0.1  # of the limit on change: too little to count, or to recalculate for
LEAST_STIFFNESS = 0.5  # m of GM to assume, so that a tender rig's limits stay above the noise


@dataclass(frozen=True)
class Reconciliation:
    weight: Unexplained
    counts: bool  # it is large enough to be worth judging
    at: tuple[float, float] | None  # None if there is too little mass to have a place
    suspects: tuple[str, ...]
    too_large: bool
    has_changed: bool
    change: float  # t
    moment_change: float  # t·m
    rate: Unexplained | None  # what each second adds, if that stands out from the noise


class Reconciler:
    def __init__(self, limits: Thresholds) -> None:
        self._limits = limits
        self._expected: Floats | None = None  # the standing difference, and the gauged load that went with it
        self._history: deque[tuple[float, Floats]] = deque(maxlen=round(RATE_WINDOW / SAMPLE))
        self._counted: tuple[Floats, Unexplained] | None = None
        self._taken, self._revision, self._changed, self._large = 0.0, 0, False, False
        self._last = np.zeros(3)
        self.outlier: str | None = None

    def sift(
        self, seen: Sequence[Observation], weigh: Callable[[Fit], Imbalance | None]
    ) -> tuple[Fit | None, bool]:
        """The plane through the sensors, less one that disagrees with the rest; and whether they then agree.

        Four drafts show that one is wrong but not which. Then the one to go is the one that leaves
        the least unexplained.
        """
        whole, tolerance = fit(seen), self._limits.draft
        if whole is None or whole.misfit < (tolerance / 2 if self.outlier else tolerance):
            self.outlier = None
            return whole, True
        others = {o.sensor: fit([other for other in seen if other is not o]) for o in seen}
        sound = {name: rest for name, rest in others.items() if rest and rest.has_draft == whole.has_draft}
        sound = {name: rest for name, rest in sound.items() if rest.misfit < tolerance}

        def surprise(name: str) -> float:
            found = weigh(sound[name]) if whole.has_draft else None
            expected = 0 if self._expected is None else self._expected[0]
            news = float(np.sum(self._in_limits(found, found.load - expected) ** 2)) if found else 0.0
            return (sound[name].misfit / (tolerance / 4)) ** 2 + news

        if self.outlier not in sound:
            self.outlier = min(sound, key=surprise, default=None)
        return (sound[self.outlier], True) if self.outlier else (whole, False)

    def update(
        self,
        afloat: Afloat,
        found: Imbalance,
        gauged: Floats,
        evidence: Mapping[str, float],
        revision: int,
        now: float,
    ) -> Reconciliation:
        """`gauged` is the load that sensors account for, and `revision` counts the operators' entries."""
        load, state = found.load, np.array([found.load, gauged])
        if self._expected is None:
            self._expected, self._taken, self._last = state, now, load
        if revision != self._revision:  # an entry that explains the standing difference is no news
            self._history.clear()
            weighs = self._size(found, load - self._last) > 0.3
            if weighs and self._size(found, load) < self._size(found, load - self._expected[0]):
                self._expected = state
        change, moved = state - self._expected
        self._changed = self._size(found, change, moved) > (0.7 if self._changed else 1)
        self._large = bool(
            np.abs(self._in_limits(found, load, standing=True)).max() > (0.8 if self._large else 1)
        )
        if not self._changed:
            self._expected = self._expected + (state - self._expected) * min((now - self._taken) / MEMORY, 1)
        self._taken, self._revision, self._last = now, revision, load
        # A standing difference would pull the search off course, so a clear change is searched by itself.
        sought = change if self._size(found, change) > 0.5 else load
        errors = self._allowed(found, np.zeros(3), standing=False) / 6
        names = suspects(afloat, found, sought, errors, evidence) if self._size(found, sought) > 0.5 else []
        height = float(afloat.vessel.compartments[names[0]].solid.centroid[2]) if names else afloat.cog[2]
        if self._counted is None or self._size(found, load - self._counted[0]) > NEGLIGIBLE:
            self._counted = (
                load,
                found.unexplained(load, height, names if self._changed or self._large else ()),
            )
        weight = self._counted[1]
        placed = abs(weight.mass) > 0.25 * self._allowed(found, np.zeros(3), standing=False)[0]
        return Reconciliation(
            weight,
            self._size(found, self._counted[0]) > NEGLIGIBLE,
            (weight.moment[0] / weight.mass, weight.moment[1] / weight.mass) if placed else None,
            tuple(names),
            self._large,
            self._changed,
            float(change[0]),
            float(np.linalg.norm(found.about_centre(change))),
            self._rate(found, height, now),
        )

    def _rate(self, found: Imbalance, height: float, now: float) -> Unexplained | None:
        if not self._history or now - self._history[-1][0] >= SAMPLE:
            self._history.append((now, found.load))
        times, loads = (np.array(column) for column in zip(*self._history, strict=True))
        if len(times) < 3:
            return None
        slope = np.polyfit(times - now, loads, 1)[0]
        return (
            found.unexplained(slope, height, ()) if self._size(found, slope * np.ptp(times)) > 0.15 else None
        )

    def _size(self, found: Imbalance, load: Floats, moved: Floats | None = None) -> float:
        """As a share of the limit on change."""
        allowed = self._allowed(found, np.zeros(3) if moved is None else moved, standing=False)
        mass, *moments = np.array([load[0], *found.about_centre(load)]) / allowed
        return max(abs(float(mass)), math.hypot(*moments))

    def _in_limits(self, found: Imbalance, load: Floats, standing: bool = False) -> Floats:
        return np.divide([load[0], *found.about_centre(load)], self._allowed(found, np.zeros(3), standing))

    def _allowed(self, found: Imbalance, moved: Floats, standing: bool) -> Floats:
        limits = self._limits
        if standing:
            mass, tilt = limits.mass or max(0.0025 * found.displacement, 0.05 * found.immersion), limits.tilt
        else:
            mass, tilt = (
                limits.mass_change or max(0.0007 * found.displacement, 0.03 * found.immersion),
                limits.tilt_change,
            )
        stiffness = np.maximum(found.stiffness.diagonal(), LEAST_STIFFNESS * found.displacement)
        allowed = np.array([mass, *(stiffness * math.radians(tilt) + found.wind_doubt)])
        return np.asarray(allowed + GAUGING_ERROR * np.abs([moved[0], *found.about_centre(moved)]))

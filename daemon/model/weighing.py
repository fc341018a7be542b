"""Weighs the vessel by its drafts each time that the condition is rebuilt."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from daemon.model.attitude import Values, near_the_sea
from daemon.model.inclining import Inclining
from daemon.model.reconciler import Reconciler, Reconciliation
from daemon.model.smoothing import Smoother
from daemon.model.tanks import Gauged
from drivers.reading import Quality
from stability.afloat import Afloat
from stability.condition import Condition
from stability.equilibrium import Lost, Unsolved
from stability.kernel.frame import Floats
from stability.reconciliation import Fit, Imbalance, Observation, imbalance, load_at
from stability.waterplane import LEVEL, Waterplane
from vessel_config.installation import Installation
from vessel_config.measures import TANK_GAUGES

# What a sensor says against a space being where unexplained water is, as a squared misfit.
GAUGED_SAYS_NO, DRY_BILGE_SAYS_NO, WET_BILGE_SAYS_YES = 25.0, 25.0, -25.0


class Weighing:
    def __init__(self, installation: Installation) -> None:
        self._vessel, self._instruments = installation.vessel, installation.instruments
        self.reconciler, self.inclining = Reconciler(self._instruments.unexplained), Inclining()
        measuring = self._instruments.measuring
        self._slowest = max((sensor.delay for sensor in measuring("draft", "heel", "trim")), default=0.0)
        quickest = min((sensor.delay for sensor in measuring(*TANK_GAUGES)), default=0.0)
        self._as_the_drafts_see_it = Smoother(max(self._slowest - quickest, 0.0))
        self._revision = 0

    def waterplane(
        self, seen: Sequence[Observation], condition_at: Callable[[Waterplane], Condition], values: Values
    ) -> tuple[Fit | None, bool]:
        """The plane through the sensors that can be believed, and whether those agree."""
        return self.reconciler.sift(
            seen, lambda fit: self._weigh(Afloat(self._vessel, condition_at(fit.sea)), fit.sea, values)
        )

    def reconcile(
        self,
        condition: Condition,
        sea: Waterplane,
        gauged: Mapping[str, Gauged],
        moving: bool,
        values: Values,
        revision: int,
        now: float,
    ) -> Reconciliation | None:
        afloat = Afloat(self._vessel, condition)
        if (found := self._weigh(afloat, sea, values)) is None:
            return None
        sensed = self._sensed_load(condition, gauged)
        if revision != self._revision:
            self._as_the_drafts_see_it, self._revision = Smoother(self._as_the_drafts_see_it.delay), revision
        # Drafts are filtered more heavily than tanks, so the tanks must wait for them.
        found = replace(found, load=found.load + sensed - self._as_the_drafts_see_it.take(sensed, now))
        evidence = {name: GAUGED_SAYS_NO for name, known in gauged.items() if known.quality is Quality.GOOD}
        for switch in self._instruments.measuring("bilge"):
            if (wet := values.get(switch.name)) is not None:
                evidence[str(switch.compartment)] = WET_BILGE_SAYS_YES if wet else DRY_BILGE_SAYS_NO
        self.inclining.update(found, sensed, moving, 2 * self._slowest, revision, now)
        return self.reconciler.update(afloat, found, sensed, evidence, revision, now)

    def _weigh(self, afloat: Afloat, sea: Waterplane, values: Values) -> Imbalance | None:
        try:
            return imbalance(afloat, sea, near_the_sea(self._instruments, values, sea))
        except (Lost, Unsolved):
            return None  # the assessment will report it

    def _sensed_load(self, condition: Condition, gauged: Mapping[str, Gauged]) -> Floats:
        """Of gauged tanks and load cells, roughly: it is used only for differences."""
        tanks, weighed = (
            self._vessel.compartments,
            {cell.load for cell in self._instruments.measuring("load")},
        )
        weights = [(condition.tanks[name].mass, tanks[name].solid.centroid) for name in gauged]
        weights += [(load.mass, np.array(load.at)) for load in condition.loads if load.name in weighed]
        return sum((load_at(mass, at, LEVEL) for mass, at in weights), np.zeros(3))

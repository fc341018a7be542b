"""What the daemon finds, and how soon, over seeded runs on the small semi-submersible."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import keelwatch
from benchmarks.measure import SMALL_RIGS, Figure
from benchmarks.voyage import Voyage
from simulator import scenarios
from stability.afloat import Afloat
from vessel_config.installation import Installation, load_installation

FILTER_DELAY = 120  # seconds, as documented: twice the draft filter's mean delay


def example() -> Installation:
    return load_installation(SMALL_RIGS / "semi")


def false_alarms(installation: Installation, seed: int, hours: float) -> list[str]:
    voyage = Voyage(installation, scenarios.steady, seed)
    for _ in voyage.sail(hours * 3600, judge_every=600):
        pass
    return voyage.alarms


def flood(installation: Installation, seed: int) -> tuple[float, float, bool]:
    """A void in any column floods. Tonnes and degrees when it is found, and if its column is named."""
    vessel = installation.vessel
    space = str(
        np.random.default_rng(seed).choice([name for name in vessel.compartments if name.startswith("C")])
    )
    voyage = Voyage(installation, partial(scenarios.flooding, space=space), seed)
    for _ in voyage.sail(3 * 3600):
        if any(id.startswith("unexplained") for id in voyage.alarms):
            break
    volume = voyage.rig.volume(space)
    named = voyage.monitor.state.reconciliation.suspects[:1]
    listed = Afloat(vessel, installation.start.with_volumes(vessel, {space: volume})).waterplane.inclination
    return 1.025 * volume, listed, bool(volume and named and named[0][:3] == space[:3])


def seconds_of_false_pass(
    installation: Installation, scenario: str, seed: int, step: int = 20
) -> float | None:
    """How long the verdict stays `pass` once the true condition fails. None if it never fails."""
    voyage, failed_at = Voyage(installation, scenarios.SCENARIOS[scenario], seed), None
    for now in voyage.sail(4 * 3600):
        if now % 300 == 0 and keelwatch.evaluate(installation.vessel, voyage.rig.condition).verdict == "fail":
            break
    else:
        return None
    # Sail the same voyage again, judging both closely over the five minutes in which it failed.
    voyage, worst = Voyage(installation, scenarios.SCENARIOS[scenario], seed), 0.0
    for _ in voyage.sail(now - 300):
        pass
    for time in voyage.sail(300 + 2 * FILTER_DELAY, judge_every=step):
        if time % step == 0:
            failed = (
                failed_at or keelwatch.evaluate(installation.vessel, voyage.rig.condition).verdict == "fail"
            )
            failed_at = failed_at or (time - step if failed else None)
            if failed_at and voyage.monitor.calculations.result.assessment.verdict == "pass":
                worst = time + step - failed_at
    return worst


def tender(installation: Installation) -> Installation:
    """With so little to spare that one flooded void fails it."""
    [deck] = installation.start.loads
    return replace(installation, start=replace(installation.start, loads=(replace(deck, mass=5400),)))


def figures() -> Iterator[Figure]:
    installation = example()
    floods = [flood(installation, seed) for seed in range(40)]
    tonnes, degrees, named = zip(*floods, strict=True)
    yield Figure("Flooding at 100 t/h, 40 runs: most water when found", max(tonnes), "t", at_most=50)
    yield Figure("  greatest list from it then", max(degrees), "deg", at_most=1)
    yield Figure("  right column named first", 100 * np.mean(named), "%", at_least=90)
    for scenario, rig in (("leak", installation), ("loll", installation), ("flooding", tender(installation))):
        delays = [seconds_of_false_pass(rig, scenario, seed) for seed in range(3)]
        yield Figure(
            f"Longest pass after the truth failed, 3 runs: {scenario}", max(delays), "s", at_most=FILTER_DELAY
        )
    alarms = [id for seed in range(2) for id in false_alarms(installation, seed, 24)]
    yield Figure("False alarms in 2 runs of 24 steady hours", len(alarms), "", at_most=0)

"""From levels to volumes, when the heel and trim that they were read at depend on those volumes."""

import math
from collections.abc import Callable

from stability.afloat import Afloat
from stability.condition import Condition
from stability.equilibrium import Lost, Unsolved
from stability.vessel import Vessel
from stability.waterplane import LEVEL, Waterplane


def attitude_when_sounded(vessel: Vessel, condition_at: Callable[[Waterplane], Condition]) -> Waterplane:
    """The attitude at which the vessel floats when its levels are corrected for that same attitude."""
    guess = LEVEL
    for attempt in range(50):
        if (condition := condition_at(guess)).elevated:
            break
        try:
            sea = Afloat(vessel, condition).waterplane
        except (Lost, Unsolved):
            break  # the assessment will report it
        if math.dist(sea.up, guess.up) < 1e-7:
            return sea
        share = 1.0 if attempt < 4 else 0.5  # damped if it see-saws
        heel, trim = (
            guess.heel + share * (sea.heel - guess.heel),
            guess.trim + share * (sea.trim - guess.trim),
        )
        guess = Waterplane(Waterplane.at(heel, trim, (0, 0, 0)).up, sea.level)
    return guess

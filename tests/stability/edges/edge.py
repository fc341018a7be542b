"""An edge: the place at which one criterion goes from met to short."""

from collections.abc import Callable
from dataclasses import dataclass

from scipy.optimize import brentq

from stability.afloat import Afloat
from stability.rules import rules_for
from tests.support import loaded


@dataclass(frozen=True)
class Edge:
    """`build` makes a vessel from one number, and by hand she has just what is required when that is `at`.

    She must meet the criterion at `at - step`, and be short of it at `at + step`.
    """

    id: str
    required: float  # as the regulation prints it. It is never taken from keelwatch.
    build: Callable[[float], Afloat]
    at: float | Callable[[], float]
    step: float = 0.001
    within: float = 1e-6  # of `required`. It is wider where that figure moves with the vessel.
    case: str = ""  # tells two edges of one criterion apart

    @property
    def name(self):
        return f"{self.id} {self.case}".strip()

    def either_side(self):
        """Return the criterion where it should be just met, and where it should be just short."""
        at = self.at() if callable(self.at) else self.at
        return judge(self.id, self.build(at - self.step)), judge(self.id, self.build(at + self.step))


def where(by_hand, equals, span):
    """Return a search for the number at which a figure by hand reaches a limit. It runs with its test."""
    return lambda: brentq(lambda value: by_hand(value) - equals, *span, xtol=1e-6)


def afloat(vessel, condition=None):
    return Afloat(vessel, condition or loaded())


def judge(id, vessel_afloat):
    [rule] = [rule for rule in rules_for(vessel_afloat.vessel, vessel_afloat.condition) if rule.id == id]
    return rule.judge(vessel_afloat)

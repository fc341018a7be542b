"""What a rule is, and what it finds."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypedDict, Unpack

from stability.afloat import Afloat
from stability.equilibrium import Lost, Unsolved


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    UNKNOWN = "unknown"


class Where(TypedDict, total=False):
    toward: float | None
    method: str | None
    case: str | None
    opening: str | None
    note: str | None


@dataclass(frozen=True, kw_only=True)
class Finding:
    attained: float | None = None
    required: float | None = None
    margin: float | None = None  # negative when short
    passed: bool | None = None  # None when it is not known
    toward: float | None = None
    method: str | None = None
    case: str | None = None
    opening: str | None = None
    note: str | None = None
    missing: str | None = None  # the key without which it cannot be calculated
    positive_to: float | None = None  # degrees to which GZ stays positive, where that says more than a lever

    @property
    def severity(self) -> float:
        """Orders findings of one rule from the worst: a lost vessel, then no answer, then by margin."""
        if self.margin is None:
            return {False: -math.inf, None: -1e300, True: math.inf}[self.passed]
        return self.margin


@dataclass(frozen=True, kw_only=True)
class Criterion(Finding):
    id: str
    title: str
    unit: str
    band: float  # a margin inside it is a warning
    advisory: bool  # it can alarm, but never decides the verdict
    estimated_margin: float | None  # `margin` is for the worst that tanks in doubt could hold
    part_of: str | None = None  # the either-or rule that judges it. It then neither alarms nor decides.


def at_least(attained: float, required: float, **where: Unpack[Where]) -> Finding:
    return _measured(attained, required, attained - required, where)


def at_most(attained: float, required: float, **where: Unpack[Where]) -> Finding:
    return _measured(attained, required, required - attained, where)


def _measured(attained: float, required: float, margin: float, where: Where) -> Finding:
    if not math.isfinite(margin):
        return unknown("the calculation gave no number")
    passed = bool(margin >= 0)
    return Finding(
        attained=float(attained), required=float(required), margin=float(margin), passed=passed, **where
    )


def worst_of(findings: Iterable[Finding | None]) -> Finding | None:
    """A fail comes before no answer. Of two that differ only by rounding, the first."""
    return min(
        filter(None, findings), key=lambda f: (f.passed is not False, round(f.severity, 6)), default=None
    )


def failed(why: str, **where: Unpack[Where]) -> Finding:
    return replace(Finding(passed=False, **where), note=why)


def unknown(why: str) -> Finding:
    return Finding(note=why)


def lacking(key: str, file: str = "vessel") -> Finding:
    return Finding(note=f"the {file} file does not give {key}", missing=key)


def unsettled(as_given: Finding | None, why: str) -> Finding:
    """Withhold a pass that would not stand if what the files leave out were at its worst."""
    return replace(as_given or Finding(), margin=None, passed=None, positive_to=None, note=why)


Check = Callable[[Afloat], Finding | None]  # None where the paragraph does not apply


@dataclass(frozen=True)
class Rule:
    id: str
    title: str
    unit: str
    band: float
    advisory: bool
    in_wind: bool  # it depends on the intact wind speed
    check: Check
    part_of: str | None = None

    def find(self, afloat: Afloat) -> Finding | None:
        try:
            return self.check(afloat)
        except Lost as lost:
            return failed(f"the vessel {lost}")
        except Unsolved as why:
            return unknown(str(why))

    def judge(self, afloat: Afloat) -> Criterion | None:
        if (finding := self.find(afloat)) is None:
            return None
        return Criterion(
            **vars(finding),
            id=self.id,
            title=self.title,
            unit=self.unit,
            band=afloat.vessel.warning_bands.get(self.id, self.band),
            advisory=self.advisory,
            estimated_margin=finding.margin,
            part_of=self.part_of,
        )


def rule(
    id: str, title: str, unit: str, band: float = 0.0, *, advisory: bool = False, in_wind: bool = False
) -> Callable[[Check], Rule]:
    return lambda check: Rule(id, title, unit, band, advisory, in_wind, check)

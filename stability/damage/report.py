"""Each damage case with its waterline and nearest opening, for people to read."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from stability.afloat import Afloat
from stability.damage.cases import CFR, Extents
from stability.damage.survival import KNOTS, NOT_WATERTIGHT, Survival, survivals
from stability.vessel import DamageCase


@dataclass(frozen=True)
class CaseReport:
    name: str
    flood: tuple[str, ...]
    flooded: tuple[str, ...]  # those of `flood` that do most harm
    advisory: bool  # it does not decide the verdict: it is excused, or no selected rule judges it
    passed: bool | None
    height: float | None  # of the lowest opening above the water, under wind
    opening: str | None
    toward: int | None
    heel: float | None
    trim: float | None
    drafts: dict[str, float]
    note: str | None
    range: float | None = None  # a ship's degrees of positive GZ beyond the equilibrium
    gz: float | None = None  # the greatest in the part of that range that its rule counts
    rule: str = CFR  # the rule set that it is a case of
    excused: str | None = None  # by this approval


Reports = Callable[[Afloat, tuple[DamageCase, ...]], Sequence[CaseReport]]  # one for each case, in order


def listed(afloat: Afloat, extents: Extents, reports: Reports) -> Iterator[CaseReport]:
    """Yield a report on each case, on each that is excused, and on each blind spot."""
    for case, report in zip(extents.cases, reports(afloat, extents.cases), strict=True):
        if case.doubt and report.passed is False:
            yield replace(report, passed=None, note="; ".join(filter(None, (report.note, case.doubt))))
        else:
            yield report
    for case, approval in extents.excused:
        [report] = reports(afloat, (case,))
        note = "; ".join(filter(None, (f"excused by {approval}", report.note)))
        yield replace(report, advisory=True, excused=approval, note=note)
    for why in extents.blind_spots:
        yield not_calculated(DamageCase("not modelled", ()), why)


def worst_first(reports: Iterable[CaseReport]) -> tuple[CaseReport, ...]:
    def rank(report: CaseReport) -> tuple[bool, int, float]:
        standing = (False, None, True).index(report.passed)
        no_height = math.inf if report.passed else -math.inf
        return report.advisory, standing, no_height if report.height is None else round(report.height, 6)

    return tuple(sorted(reports, key=rank))


def not_calculated(case: DamageCase, why: str) -> CaseReport:
    return CaseReport(case.name, case.flood, (), False, None, None, None, None, None, None, {}, why)


def reports_on(afloat: Afloat, cases: tuple[DamageCase, ...], knots: float = KNOTS) -> list[CaseReport]:
    """As for a rig: by the height of its openings, under wind."""
    return [_report(afloat, each) for each in survivals(afloat, cases, knots, NOT_WATERTIGHT)]


def _report(afloat: Afloat, survival: Survival) -> CaseReport:
    if survival.unsolved:
        return not_calculated(survival.case, survival.unsolved)
    water, no_opening = survival.water, survival.height == math.inf
    passed: bool | None = survival.height >= 0
    if no_opening and not afloat.openings:
        passed = None
    return CaseReport(
        name=survival.case.name,
        flood=survival.case.flood,
        flooded=survival.flooded,
        advisory=False,
        passed=passed,
        height=survival.height if math.isfinite(survival.height) else None,
        opening=survival.opening,
        toward=survival.toward,
        heel=water.heel if water else None,
        trim=water.trim if water else None,
        drafts={name: water.draft_at(*at) for name, at in afloat.vessel.marks.items()} if water else {},
        note=f"the vessel {survival.lost}" if survival.lost else "no opening counts" if no_opening else None,
    )

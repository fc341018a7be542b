"""A ship's survival conditions, judged over every outcome of every damage."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from stability.afloat import Afloat, shared
from stability.criteria import Finding, Rule, at_least, at_most, failed, rule, worst_of
from stability.damage.cases import Extents, declared_or
from stability.damage.outcomes import FOLLOWED, RANGE, Assumed, Outcome, outcomes
from stability.damage.report import CaseReport
from stability.equilibrium import Lost
from stability.rules.damaged import Cases, Findings, over_cases, undeclared_damage
from stability.vessel import DamageCase


class Test(NamedTuple):
    id: str
    title: str
    unit: str
    band: float
    judge: Callable[[Outcome], Finding | None]


class Judged(NamedTuple):
    """The worst that one case does, by one test."""

    finding: Finding
    outcome: Outcome


def final_waterline(outcome: Outcome) -> Finding | None:
    if (found := outcome.lowest_opening(outcome.water)) is None:
        return None
    return at_least(found[1], 0, opening=found[0].name)


def positive_range(outcome: Outcome) -> Finding | None:
    return worst_of(_through_the_range(side.range, side.toward) for side in outcome.reserves)


def righting_arm(outcome: Outcome) -> Finding | None:
    """It must reach 4 inches, which is more than the rules' 100 mm, somewhere within the range."""
    return worst_of(at_least(side.gz, 0.1016, toward=side.toward) for side in outcome.reserves)


def weathertight_range(outcome: Outcome) -> Finding | None:
    return worst_of(_through_the_range(side.dry, side.toward, side.opening) for side in outcome.reserves)


def _through_the_range(angle: float, toward: int, opening: str | None = None) -> Finding:
    note = "followed no farther" if angle > FOLLOWED - 1e-6 else None
    return at_least(angle, RANGE, toward=toward, opening=opening, note=note)


@dataclass(frozen=True, eq=False)
class Standard:
    tests: tuple[Test, ...]
    extents: Callable[[Afloat], Extents]
    assumed: Callable[[Afloat], Assumed] = lambda _: Assumed()
    loadings: Callable[[Afloat], dict[str, Afloat]] = lambda afloat: {"": afloat}

    def rules(self, undeclared_id: str) -> tuple[Rule, ...]:
        missed = rule(undeclared_id, "Undeclared cases not survived", "")(self._undeclared)
        return (*map(self._rule, self.tests), missed)

    def _rule(self, test: Test) -> Rule:
        @rule(test.id, test.title, test.unit, test.band)
        def check(afloat: Afloat) -> Finding:
            def each(cases: Cases) -> Findings:
                return [case[test].finding if test in case else None for case in _judged(afloat, self, cases)]

            return over_cases(afloat, declared_or(afloat, self.extents(afloat)), each)

        return check

    def _undeclared(self, afloat: Afloat) -> Finding | None:
        """What is attained is the number of them that she does not survive."""

        def each(_: Afloat, cases: Cases) -> Findings:
            lost = [report.passed is False for report in self.reports(afloat, cases)]
            count = sum(fails and not case.doubt for case, fails in zip(cases, lost, strict=True))
            return [at_most(max(count, 1) if fails else 0, 0) for fails in lost]

        return undeclared_damage(afloat, self.extents(afloat), each)

    def reports(self, afloat: Afloat, cases: Cases) -> list[CaseReport]:
        return list(map(_report, cases, _judged(afloat, self, cases)))


@shared
def _judged(afloat: Afloat, standard: Standard, cases: tuple[DamageCase, ...]) -> list[dict[Test, Judged]]:
    afloat.waterplane  # noqa: B018 (a ship that is lost already has no damage to judge)
    assumed, loadings = standard.assumed(afloat), standard.loadings(afloat)

    def worst(case: DamageCase) -> dict[Test, Judged]:
        found: dict[Test, Judged] = {}
        for label, loaded in loadings.items():
            for outcome in outcomes(loaded, case, assumed):
                for test, finding in _findings(loaded, standard, outcome):
                    if test not in found or finding.severity < found[test].finding.severity - 1e-6:
                        note = "; ".join(filter(None, (finding.note, label))) or None
                        found[test] = Judged(replace(finding, case=case.name, note=note), outcome)
        return found

    return list(map(worst, cases))  # most of it is in the interpreter, so threads would only contend


@shared
def _findings(_afloat: Afloat, standard: Standard, outcome: Outcome) -> list[tuple[Test, Finding]]:
    def each() -> Iterator[tuple[Test, Finding | None]]:
        for test in standard.tests:
            try:
                outcome.water  # noqa: B018
                yield test, test.judge(outcome)
            except Lost as lost:
                yield test, failed(f"the vessel {lost}")

    return [(test, finding) for test, finding in each() if finding]


def _report(case: DamageCase, judged: dict[Test, Judged]) -> CaseReport:
    """It shows the first test that is not met, or else the lowest opening."""
    by_judge = {test.judge: each for test, each in judged.items()}
    short = {test.id: each for test, each in judged.items() if not each.finding.passed}
    dry = by_judge.get(final_waterline)
    _, outcome = next(iter(short.values()), dry or next(iter(judged.values())))
    lost = next((each.finding.note for each in short.values() if each.finding.margin is None), None)
    try:
        water = outcome.water
    except Lost:
        water = None
    return CaseReport(
        name=case.name,
        flood=case.flood,
        flooded=outcome.intact.vessel.in_order(outcome.flooded),
        advisory=False,
        passed=False if short else True if outcome.intact.openings else None,
        height=dry.finding.attained if dry else None,
        opening=dry.finding.opening if dry else None,
        toward=None,
        heel=water.heel if water else None,
        trim=water.trim if water else None,
        drafts={name: water.draft_at(*at) for name, at in outcome.intact.vessel.marks.items()}
        if water
        else {},
        note=lost or (f"short on {', '.join(short)}" if short else None if dry else "no opening counts"),
        range=by_judge[positive_range].finding.attained,
        gz=by_judge[righting_arm].finding.attained,
    )

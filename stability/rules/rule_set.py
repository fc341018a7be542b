"""A body of rules that a vessel can be held to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from stability.afloat import Afloat
from stability.criteria import Rule
from stability.curves import Trim
from stability.damage.cases import Extents, declared, undeclared
from stability.damage.report import CaseReport, Reports, listed, reports_on
from stability.diagram import Diagram, diagram_toward, governing_diagram, side_diagram
from stability.rules import part_170
from stability.ship import Ship, ship_of
from stability.sides import Arm, Flooding


@dataclass(frozen=True)
class RuleSet:
    afloat: tuple[Rule, ...]
    elevated: tuple[Rule, ...]
    knots: Callable[[Afloat], float]  # its intact wind
    extents: Callable[[Afloat], Extents] | None  # its damage, if declared cases are judged with it
    reports: Reports = reports_on  # what becomes of the vessel in any cases that it is given

    def diagram(self, afloat: Afloat, toward: int | None = None, method: Trim = Trim.FREE) -> Diagram:
        """In the governing direction, unless one is given."""
        if toward is None:
            return governing_diagram(afloat, self.knots(afloat))
        return diagram_toward(afloat, self.knots(afloat), toward, method)

    def damage_report(self, afloat: Afloat, generate: bool = False) -> Iterator[CaseReport]:
        """Yield a report on each case that it judges. With `generate`, on its own cases alone."""
        if self.extents is None:
            return
        if generate or not afloat.vessel.damage_cases:
            yield from listed(afloat, self.extents(afloat), self.reports)
        else:
            yield from listed(afloat, declared(afloat), self.reports)
            yield from listed(afloat, undeclared(afloat, self.extents(afloat)), self.reports)


@dataclass(frozen=True)
class ShipRuleSet(RuleSet):
    """A ship heels only to her two sides, and always at free trim."""

    elevated: tuple[Rule, ...] = ()
    knots: Callable[[Afloat], float] = part_170.knots
    extents: Callable[[Afloat], Extents] | None = None
    flooding: Flooding = Flooding.NOT_WATERTIGHT
    arm: Callable[[Ship], Arm] = part_170.wind_arm  # the one that is drawn

    def diagram(self, afloat: Afloat, toward: int | None = None, method: Trim = Trim.FREE) -> Diagram:
        ship = ship_of(afloat)
        if toward is None:
            side = min(ship.sides, key=lambda side: round(side.area(0, side.limit(self.flooding)), 6))
        else:
            side = ship.sides[toward >= 180]
        return side_diagram(side, self.flooding, self.arm(ship), self.knots(afloat))

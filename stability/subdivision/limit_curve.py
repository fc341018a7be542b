"""Regulations 5-1 and 6: the least GM at which a cargo ship attains the required index."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import starmap
from weakref import WeakKeyDictionary

import numpy as np

from stability.criteria import Criterion, at_least
from stability.damage.arrangement import per_vessel
from stability.hydrostatics import hydrostatics
from stability.subdivision.design import (
    Lacking,
    Progress,
    criterion,
    require_drawn,
    silently,
    subdivision_draft,
    unless_blind,
)
from stability.subdivision.index import PartialIndex, attained_index, partial_index
from stability.subdivision.probability import required_index
from stability.subdivision.survival import Initial
from stability.subdivision.zones import subdivided_hull, zoning
from stability.threshold import greatest
from stability.vessel import Closure, Vessel

SHORTEST_SHIP = 80.0  # m: the rule sets no index below it
LEAST_GM = 0.15  # m: no intact rule allows less
TRIM_COVERED = 0.005  # of Ls, on either side of a curve's own trim
ROWS = 5  # of the table, from each of the rule's drafts to the next


@dataclass(frozen=True)
class Basis:
    """The drafts and trims that the index is calculated for."""

    terminals: tuple[float, float]
    drafts: tuple[float, float, float]  # light, partial and deepest
    trims: tuple[tuple[float, float, float], ...]  # of each curve, at those drafts

    @property
    def ls(self) -> float:
        return self.terminals[1] - self.terminals[0]

    def off_trim(self, draft: float, trim: float) -> list[float]:
        """How far a trim is from each curve's."""
        return [abs(trim - float(np.interp(draft, self.drafts, trims))) for trims in self.trims]


@dataclass(frozen=True)
class Row:
    draft: float
    trim: float
    gm: float
    kg: float


@dataclass(frozen=True)
class LimitCurve:
    attained: float
    partials: tuple[PartialIndex, ...]
    criteria: tuple[Criterion, ...]
    table: tuple[Row, ...]  # empty unless every criterion is met

    def least_gm(self, draft: float) -> float:
        """It is GM that is interpolated, never KG."""
        return float(np.interp(draft, [p.draft for p in self.partials], [p.gm for p in self.partials]))


@dataclass(frozen=True)
class Index:
    length: float
    breadth: float
    zones: tuple[float, ...]  # their limits
    required: float
    approved: bool  # the GM is the vessel file's, and was not searched for
    curves: tuple[LimitCurve, ...]


@per_vessel
def applies(vessel: Vessel) -> bool:
    return bool(np.ptp(vessel.shaped().vertices[:, 0]) >= SHORTEST_SHIP)


@per_vessel
def basis(vessel: Vessel) -> Basis:
    given, deepest = vessel.subdivision, subdivision_draft(vessel)
    if (light := given.light_draft) is None:
        raise Lacking("subdivision.light_draft")
    require_drawn(vessel)
    hull = subdivided_hull(vessel, deepest)
    trims = dict.fromkeys([(given.light_trim, 0.0, 0.0), *((trim, trim, trim) for trim in given.trims)])
    drafts = light, light + 0.6 * (deepest - light), deepest
    return Basis((float(hull.low[0]), float(hull.high[0])), drafts, tuple(trims))


_derived: WeakKeyDictionary[Vessel, Index] = WeakKeyDictionary()


def derived_index(vessel: Vessel, progress: Progress = silently) -> Index:
    """It takes seconds, once for each model."""
    if vessel not in _derived:
        _derived[vessel] = _index(vessel, progress)
    return _derived[vessel]


def _index(vessel: Vessel, progress: Progress) -> Index:
    given = basis(vessel)
    if not vessel.compartments:
        raise Lacking("any [[compartment]]")
    zones = zoning(vessel, given.drafts[-1], True)
    curves = tuple(_curve(vessel, given, trims, progress) for trims in given.trims)
    approved = vessel.subdivision.gm is not None
    return Index(given.ls, zones.breadth, zones.limits, required_index(given.ls), approved, curves)


def _curve(vessel: Vessel, given: Basis, trims: Sequence[float], progress: Progress) -> LimitCurve:
    """With any hull that is in no compartment flooded too. If it fails only for that, it is unknown."""
    curve = _calculated(vessel, given, trims, progress, with_voids=True)
    if vessel.voids and any(each.passed is False for each in curve.criteria):
        return _calculated(vessel, given, trims, progress, with_voids=False)
    return curve


def _calculated(
    vessel: Vessel, given: Basis, trims: Sequence[float], progress: Progress, with_voids: bool
) -> LimitCurve:
    zones, required = zoning(vessel, given.drafts[-1], with_voids), required_index(given.ls)

    def initial(rank: int, draft: float) -> Initial:
        return Initial(vessel, rank, draft, float(np.interp(draft, given.drafts, trims)), given.terminals)

    @cache
    def partial(rank: int, gm: float) -> PartialIndex:
        return partial_index(zones, initial(rank, given.drafts[rank]), gm, progress)

    if not (gms := list(vessel.subdivision.gm or ())):
        most = [
            max(hydrostatics(vessel, draft).bm.transverse, 1.0) for draft in given.drafts
        ]  # G is then at B
        gms = _least_gms(partial, required, most)
    voids = [space.void for space in vessel.voids.values() if space.void]
    blind_spots: tuple[str, ...] = () if with_voids else (voids[0].question,)
    if all(opening.closure is Closure.WATERTIGHT for opening in vessel.openings):
        blind_spots += (str(Lacking("any [[opening]] that water could get through")),)
    note = f"at a trim of {trims[-1]:g} m" if trims[-1] else None
    partials = tuple(starmap(partial, enumerate(gms)))
    criteria, table = _criteria(partials, required, blind_spots, note), []
    for draft in _drafts(given.drafts) if all(each.passed for each in criteria) else ():
        gm, ship = float(np.interp(draft, given.drafts, gms)), initial(0, draft)
        table.append(Row(draft, ship.trim, gm, ship.with_gm(gm).cog[2]))
    return LimitCurve(attained_index(partials), partials, tuple(criteria), tuple(table))


def _least_gms(
    partial: Callable[[int, float], PartialIndex], required: float, most: list[float]
) -> list[float]:
    """One GM for all three drafts, but more at any whose partial index would fall short."""

    def floor(rank: int) -> float:
        return _least_gm(lambda gm: _criteria([partial(rank, gm)], required)[1:], most[rank])

    floors = [floor(rank) for rank in range(len(most))]

    def gms(common: float) -> list[float]:
        return [
            max(min(common, math.ceil(100 * top) / 100), least)
            for least, top in zip(floors, most, strict=True)
        ]

    return gms(
        _least_gm(lambda gm: _criteria(list(starmap(partial, enumerate(gms(gm)))), required), max(most))
    )


def _least_gm(trial: Callable[[float], list[Criterion]], most: float) -> float:
    """In whole centimetres, and seen to pass; or `most`, if nothing does."""

    def gm(negated: float) -> float:
        return math.ceil(-100 * negated - 1e-6) / 100

    found = greatest(lambda value: trial(gm(value)), (-most, -LEAST_GM), -LEAST_GM, 0.5, 0.01).value
    return gm(-most if found is None else found)


def _criteria(
    partials: Sequence[PartialIndex],
    required: float,
    blind_spots: tuple[str, ...] = (),
    note: str | None = None,
) -> list[Criterion]:
    """A is at least R, and each partial index at least half of it."""
    tests = [("", "Attained index A", attained_index(partials), required)]
    tests += [(f"-{p.name}", f"Partial index, {p.name} draft", p.index, required / 2) for p in partials]
    return [
        criterion(
            f"solas-ii-1/6.1{suffix}", title, "", unless_blind(blind_spots, at_least(index, least, note=note))
        )
        for suffix, title, index, least in tests
    ]


def _drafts(drafts: tuple[float, float, float]) -> Iterator[float]:
    yield from np.linspace(drafts[0], drafts[1], ROWS, endpoint=False).tolist()
    yield from np.linspace(drafts[1], drafts[2], ROWS).tolist()

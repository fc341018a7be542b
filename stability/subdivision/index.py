"""Regulation 7: the partial index of a cargo ship at one draft, trim and GM, case by case."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stability.subdivision.design import Progress, in_batches, silently
from stability.subdivision.survival import Flooding, Initial, worst
from stability.subdivision.zones import SIDES, Zoning


@dataclass(frozen=True)
class Case:
    zones: tuple[int, int]  # the first and last, counting from 1 aft
    side: str
    b: float
    deck: float | None  # that it stops at; None where it goes through them all
    flood: tuple[str, ...]
    flooded: tuple[str, ...]  # the worst of its lesser extents, and of its tanks' permeabilities
    p: float
    v: float
    s: float
    contribution: float  # to A: p·v·s, by the draft's weight, and halved because each side is tried
    heel: float | None
    gz: float | None
    range: float | None
    note: str | None


@dataclass(frozen=True)
class PartialIndex:
    name: str
    weight: float
    draft: float
    trim: float  # m
    gm: float
    kg: float
    index: float
    cases: tuple[Case, ...]


def partial_index(zoning: Zoning, initial: Initial, gm: float, progress: Progress = silently) -> PartialIndex:
    flooding = Flooding(initial, gm)
    extents = [(damage, extent) for damage in zoning.damages for extent in damage.extents(initial.draft)]
    floods = list(dict.fromkeys(flood for _, extent in extents for flood in extent.floods))
    what = f"Index at the {initial.name} draft, GM {gm:.2f} m"
    survivals = dict(zip(floods, in_batches(flooding.survival, floods, progress, what), strict=True))

    def listed(spaces: Iterable[str]) -> tuple[str, ...]:
        return initial.vessel.in_order(spaces)

    cases = []
    for damage, extent in extents:
        least = worst(survivals[flood] for flood in extent.floods)
        place = (damage.first + 1, damage.last + 1), damage.side, damage.b, extent.deck
        contribution = initial.weight * damage.p * extent.v * least.s / len(SIDES)
        spaces, factors = (listed(extent.floods[0]), listed(least.flooded)), (damage.p, extent.v, least.s)
        cases.append(
            Case(*place, *spaces, *factors, contribution, least.heel, least.gz, least.range, least.note)
        )
    index = math.fsum(case.contribution for case in cases) / initial.weight
    kg = flooding.intact.cog[2]
    return PartialIndex(
        initial.name, initial.weight, initial.draft, initial.trim, gm, kg, index, tuple(cases)
    )


def attained_index(partials: Sequence[PartialIndex]) -> float:
    return math.fsum(partial.weight * partial.index for partial in partials)

"""Damage cases: those that a rule's damage opens, and those that the vessel's file declares or excuses."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from stability.afloat import Afloat
from stability.damage.spreading import in_the_end, spread
from stability.vessel import DamageCase, Vessel

CFR, MODU_CODE = "46cfr174", "imo-modu"  # rule sets, by the names that a vessel's file selects them with
NO_MAIN_BULKHEADS = "no bulkhead is known to be a main one: give main_bulkheads"


@dataclass(frozen=True)
class Extents:
    cases: tuple[DamageCase, ...]
    blind_spots: tuple[str, ...] = ()  # where the rule asks for damage and the model cannot say what floods
    excused: tuple[tuple[DamageCase, str], ...] = ()  # each with its approval


class Hole(NamedTuple):
    """The spaces that one damage opens."""

    place: str
    spaces: Collection[str]
    lesser: Iterable[Collection[str]] | None = None  # None for each space alone, as 174.075 has it
    doubt: str | None = None  # as a case's
    name: str | None = None  # of its case, in place of one made from the place and the spaces


def extents_of(
    afloat: Afloat, holes: Iterable[Hole], blind_spots: Iterable[str] = (), rule: str = CFR
) -> Extents:
    """Return a case for each hole. One that reaches a void has two: without the void, and with it."""
    vessel = afloat.vessel
    vessel.shaped()
    found = [case for hole in holes for case in _cases(afloat, hole)]
    approvals = {excuse.case: excuse.approval for excuse in vessel.manual.excused if excuse.rule == rule}
    cases: dict[tuple[str, ...], DamageCase] = {}
    excused = []
    for case in sorted(found, key=lambda case: case.doubt is not None):
        if case.flood not in cases:
            cases[case.flood] = case
        elif (first := cases[case.flood]).lesser != case.lesser and first.doubt == case.doubt:
            known = {each.flood for each in first.lesser}
            more = tuple(each for each in case.lesser if each.flood not in known)
            cases[case.flood] = replace(first, lesser=first.lesser + more)
    binding = _told_apart(list(cases.values()))
    for case in binding:  # it grows as we go: an approval is for one case, and not for less damage there
        if case.name in approvals:
            excused.append((replace(case, lesser=()), approvals[case.name]))
            binding += [cases.setdefault(each.flood, each) for each in case.lesser if each.flood not in cases]
    kept = tuple(case for case in binding if case.name not in approvals)
    return Extents(kept, (*blind_spots, *vessel.undrawn), tuple(excused))


def _told_apart(cases: list[DamageCase]) -> list[DamageCase]:
    """Add a space to each name that two cases share, so that an approval can name just one."""
    alike: dict[str, list[DamageCase]] = defaultdict(list)
    for case in cases:
        alike[case.name].append(case)

    def renamed(case: DamageCase) -> DamageCase:
        others = [other.flood for other in alike[case.name] if other is not case]
        own = (next((name for name in case.flood if name not in flood), None) for flood in others)
        marks = list(dict.fromkeys(filter(None, own)))
        return replace(case, name=f"{case.name}, with {', '.join(marks)}") if marks else case

    return [renamed(case) for case in cases]


def _cases(afloat: Afloat, hole: Hole) -> Iterator[DamageCase]:
    vessel = afloat.vessel
    lesser = [[name] for name in vessel.in_order(hole.spaces)] if hole.lesser is None else list(hole.lesser)

    def drawn(spaces: Collection[str]) -> list[str]:
        return [name for name in spaces if name in vessel.compartments]

    if drawn(hole.spaces):
        yield _case(afloat, hole, drawn(hole.spaces), map(drawn, lesser))
    if voids := [void for name in vessel.in_order(hole.spaces) if (void := vessel.space(name).void)]:
        doubt = max(voids, key=lambda void: void.solid.volume).question
        reaching = [hole.spaces, *(spaces for spaces in lesser if len(drawn(spaces)) < len(spaces))]
        smaller = [*reaching, *(with_whole_voids(vessel, spaces) for spaces in reaching)]
        hole = hole._replace(doubt=hole.doubt or doubt, name=hole.name and f"{hole.name}, and undrawn hull")
        yield _case(afloat, hole, with_whole_voids(vessel, hole.spaces), smaller)


def with_whole_voids(vessel: Vessel, spaces: Collection[str]) -> list[str]:
    reached = {vessel.space(name).void for name in spaces}
    return [*spaces, *(name for name, piece in vessel.voids.items() if piece.void in reached)]


def _case(
    afloat: Afloat, hole: Hole, spaces: Collection[str], lesser: Iterable[Collection[str]]
) -> DamageCase:
    flood, *others = dict.fromkeys(
        each for holed in (spaces, *lesser) for each in floods(afloat, holed) if each
    )
    smaller = tuple(DamageCase(_named(afloat, hole.place, each), each, doubt=hole.doubt) for each in others)
    return DamageCase(hole.name or _named(afloat, hole.place, flood), flood, smaller, hole.doubt)


def floods(afloat: Afloat, holed: Collection[str]) -> list[tuple[str, ...]]:
    """Return what floods in the end, and what floods before any duct has let the water through.

    The rules for supply vessels and dredges have their own terms for ducts, and are given only the second.
    """
    vessel, condition = afloat.vessel, afloat.condition
    at_first = spread(vessel, condition, holed)
    if vessel.type.times_its_ducts:
        return [at_first]
    return list(dict.fromkeys([in_the_end(vessel, condition, holed), at_first]))


def _named(afloat: Afloat, place: str, flood: tuple[str, ...]) -> str:
    names = [name for name in flood if name in afloat.vessel.compartments]
    listed = (
        [" + ".join(names) if len(names) <= 4 else f"{names[0]} and {len(names) - 1} more"] if names else []
    )
    if len(names) < len(flood):
        listed.append("undrawn hull")
    return f"{place}: {' + '.join(listed)}"


def case_of(afloat: Afloat, name: str, holed: Collection[str]) -> DamageCase:
    """Return the case in which just these spaces are holed."""
    flood, *before = floods(afloat, holed)
    return DamageCase(name, flood, tuple(DamageCase(name, each) for each in before))


def declared(afloat: Afloat) -> Extents:
    return Extents(tuple(case_of(afloat, case.name, case.flood) for case in afloat.vessel.damage_cases))


def declared_or(afloat: Afloat, generated: Extents) -> Extents:
    return declared(afloat) if afloat.vessel.damage_cases else generated


def undeclared(afloat: Afloat, generated: Extents) -> Extents:
    """Return the rule's cases that the declared ones miss, if any are declared.

    A larger case is no cover: less damage can be worse.
    """
    if not afloat.vessel.damage_cases:
        return Extents(())
    covered = {each.flood for case in declared(afloat).cases for each in (case, *case.lesser)}
    missed = (c for c in generated.cases if not all(each.flood in covered for each in (c, *c.lesser)))
    return replace(generated, cases=tuple(missed))

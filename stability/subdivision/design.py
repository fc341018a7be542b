"""What the two design calculations have in common."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, TypeVar

from stability.afloat import Afloat
from stability.criteria import Check, Criterion, Finding, lacking, unknown
from stability.equilibrium import Unsolved
from stability.sweep import on_all_cores
from stability.vessel import Vessel

STEPS = 10  # of a progress bar
PENDING = "the limits of subdivision are still being calculated"

Item = TypeVar("Item")
Result = TypeVar("Result")
Progress = Callable[[Iterable[Any], int, str], Iterable[Any]]  # items, how many, and what they are


def silently(items: Iterable[Any], _total: int, _what: str) -> Iterable[Any]:
    return items


def in_batches(
    work: Callable[[Item], Result], items: Sequence[Item], progress: Progress, what: str
) -> list[Result]:
    size = len(items) // STEPS + 2
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    return [result for batch in progress(batches, len(batches), what) for result in on_all_cores(work, batch)]


class Lacking(Unsolved):
    """The vessel's file does not give something that the calculation needs."""

    def __init__(self, key: str) -> None:
        self.finding = lacking(key)
        super().__init__(self.finding.note)


def subdivision_draft(vessel: Vessel) -> float:
    if (draft := vessel.subdivision.draft) is None:
        raise Lacking("subdivision.draft")
    return draft


def require_drawn(vessel: Vessel) -> None:
    vessel.shaped()
    if tabled := [name for name, space in vessel.in_hull.items() if not space.drawn]:
        raise Unsolved(f"{tabled[0]} is known only by a table, so it cannot be placed between the bulkheads")


def criterion(id: str, title: str, unit: str, finding: Finding, advisory: bool = False) -> Criterion:
    """For a paragraph that is judged on the model, with no loading."""
    return Criterion(
        **vars(finding),
        id=id,
        title=title,
        unit=unit,
        band=0.0,
        advisory=advisory,
        estimated_margin=finding.margin,
    )


def unless_blind(blind_spots: tuple[str, ...], finding: Finding) -> Finding:
    return unknown("; ".join(blind_spots)) if finding.passed and blind_spots else finding


def naming_keys(check: Check) -> Check:
    """A rule that meets `Lacking` is unknown, and says which key."""

    @wraps(check)
    def named(afloat: Afloat) -> Finding | None:
        try:
            return check(afloat)
        except Lacking as why:
            return why.finding

    return named

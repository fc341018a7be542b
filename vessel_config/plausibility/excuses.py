"""Excused damage cases that the rules never generate, as when a name is misspelt."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from stability.afloat import Afloat
from stability.condition import Condition
from stability.damage.cases import CFR, MODU_CODE, Extents
from stability.equilibrium import Lost, Unsolved
from stability.rules import selected
from stability.rules.modu_code import ModuCode
from stability.vessel import Vessel
from vessel_config.errors import nearest
from vessel_config.plausibility import Doubts


def of_excuses(vessel: Vessel, conditions: Iterable[Condition]) -> Doubts:
    """Cases depend on the waterline and on open doors, so each condition afloat is tried."""
    if not vessel.manual.excused:
        return
    names: dict[str, set[str]] = {}  # by rule
    for condition in (each for each in conditions if not each.elevated):
        with suppress(Lost, Unsolved):
            for rule, extents in _generated(Afloat(vessel, condition)):
                cases = (*extents.cases, *(case for case, _ in extents.excused))
                names.setdefault(rule, set()).update(case.name for case in cases)
    for excuse in vessel.manual.excused:
        place = f'manual.excused "{excuse.case}"'
        if excuse.rule not in (vessel.manual.rules or [CFR]):
            yield place, f"it is for {excuse.rule}, which is not among this vessel's rules"
        elif excuse.rule in names and excuse.case not in names[excuse.rule]:
            cause = f"{excuse.rule} generates no such case in any condition here, so it excuses nothing."
            yield place, cause + nearest(excuse.case, sorted(names[excuse.rule]))


def _generated(afloat: Afloat) -> Iterator[tuple[str, Extents]]:
    for rules in selected(afloat.vessel):
        if isinstance(rules, ModuCode):
            yield from ((MODU_CODE, damage.extents(afloat)) for damage in rules.damages)
        elif rules.extents:
            yield CFR, rules.extents(afloat)

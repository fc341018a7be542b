"""Cargo that stands in the wind with no size given."""

from dataclasses import replace

from stability.afloat import Afloat, shared
from stability.criteria import Finding, Rule, lacking
from stability.dimensions import dimensions
from stability.vessel import Weight


def size_of(load: Weight) -> Finding:
    return replace(lacking(f'the size of the load "{load.name}"', "condition"), missing="load.size")


def whatever_its_size(rule: Rule) -> Rule:
    """A pass must still hold with each such load as long as the hull, and centred at half its height."""

    def check(afloat: Afloat) -> Finding | None:
        found = rule.find(afloat)
        if not (found and found.passed and (loads := _exposed(afloat))):
            return found
        if not ((at_worst := rule.find(_at_their_largest(afloat))) and at_worst.passed):
            return size_of(max(loads, key=lambda load: load.at[2]))
        note = (
            f"no windage for {len(loads)} load{'s' * (len(loads) > 1)} with no size, but met at full length"
        )
        return replace(found, note="; ".join(filter(None, (found.note, note))))

    return replace(rule, check=check)


@shared
def _exposed(afloat: Afloat) -> list[Weight]:
    above = (load for load in afloat.condition.deck_cargo if load.at[2] > dimensions(afloat.vessel).deck)
    shelters = [sail.solid for sail in (*afloat.vessel.hull, *afloat.vessel.windage)]
    return [load for load in above if not load.size and not any(each.holds(load.at) for each in shelters)]


@shared
def _at_their_largest(afloat: Afloat) -> Afloat:
    vessel, condition, deck = afloat.vessel, afloat.condition, dimensions(afloat.vessel).deck
    length = float(vessel.envelope.high[0] - vessel.envelope.low[0])
    loads = tuple(
        replace(load, size=(length, 0.0, 2 * (load.at[2] - deck))) if load in _exposed(afloat) else load
        for load in condition.loads
    )
    return Afloat(vessel, replace(condition, loads=loads), scope=afloat.scope)

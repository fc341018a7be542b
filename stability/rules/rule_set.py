"""A body of rules that a vessel can be held to."""

from collections.abc import Callable
from dataclasses import dataclass

from stability.afloat import Afloat
from stability.criteria import Rule
from stability.damage.extents import Extents


@dataclass(frozen=True)
class RuleSet:
    afloat: tuple[Rule, ...]
    elevated: tuple[Rule, ...]
    knots: Callable[[Afloat], float]  # its intact wind
    extents: Callable[[Afloat], Extents]  # its damage

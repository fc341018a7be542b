"""The solver against its peer, and how it grows with the model."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

import keelwatch
from benchmarks.measure import ANGLES, DTMB, SMALL_RIGS, Figure, peer_curve, seconds
from stability.solids import Solid, box


def figures() -> Iterator[Figure]:
    peer = peer_curve()
    ship = keelwatch.load_vessel(DTMB)
    design = keelwatch.load_condition(DTMB / "design.toml", ship)
    [hull] = ship.hull
    refined = Solid.of(hull.solid.manifold.refine_to_length(_edge_for(hull.solid, 10)))
    curve = partial(keelwatch.righting_curve, condition=design, angles=ANGLES)
    theirs, ours, fine = seconds(
        peer, partial(curve, ship), partial(curve, replace(ship, hull=(replace(hull, solid=refined),)))
    )
    difference = max(abs(a - b) for a, b in zip(curve(ship).gz, peer(), strict=True))
    yield Figure("NavalToolbox: a free-trim GZ point on DTMB 5415", theirs / len(ANGLES) * 1e6, "µs")
    yield Figure("keelwatch: the same point", ours / len(ANGLES) * 1e6, "µs")
    yield Figure("  times faster", theirs / ours, "×", at_least=100)
    yield Figure("  greatest difference in GZ", 1000 * difference, "mm", at_most=2)
    yield Figure("  cost with 10 times the triangles", fine / ours, "×", at_most=4)

    semi = keelwatch.load_vessel(keelwatch.EXAMPLES / "semi")
    small = keelwatch.load_vessel(SMALL_RIGS / "semi")
    for name in ("drilling", "survival"):
        condition = keelwatch.load_condition(keelwatch.EXAMPLES / f"semi/{name}.toml", semi)
        theirs, ours = seconds(peer, partial(keelwatch.evaluate, semi, condition))
        yield Figure(f"A full assessment of the semi-submersible, {name}", ours, "s")
        yield Figure("  in the peer's GZ points", ours / theirs * len(ANGLES), "points", at_most=300)
        condition = keelwatch.load_condition(SMALL_RIGS / f"semi/{name}.toml", small)
        assess = partial(keelwatch.evaluate, small, condition)
        decks, walls = (partial(keelwatch.evaluate, *_divided(small, condition, axis)) for axis in (2, 0))
        ours, by_decks, by_walls = seconds(assess, decks, walls)
        yield Figure("The small semi-submersible of the tests", ours, "s")
        yield Figure("  cost with 10 times the compartments, by flats", by_decks / ours, "×", at_most=12)
        yield Figure("  cost with 10 times the compartments, by bulkheads", by_walls / ours, "×", at_most=12)
        yield Figure("  damage cases then", len(walls().damage) / len(assess().damage), "×")


def _edge_for(solid: Solid, times: int) -> float:
    """The longest edge that gives at least so many times the triangles."""
    length = 3.0
    while solid.manifold.refine_to_length(length).num_tri() < times * len(solid.faces):
        length *= 0.99
    return length


def _divided(
    vessel: keelwatch.Vessel, condition: keelwatch.Condition, axis: int
) -> tuple[keelwatch.Vessel, keelwatch.Condition]:
    """Each compartment cut into ten along an axis, each part as full as the whole was."""
    spaces, tanks = {}, {}
    for name, space in vessel.compartments.items():
        spans = list(zip(space.solid.low, space.solid.high, strict=True))
        slabs = [
            box(*spans[:axis], part, *spans[axis + 1 :]) for part in pairwise(np.linspace(*spans[axis], 11))
        ]
        for index, solid in enumerate(space.solid.clip(slabs)):
            part = spaces[f"{name}.{index}"] = replace(space, name=f"{name}.{index}", solid=solid)
            if held := condition.tanks.get(name):
                tanks[part.name] = replace(held, volume=held.volume / space.capacity * part.capacity)
    return replace(vessel, compartments=spaces, damage_cases=()), replace(condition, tanks=tanks)

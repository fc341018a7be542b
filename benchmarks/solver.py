"""The solver against its peer, and how it grows with the model."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

import keelwatch
from benchmarks.measure import ANGLES, DTMB, Figure, peer_curve, seconds
from stability.solids import Solid, box


def figures() -> Iterator[Figure]:
    peer = peer_curve()
    peer_point = seconds(peer) / len(ANGLES)
    ship = keelwatch.load_vessel(DTMB)
    design = keelwatch.load_condition(DTMB / "design.toml", ship)

    def point(vessel: keelwatch.Vessel) -> float:
        return seconds(lambda: keelwatch.righting_curve(vessel, design, 90, ANGLES)) / len(ANGLES)

    ours = point(ship)
    differences = zip(keelwatch.righting_curve(ship, design, 90, ANGLES).gz, peer(), strict=True)
    yield Figure("NavalToolbox: a free-trim GZ point on DTMB 5415", peer_point * 1e6, "µs")
    yield Figure("keelwatch: the same point", ours * 1e6, "µs")
    yield Figure("  times faster", peer_point / ours, "×", at_least=100)
    yield Figure(
        "  greatest difference in GZ", 1000 * max(abs(a - b) for a, b in differences), "mm", at_most=2
    )

    [hull] = ship.hull
    fine = replace(
        ship,
        hull=(
            replace(hull, solid=Solid.of(hull.solid.manifold.refine_to_length(_edge_for(hull.solid, 10)))),
        ),
    )
    more = len(fine.envelope.faces) / len(ship.envelope.faces)
    yield Figure(f"  cost with {more:.0f} times the triangles", point(fine) / ours, "×", at_most=4)

    semi = keelwatch.load_vessel(keelwatch.EXAMPLES / "semi")
    for name in ("drilling", "survival"):
        condition = keelwatch.load_condition(keelwatch.EXAMPLES / f"semi/{name}.toml", semi)
        taken = seconds(partial(keelwatch.evaluate, semi, condition))
        yield Figure(f"A full assessment of the semi-submersible, {name}", taken, "s")
        yield Figure("  in the peer's GZ points", taken / peer_point, "points", at_most=300)

    for name in ("drilling", "survival"):
        condition = keelwatch.load_condition(keelwatch.EXAMPLES / f"semi/{name}.toml", semi)
        divided, shared_out = _divided(semi, condition, 10)
        plain = replace(semi, damage_cases=())
        ratio = seconds(partial(keelwatch.evaluate, divided, shared_out)) / seconds(
            partial(keelwatch.evaluate, plain, condition)
        )
        yield Figure(f"Cost with 10 times the compartments, {name}", ratio, "×", at_most=12)


def _edge_for(solid: Solid, times: int) -> float:
    """The longest edge that gives at least so many times the triangles."""
    length = 3.0
    while solid.manifold.refine_to_length(length).num_tri() < times * len(solid.faces):
        length *= 0.99
    return length


def _divided(
    vessel: keelwatch.Vessel, condition: keelwatch.Condition, parts: int
) -> tuple[keelwatch.Vessel, keelwatch.Condition]:
    """Each compartment cut across into equal lengths, each as full as it was. Damage is generated."""
    spaces, tanks = {}, {}
    for name, space in vessel.compartments.items():
        low, high = space.solid.low, space.solid.high
        slabs = [
            box(x, (low[1], high[1]), (low[2], high[2]))
            for x in pairwise(np.linspace(low[0], high[0], parts + 1))
        ]
        for index, solid in enumerate(space.solid.clip(slabs)):
            part = spaces[f"{name}.{index}"] = replace(space, name=f"{name}.{index}", solid=solid)
            if held := condition.tanks.get(name):
                tanks[part.name] = replace(held, volume=held.volume / space.capacity * part.capacity)
    return replace(vessel, compartments=spaces, damage_cases=()), replace(condition, tanks=tanks)

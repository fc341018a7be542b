"""The solver against its peer, and how it grows with the model."""

from collections.abc import Iterator
from dataclasses import replace

import keelwatch
from benchmarks.measure import ANGLES, DTMB, Figure, peer_curve, seconds
from stability.solids import Solid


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
    fine = replace(ship, hull=(replace(hull, solid=Solid.of(hull.solid.manifold.refine(4))),))
    more = len(fine.envelope.faces) / len(ship.envelope.faces)
    yield Figure(f"  cost with {more:.0f} times the triangles", point(fine) / ours, "×", at_most=4)

    semi = keelwatch.load_vessel(keelwatch.EXAMPLES / "semi")
    for name in ("drilling", "survival"):
        condition = keelwatch.load_condition(keelwatch.EXAMPLES / f"semi/{name}.toml", semi)
        taken = seconds(lambda condition=condition: keelwatch.evaluate(semi, condition))
        yield Figure(f"A full assessment of the semi-submersible, {name}", taken, "s")
        yield Figure("  in the peer's GZ points", taken / peer_point, "points", at_most=300)

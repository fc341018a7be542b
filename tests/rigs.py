"""Rigs as their files give them, drawn with no gaps, for tests that change one thing in a file."""

from itertools import pairwise

import keelwatch
from tests.support import SEA, write


def box(x, y, z):
    return {"box": {"x": list(x), "y": list(y), "z": list(z)}}


def room(name, x, y, z, kind="void", **more):
    return {"name": name, "kind": kind, **box(x, y, z), **more}


def column(name, x, y, z, diameter, **more):
    tube = {"from": [x, y, z[0]], "to": [x, y, z[1]], "diameter": diameter}
    return {"name": name, "role": "column", "wind": "cylinder", "cylinder": tube, **more}


def barge_rig(stations=(-30, -20, -10, 0, 10, 20, 30), wing=4, draft=2.5, vent=6.5, **more):
    """60 × 24 × 5 m. Between each two stations: two wings, a double bottom and a hold."""
    rooms = []
    for n, x in enumerate(pairwise(stations), start=1):
        inner = (wing - 12, 12 - wing)
        rooms += [room(f"{n}P", x, (12 - wing, 12), (0, 5)), room(f"{n}S", x, (-12, wing - 12), (0, 5))]
        rooms += [room(f"{n}DB", x, inner, (0, 1.5)), room(f"{n}C", x, inner, (1.5, 5))]
    rooms[:4] = [room("AP", stations[:2], (-12, 12), (0, 5))]
    rooms[-4:] = [room("FP", stations[-2:], (-12, 12), (0, 5))]
    return {
        "format": 1,
        "name": "Barge rig",
        "type": "self-elevating",
        "water_density": SEA,
        "main_bulkheads": list(stations[1:-1]),
        "lightship": {"mass": 60 * 24 * draft * SEA, "at": [0, 0, 6]},
        "hull": [{"name": "hull", **box((-30, 30), (-12, 12), (0, 5))}],
        "compartment": rooms,
        "opening": [{"name": "vent P", "at": [0, 11, vent], "closure": "none", "mirror": True}],
        "mark": [{"name": "middle", "at": [0, 0]}],
    } | more


def legs(**more):
    places = {"bow": [24, 0], "port": [-24, 10], "starboard": [-24, -10]}
    usual = {"mass": 150, "tip": 0, "travel": 60, "diameter": 2, "volume_per_metre": 2, "footing_volume": 60}
    return [{"name": name, "at": [*at, 25], **usual, **more} for name, at in places.items()]


def semi_rig(middle=28.0, kg=17.0, door=29.0, **more):
    """Six columns on two pontoons, at a draft of about 21 m. The middle ones stand at y = ±`middle`."""
    hull = [{"name": "pontoon P", "role": "footing", **box((-50, 50), (20, 36), (0, 8)), "mirror": True}]
    rooms = [room("PONTOON P", (-50, 50), (20, 36), (0, 8), mirror=True)]
    for name, x in (("F", 30), ("A", -30)):
        hull.append(column(f"column {name}P", x, 28, (8, 34), 14, mirror=True))
        for level, z in (("L", (8, 18)), ("M", (18, 24)), ("U", (24, 34))):
            quadrants = [(dx, y) for dx in ((x - 8, x), (x, x + 8)) for y in ((20, 28), (28, 36))]
            rooms += [room(f"{name}{n}{level} P", *at, z, mirror=True) for n, at in enumerate(quadrants)]
    hull.append(column("column MP", 0, middle, (8, 34), 12, mirror=True))
    rooms.append(room("MID P", (-7, 7), (middle - 7, middle + 7), (8, 34), mirror=True))
    hull.append({"name": "deck", **box((-38, 38), (-35.5, 35.5), (34, 41))})
    rooms.append(room("DECK", (-38, 38), (-35.5, 35.5), (34, 41)))
    doors = [
        {"name": f"door {x} P", "at": [x, 35, door], "closure": "weathertight", "mirror": True}
        for x in (30, -30)
    ]
    return {
        "format": 1,
        "name": "Six columns",
        "type": "column-stabilized",
        "water_density": SEA,
        "lightship": {"mass": 37459, "at": [0, 0, kg]},
        "hull": hull,
        "compartment": rooms,
        "opening": [*doors, {"name": "pipe P", "at": [30, 32, 42], "closure": "none", "mirror": True}],
    } | more


def without(document, *keys):
    return {key: value for key, value in document.items() if key not in keys}


def less(document, *names):
    """Without these compartments."""
    return document | {"compartment": [each for each in document["compartment"] if each["name"] not in names]}


def opened(folder, document, mode="transit", **condition):
    vessel = keelwatch.load_vessel(write(folder / "vessel.toml", document))
    file = write(folder / "condition.toml", {"format": 1, "name": "Test", "mode": mode}, **condition)
    return vessel, keelwatch.load_condition(file, vessel)


def checked(folder, document, mode="transit", **condition):
    return keelwatch.evaluate(*opened(folder, document, mode, **condition))


def floods(folder, document, **condition):
    return {frozenset(case.flood) for case in keelwatch.damage(*opened(folder, document, **condition))}

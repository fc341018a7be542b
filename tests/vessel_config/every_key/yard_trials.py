"""A change to each key that draws a solid or says how to read a yard's file, and the files that they read."""

import math

import openpyxl

from stability import solids
from tests.vessel_config.every_key.results import finding
from tests.vessel_config.every_key.trial import Trial, each
from tests.vessel_config.every_key.trials import ON_DECK
from tests.vessel_config.every_key.vessels import Setting, box
from tests.vessel_config.yard import ghs, stl

STANDING, AFLOAT, BARGE = (
    Setting("self-elevating", "elevated"),
    Setting("self-elevating"),
    Setting("deck-barge"),
)
DRAFTS = [(t, trim) for trim in (-1, 1) for t in (1, 2.5, 4, 8)]
HEELS = (5, 10, 20, 30, 40, 60)


def tables(k):
    """Each table's headings and rows, roughly the box's. `k` is near 1, and makes another such table."""
    return {
        "hydrostatics": (
            ["Draft", "Trim", "Displacement", "LCB", "KB", "KM", "LCF", "KML"],
            [
                (t, s, 1660.5 * t, 44 + 7.5 * s / t, t / 2, k * (t / 2 + 27 / t), 44, 675 / t)
                for t, s in DRAFTS
            ],
        ),
        "cross_curves": (
            ["Draft", "Trim", *map(str, HEELS)],
            [
                (t, s, *(k * (7 + s / 9 + 9 / t) * math.sin(math.radians(h)) for h in HEELS))
                for t, s in DRAFTS
            ],
        ),
        "flooding_angle": (["Draft", "Trim", "Angle"], [(t, s, k * (15 + s + 9 / t)) for t, s in DRAFTS]),
        "deck_edge_angle": (["Draft", "Trim", "Angle"], [(t, s, k * (5 + s + 9 / t)) for t, s in DRAFTS]),
        "windage": (
            ["Draft", "Trim", "Area", "Z"],
            [(t, s, k * (400 + 9 * s + 99 / t), 9) for t, s in DRAFTS],
        ),
        "wind": (
            ["Draft", "Toward", "Moment"],
            [(t, way, k * (9e4 + 99 * way + 9e3 / t)) for way in (0, 90, 180) for t in (1, 2.5, 4, 8)],
        ),
        "tank": (
            ["Sounding", "Volume", "LCG", "TCG", "VCG", "IT", "Trim 1 m", "Heel 2°"],
            [(h, k * (81 * h + h * h), 44, 7.5, h / 2, 67.5, 0.1, 0.2) for h in (0, 1.5, 4, 9)],
        ),
        "ullages": (["Ullage", "Volume"], [(9 - h, 90 * h) for h in (0, 4, 9)]),
        "offsets": (
            ["x", "y", "z"],
            [(x, k * y, z) for x, y in ((0, 1), (3, 3), (6, 2), (9, 1)) for z in (0, 4)],
        ),
        "grid": (["x", "0", "2", "4"], [(0, 1, 2, 2.5), (3, 2, 3, 3.5), (9, 1, 1.5, 3)]),
    }


def write_yard_files(folder):
    def write(name, rows, between=",", point="."):
        lines = (between.join(str(cell).replace(".", point) for cell in row) for row in rows)
        (folder / name).write_text("\n".join(lines) + "\n")

    for (name, (headings, rows)), (_, others) in zip(tables(1).items(), tables(1.02).values(), strict=True):
        write(f"{name}.csv", [headings, *rows])
        write(f"{name}-other.csv", [headings, *others])
        write(f"{name}-commas.csv", [headings, *([float(cell) for cell in row] for row in rows)], ";", ",")
        write(f"{name}-column.csv", [[*headings, "Other"], *([*row, 1.05 * row[0]] for row in rows)])
        book = openpyxl.Workbook()
        for title, figures in (("one", rows), ("two", others)):
            sheet = book.create_sheet(title)
            for row in (headings, *figures):
                sheet.append(row)
        book.save(folder / f"{name}.xlsx")
    write("bare.csv", [(1, 2), (2, 3), (1, 1.5)])
    half = solids.box((0, 6), (0, 3), (0, 4)).triangles
    (folder / "half.stl").write_text(stl(half))
    (folder / "other.stl").write_text(stl(half * 1.2))
    (folder / "open.stl").write_text(stl(half[half[:, :, 2].min(axis=1) < 4]))
    (folder / "holed.stl").write_text(stl(half[1:]))
    (folder / "parts.gf").write_text(ghs())


def reading(path, name, given, only, first_column="draft"):
    """The keys of any table. `given` has the table at `path`."""

    def trial(key, to, by=None, **source):
        return Trial(f"{path}.{key}", to, given | {f"{path}.{k}": v for k, v in source.items()}, by, only)

    yield trial("file", f"{name}-other.csv")
    yield trial("sheet", "two", file=f"{name}.xlsx", sheet="one")
    yield trial("units", {"length": "ft", "volume": "m3"})
    yield trial("decimal", ",", finding("commas.csv"), file=f"{name}-commas.csv", decimal=".")
    yield trial("columns", {first_column: "Other"}, file=f"{name}-column.csv")
    yield trial("skip_rows", {"offsets": [4, 5], "wind": [3, 7, 11]}.get(name, [3]))


ORIGIN = {"origin": [45, 0, 12]}
SHAPES = [  # each with a change to some of its keys
    ("box", box((40, 50), (-4, 4), (12, 20)), {"x": [40, 48], "y": [-4, 2], "z": [12, 18]}),
    ("box", box((40, 50), (-4, 4), (12, 20)) | {"radius": 1, "along": "z"}, {"radius": 2, "along": "x"}),
    (
        "cylinder",
        {"from": [45, 0, 12], "to": [45, 0, 20], "diameter": 4},
        {"from": [45, 0, 14], "to": [45, 0, 18], "diameter": 5},
    ),
    (
        "cone",
        {"from": [45, 0, 12], "to": [45, 0, 20], "diameters": [4, 2]},
        {"from": [45, 0, 14], "to": [45, 0, 18], "diameters": [4, 3]},
    ),
    ("prism", {"outline": [[-3, 12], [3, 12], [0, 18]], "x": [40, 50]}, {"x": [40, 48], "taper": 0.5}),
    ("prism", {"outline": [[40, 12], [50, 12], [45, 18]], "y": [-3, 3]}, {"y": [-3, 1]}),
    (
        "prism",
        {"outline": [[40, -3], [50, -3], [45, 3]], "z": [12, 20]},
        {"z": [12, 18], "outline": [[40, -3], [48, -3], [45, 3]]},
    ),
    (
        "mesh",
        {"file": "half.stl"} | ORIGIN,
        {
            "file": "other.stl",
            "units": "ft",
            "half": True,
            "axes": ["up", "port", "aft"],
            "origin": [45, 0, 14],
        },
    ),
    ("mesh", {"file": "open.stl", "deck": 16} | ORIGIN, {"deck": 15}),
    ("mesh", {"file": "parts.gf", "part": "HULL"} | ORIGIN, {"part": "FO1.P"}),
    (
        "offsets",
        {"file": "grid.csv"} | ORIGIN,
        {
            "fair": True,
            "station_spacing": 0.5,
            "axes": ["up", "port", "aft"],
            "origin": [45, 0, 14],
            "deck": 15,
        },
    ),
    (
        "offsets",
        {"file": "bare.csv", "stations": [0, 3, 9], "waterlines": [0, 4]} | ORIGIN,
        {
            "stations": [0, 3, 6],
            "waterlines": [0, 6],
            "half_breadth": 2,
            "station_spacing": 2,
            "columns": {"x": "Other"},
        },
    ),
]
NO_TANKS = {"compartment": [], "condition.tanks": {}}
HOST = {"box": box((30, 70), (-9, 9), (10, 25))}


def drawing(what, needs):
    """Each shape as an entry's own solid, as what it lies within, and as a cut. It stands in the wind."""
    entry = f"{what}[part]"
    full = {"condition.tanks[part]": {"percent": 100}} if what == "compartment" else {}
    for place, host in ((entry, {}), (f"{entry}.within", HOST), (f"{entry}.cut[0]", HOST | {"cut": [{}]})):

        def with_shape(shape, keys, place=place, host=host):
            return NO_TANKS | {entry: {"name": "part"} | needs | host, f"{place}.{shape}": keys} | full

        for shape, keys, changes in SHAPES:
            for key, to in changes.items():
                yield Trial(f"{place}.{shape}.{key}", to, with_shape(shape, keys), only=STANDING)
        holed = with_shape("mesh", {"file": "holed.stl", "gap": 0} | ORIGIN)
        yield Trial(f"{place}.mesh.gap", 20, holed, finding("holed.stl"), STANDING)
        parts = with_shape("mesh", {"file": "parts.gf"} | ORIGIN)
        if place == "hull[part]":
            parts["condition.tanks[FO1.P]"] = {"percent": 50}
        yield Trial(f"{place}.mesh.tanks", True, parts, finding("FO1.P"), STANDING)
        listed = with_shape("offsets", {"file": "offsets.csv"} | ORIGIN)
        yield from reading(f"{place}.offsets", "offsets", listed, STANDING, "x")
    one_sided = {entry: {"name": "part", "box": box((40, 50), (2, 6), (12, 20))} | needs}
    yield Trial(f"{entry}.mirror", True, one_sided, only=STANDING)


DRAWING = [
    *drawing("hull", {}),
    *drawing("compartment", {"kind": "fuel", "density": 0.85, "on_deck": True}),
    *drawing("windage", {"wind": "deckhouse"}),
]

INCLINED = {"lightship.at": [46, 0.1, 4]}
IN_A_BOOKLET = ("hydrostatics", "cross_curves", "flooding_angle", "deck_edge_angle", "windage")
BOOKLET = INCLINED | {
    "hull": None,
    "windage": None,
    "ship.perpendiculars": [0, 90],
    "ship.breadth": 18,
    "ship.depth": 9,
    "tables.trim_positive": "bow",
    **{f"booklet.{name}": {"file": f"{name}.csv"} for name in IN_A_BOOKLET},
}
COVERED = {"manual.minimum_gm": [[1, 1], [8, 1]], "manual.max_list": 5, "booklet.cross_curves": None}
WIND = {"wind_moment": [{"knots": 70, "table": {"file": "wind.csv"}, "mirror": True}]}
TANK = INCLINED | {
    "compartment[PORT]": {"name": "PORT", "kind": "ballast", "table": {"file": "tank.csv"}},
    "compartment[PORT].sounding_at": [44, 7.5, 0],
    "condition.tanks[PORT]": {"sounding": 2},
    "tables": {"trim_positive": "bow", "heel_positive": "port", "corrections": "volume", "trim_length": 90},
}
DRAWN_TANK = TANK | {"compartment[PORT].box": box((30, 60), (6, 9))}
SIGNS = {
    "x_positive": "aft",
    "x_origin": 1,
    "y_positive": "starboard",
    "trim_positive": "stern",
    "heel_positive": "starboard",
    "trim_length": 60,
    "level_unit": "ft",
    "corrections": "level",
}


def conventions(path, given, only):
    return (Trial(f"{path}.{key}", to, given, only=only) for key, to in SIGNS.items())


def _tables():
    for name in IN_A_BOOKLET:
        yield Trial(f"booklet.{name}.file", f"{name}-other.csv", BOOKLET)
        yield from reading(f"booklet.{name}", name, BOOKLET, BARGE)
        yield from conventions(f"booklet.{name}", BOOKLET, BARGE)
    yield from each("booklet", BOOKLET, density=1.0, drafts_at=40, pole=1)
    yield Trial("booklet.pole", 1, BOOKLET | COVERED)
    yield Trial("booklet.limits_suffice", True, BOOKLET | COVERED)
    house = {"windage": [{"name": "house", "wind": "deckhouse", "box": box((20, 30), z=(9, 14))}]}
    yield Trial("windage[house].box.z", [9, 18], BOOKLET | house, only=BARGE)
    yield Trial("opening[vent].at", [45, -9, 4], BOOKLET, only=BARGE)

    yield from each("wind_moment[0]", WIND, knots=60)
    yield Trial("wind_moment[0].mode", lambda s: "transit" if s.mode == "operating" else "operating", WIND)
    yield Trial("wind_moment[0].mirror", True, WIND | {"wind_moment[0].mirror": False}, finding("all round"))
    yield Trial("wind_moment[0].table.file", "wind-other.csv", WIND)
    yield from reading("wind_moment[0].table", "wind", WIND, AFLOAT)
    yield from conventions("wind_moment[0].table", WIND, AFLOAT)
    yield Trial("windage[house].box.z", [9, 18], WIND, only=AFLOAT)
    yield Trial("hull[hull].wind", "isolated", WIND, only=AFLOAT)
    yield Trial("compartment[TANK].wind", "isolated", WIND | ON_DECK, only=AFLOAT)

    table = "compartment[PORT].table"
    yield Trial(f"{table}.file", "tank-other.csv", DRAWN_TANK)
    yield from reading(table, "tank", TANK, BARGE, "sounding")
    yield from conventions(table, TANK, BARGE)
    ullages = DRAWN_TANK | {f"{table}.file": "ullages.csv"}
    yield Trial(f"{table}.ullage_from", 9.5, ullages, only=BARGE)
    within = TANK | {"compartment[PORT].within.box": box((30, 60))}
    yield Trial("compartment[PORT].within.box.x", [30, 40], within, only=BARGE)

    yield from conventions("tables", TANK, BARGE)
    yield Trial("tables.units", {"length": "ft", "volume": "m3"}, TANK, only=BARGE)
    commas = TANK | {f"{table}.file": "tank-commas.csv", "tables.decimal": "."}
    yield Trial("tables.decimal", ",", commas, finding("commas.csv"), BARGE)
    yield from conventions("tables", BOOKLET, BARGE)
    yield Trial("tables.x_origin", 1, only=BARGE)


TABLES = list(_tables())

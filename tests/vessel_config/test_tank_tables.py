"""A yard's sounding and ullage tables, however they were saved."""

import io
import math
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import keelwatch
from stability.afloat import Afloat
from stability.hydrostatics import level_at_volume, volume_at_level
from stability.waterplane import Waterplane
from tests.support import BOX_FILE, ROOT, criterion
from tests.vessel_config.yard import FOOT, condition_with, csv, refusal, vessel_with

T = BOX_FILE["compartment"][0]  # 20 × 10 × 5 m
ROWS = [(0, 0), (1.25, 245.5), (2.5, 490.5), (5, 980.5)]
CLEAN = csv("Sounding,Volume", ROWS)
FULL = csv(
    "Sounding,Volume,LCG,TCG,VCG,IT,IL", [(h, 200 * h, 0, 0, h / 2, 5000 / 3, 20000 / 3) for h in range(6)]
)


def entry(solid=True, more=(), **source):
    return (
        {key: T[key] for key in T if solid or key != "box"} | {"table": {"file": "t", **source}} | dict(more)
    )


def tank_with(folder, content, *args, **keys):
    return vessel_with(folder, {"t": content}, compartment=[entry(*args, **keys)], tables={"trim_length": 60})


def sounded(vessel, level, heel=0.0, trim=0.0, name="T"):
    sea = Waterplane.at(heel, trim, (0, 0, 4))
    return volume_at_level(vessel, name, vessel.compartments[name].sounding_at, level, sea)


def workbook(*sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


SAVED = {
    "clean": CLEAN,
    "mark and line ends": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted commas": '"Sounding","Volume"\n' + "".join(f'"{h}","{v}"\n'.replace(".", ",") for h, v in ROWS),
    "code page": f"Réservoir n° 1\n{CLEAN}".replace("Volume", "Volume (m³)").encode("cp1252"),
    "title and blanks": "TANK T, FRAMES 10-30\n\n,\n"
    + CLEAN.upper().replace("\n", "\n\n")
    + "Printed today\n",
    "units in the heading": csv("Sounding [cm],Volume (l)", [(100 * h, 1000 * v) for h, v in ROWS]),
    "units in a row": csv("Sounding,Volume\nmm,bbl", [(1000 * h, v / 0.158987295) for h, v in ROWS]),
    "feet and inches": "Sounding,Volume\n0' 0\",0\n4' 1-7/32\",245.5\n8ft 2.425in,490.5\n16'-4.85\",980.5\n",
    "a row of units, one unknown": csv(
        "Sounding,Volume,Weight\nM,BBLS,TONS", [(h, v / 0.158987295, v) for h, v in ROWS]
    ),
    "units under a rule": csv("Sounding,Volume\n\n----,----\n(m),(l)", [(h, 1000 * v) for h, v in ROWS]),
    "the unit in the title": csv(
        "Capacities in barrels\nSounding,Volume", [(h, v / 0.158987295) for h, v in ROWS]
    ),
    "the unit in a note": csv("Sounding,Volume", [(h, 1000 * v) for h, v in ROWS]) + "Volumes in litres\n",
    "the unit as heading": csv("Sounding,Gallons", [(h, v / 0.003785412) for h, v in ROWS]),
    "per cent first": csv("Sounding,Capacity (%),Capacity (m3)", [(h, v / 9.805, v) for h, v in ROWS]),
    "inches in a column": csv(
        "Sounding,,Volume\nft,in,m3", [(h // FOOT, h % FOOT / 0.0254, v) for h, v in ROWS]
    ),
    "feet, and again in inches": csv(
        "Sounding (ft),Sounding (in),Volume", [(h / FOOT, h / 0.0254, v) for h, v in ROWS]
    ),
    "feet, inches and eighths": "Sounding (ft-in),Volume\n0-0,0\n4-1-2,245.66\n8-2-3,490.25\n16-5,980.5\n",
    "units twice": csv("Sounding (m),Volume\nm,m3", ROWS),
    "lined up": CLEAN.replace(",", "      "),
    "ullages": csv("Ullage,Volume", [(5 - h, v) for h, v in ROWS]),
    "downward": csv("Volume,Sounding", [row[::-1] for row in ROWS[::-1]]),
    "a second page": CLEAN.replace("2.5,", "Sounding,Volume\n2.5,"),
    "workbook": workbook(("Notes", [["none"]]), ("T", [["Tank T"], [], ["Sounding", "Volume"], *ROWS])),
    "text in a workbook": workbook(("T", [["Sounding", "Volume"], ROWS[0], ["1.250", 245.5], *ROWS[2:]])),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, way):
    vessel = tank_with(tmp_path, SAVED[way])
    assert vessel.compartments["T"].capacity == approx(980.5)
    assert [sounded(vessel, level) for level in (1.25, 2)] == approx([245.5, 392.5], rel=2e-4)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('Sounding,Volume\n0,0\n5,"1,234"\n', 'row 3, column "Volume": "1,234" could be read two ways'),
        (CLEAN.replace("490.5", "49O.5"), 'row 4, column "Volume": "49O.5" is not a number'),
        (CLEAN.replace("490.5", "49.05"), "row 4: the volume falls as the level rises"),
        (CLEAN.replace("2.5,", "1.25,"), "row 4: a sounding of 1.25 m is out of order"),
        (CLEAN.replace("490.5", ""), "row 4"),
        (CLEAN.replace("2.5,", "#DIV/0!,"), 'row 4, column "Sounding": "#DIV/0!" is not a number'),
        (CLEAN.replace("490.5", "490,5"), "row 4: it has more cells than there are headings"),
        (CLEAN.replace("Volume", "Volume (t)"), '"t" is no unit for the column'),
        ("Sounding,Volume\n0,0\n500,980\n", "its levels run to 500 m. State their unit"),
        ("Sounding,Volume,Trim 1 m\n0,0,0\n5,980,970\n", "a positive trim could be by either end"),
        ("Sounding,Volume,Heel 1\n0,0,0\n5,980,970\n", "a positive heel could be to either side"),
        ("Sounding,Volume,Heel 1° port\n0,0,2\n5,980,-2\n", "it could correct the volume or the sounding"),
        ("Soundings in cm\nSounding,Volume\n0,0\n150,980\n", "speaks of cm, and a heading gives no unit"),
        ("Sounding,Volume\nm,imp gal\n0,0\n5,980\n", '"imp gal" is no unit for the column'),
        ("Sounding (ft-in),Volume\n0,0\n5.06,980\n", "could be feet and inches, or decimal feet"),
        ("Sounding,,Volume\nft,in,m3\n0,0,0\n5,14,980\n", "row 4: its inches are not 0 to 12"),
        (CLEAN + "#REF!,#REF!\n", 'row 6, column "Volume": "#REF!" is not a number'),
        ("Sounding,Volume,Heel 1/2° port\n0,0,0\n5,980,970\n", "its heel must be one figure"),
        ("Sounding,Volume,Trim 500 aft\n0,0,0\n5,980,970\n", "State the unit of its trim"),
        ("Sounding,Volume,Trim -1 m (+ by stern)\n0,0,0\n5,980,970\n", "could be by either end"),
        (",,Trim by stern\nSounding,Volume,-1,1\n0,0,0,0\n5,980,970,960\n", "could be by either end"),
        ("Ullage,Volume\n0,980\n4,200\n", "its ullages stop short of an empty tank"),
        ("Tiefe,Inhalt\n0,0\n5,980\n", "name them in `columns`"),
        (workbook(*((name, [["Sounding", "Volume"], *ROWS]) for name in "AB")), "say which with `sheet`"),
        ("Sounding,Volume\n" + "1,1\n" * 20_001, "more than 20,000 rows"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "workbook",  # its bytes hold the time
)
def test_what_is_ambiguous_is_refused_with_the_row_and_the_cause(tmp_path, content, words):
    assert words in refusal(tmp_path, {"t": content}, compartment=[entry()], tables={"trim_length": 60})


@pytest.mark.parametrize(
    ("headings", "trims"),
    [
        ('Sounding,Volume,Trim 6" aft,Trim 1\'-6" fwd', (-0.1524, 0.4572)),
        ("Sounding,Volume,Trim 500 mm aft,Trim 18 in by head", (-0.5, 0.4572)),
        (",,Trim by stern,Trim by head\nSounding,Volume,1,0.5", (-1, 0.5)),
    ],
)
def test_a_trim_is_taken_in_the_unit_and_the_way_that_its_heading_gives(tmp_path, headings, trims):
    vessel = tank_with(tmp_path, f"{headings}\n0,0,0,0\n5,980,970,960\n", trim_positive="stern")
    volumes = [vessel.compartments["T"].table.volume(5, trim=math.degrees(math.atan(t / 60))) for t in trims]
    assert volumes == approx([970, 960])
    assert vessel.compartments["T"].table.by_trim.angles[[0, 2]] == approx(
        [math.degrees(math.atan(t / 60)) for t in trims]
    )


@pytest.mark.parametrize("x_positive", ["forward", "aft"])
def test_a_letter_gives_a_centre_its_side_whatever_the_tables_signs(tmp_path, x_positive):
    content = "Sounding,Volume,LCG,TCG,VCG (m ABL),IT\n0,0,12a,3.5 S,0,9\n5,100,12a,3.5 S,2.5,9\n"
    vessel = tank_with(tmp_path, content, solid=False, x_positive=x_positive)
    assert vessel.compartments["T"].table.centre(100) == approx([-12, -3.5, 2.5])


def test_a_free_surface_moment_needs_its_unit_unless_the_solid_gives_it(tmp_path):
    bare = FULL.replace("IT,IL", "FSMT,FSML")
    assert "an inertia or a moment" in refusal(tmp_path, {"t": bare}, compartment=[entry(solid=False)])
    assert tank_with(tmp_path, bare).compartments["T"].capacity == approx(1000)
    moments = tank_with(tmp_path, FULL.replace("IT,IL", "FSMT (t·m),FSML (t·m)"), solid=False)
    assert moments.compartments["T"].table.inertias[1] == approx([5000 / 3 / 1.025, 20000 / 3 / 1.025])


# The pipe is 5 m aft and 4 m to port of the middle, so the surface there is not at its mean height.
PIPE = {"sounding_at": [-5, 4, 0]}
BY_TRIM, BY_HEEL = -5 / 60, -4 * math.tan(math.radians(2))  # to the level, 1 m by the stern and 2° to port
LEVELS = [0, 0.5, 1, 2, 3, 4, 4.5, 5]


def inner(value, h):
    return value if 0 < h < 5 else 0


CORRECTED = {
    "volumes": csv(
        "Sounding,Even keel,Trim 1 m aft,Heel 2° port",
        [(h, 196 * h, 196 * (h + inner(BY_TRIM, h)), 196 * (h + inner(BY_HEEL, h))) for h in LEVELS],
    ),
    "added volumes": csv(
        "Sounding,Volume,Trim 1 m by stern (m3),Heel 2° P (m3)",
        [(h, 196 * h, 196 * inner(BY_TRIM, h), 196 * inner(BY_HEEL, h)) for h in LEVELS],
    ),
    "added levels": csv(
        "Sounding,Volume,Trim 1 m aft (cm),List 2° port (cm)",
        [(h, 196 * h, 100 * inner(BY_TRIM, h), 100 * inner(BY_HEEL, h)) for h in LEVELS],
    ),
}


@pytest.mark.parametrize("way", CORRECTED)
@pytest.mark.parametrize("share", [0.5, 1, 2, -1])
def test_trim_and_heel_corrections_apply_and_the_solid_carries_them_further(tmp_path, way, share):
    vessel = tank_with(tmp_path, CORRECTED[way], more=PIPE | {"mirror": "TWIN"})
    trim, heel = -share * math.degrees(math.atan(1 / 60)), -2 * share
    assert sounded(vessel, 2.5, trim=trim) == approx(196 * (2.5 + share * BY_TRIM), abs=0.1)
    assert sounded(vessel, 2.5, heel) == approx(196 * (2.5 + share * BY_HEEL), abs=0.1)
    assert sounded(vessel, 2.5, -heel, name="TWIN") == approx(sounded(vessel, 2.5, heel))


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    return tank_with(tmp_path_factory.mktemp("tank"), CORRECTED["volumes"], more=PIPE)


@given(st.floats(0.7, 4.3), st.floats(-4, 4), st.floats(-1.5, 1.5))
def test_the_level_of_a_sounded_volume_is_that_sounding(calibrated, level, heel, trim):
    sea, volume = Waterplane.at(heel, trim, (0, 0, 4)), sounded(calibrated, level, heel, trim)
    assert level_at_volume(calibrated, "T", (-5, 4, 0), volume, sea) == approx(level, abs=1e-5)


def test_the_table_decides_the_volume_and_the_solid_how_it_shifts(tmp_path):
    vessel = tank_with(tmp_path, csv("Sounding,Volume", [(0, 0), (5, 900)]))
    afloat = Afloat(vessel, condition_with(tmp_path, vessel, tanks={"T": {"sounding": 2}}))
    mass = 9840 + 360 * 1.025
    draft, kg = mass / 2460, (9840 * 15 + 369 * 1) / mass
    assert afloat.displacement == approx(mass)
    assert afloat.gm.transverse == approx(draft / 2 + 400 / 3 / draft - kg - 0.9 * 1.025 * 5000 / 3 / mass)


@pytest.mark.parametrize(("type", "inertia"), [("deck-barge", 5000 / 3), ("self-elevating", 20000 / 3)])
def test_a_tank_with_no_solid_uses_its_centres_and_free_surface(tmp_path, type, inertia):
    """A rig has no one weak axis, so the greater of the two moments counts."""
    vessel = vessel_with(tmp_path, {"t": FULL}, compartment=[entry(solid=False)], type=type)
    for volume, surface in ((400, inertia), (1000, 0)):
        afloat = Afloat(vessel, condition_with(tmp_path, vessel, tanks={"T": {"volume": volume}}))
        mass = 9840 + volume * 1.025
        draft, kg = mass / 2460, (9840 * 15 + 1.025 * volume**2 / 400) / mass
        assert afloat.cog[2] == approx(kg)
        assert afloat.gm.transverse == approx(draft / 2 + 400 / 3 / draft - kg - 1.025 * surface / mass)


def test_a_tank_with_no_solid_needs_centres_and_leaves_generated_damage_unknown(tmp_path):
    assert "needs the columns LCG, TCG and VCG" in refusal(
        tmp_path, {"t": CLEAN}, compartment=[entry(solid=False)]
    )
    keys = {"compartment": [entry(solid=False), BOX_FILE["compartment"][1]], "opening": BOX_FILE["opening"]}
    for damage, passed in ((None, None), ([{"name": "d", "flood": ["T"]}], None), (BOX_FILE["damage"], True)):
        vessel = vessel_with(tmp_path, {"t": FULL}, damage=damage, **keys)
        found = criterion(keelwatch.evaluate(vessel, condition_with(tmp_path, vessel)), "46cfr174.065")
        assert found.passed is passed, found.note


def test_a_vessel_and_condition_in_feet_and_kips_float_as_in_metres(tmp_path):
    def feet(solid):
        return solid | {"box": {axis: [each / FOOT for each in span] for axis, span in solid["box"].items()}}

    lightship = {"mass": 9840 / 1.016046909, "at": [0, 0, 15 / FOOT]}
    vessel = vessel_with(
        tmp_path, units="US", hull=[feet(BOX_FILE["hull"][0])], compartment=[feet(T)], lightship=lightship
    )
    load = {"name": "pipe", "mass": 205 / 0.45359237, "at": [0, 0, 10 / FOOT]}
    units = {"length": "ft", "mass": "kip"}
    afloat = Afloat(
        vessel,
        condition_with(tmp_path, vessel, units=units, load=[load], tanks={"T": {"sounding": 2 / FOOT}}),
    )
    assert (afloat.displacement, afloat.mean_draft) == approx((9840 + 205 + 410, 4.25))
    assert afloat.cog[2] == approx((9840 * 15 + 2050 + 410) / 10455)


def container_ships(reference, file):
    source = {"level_unit": "cm", "trim_positive": "bow", "trim_length": 280, "corrections": "volume"}
    return entry(solid=False, file=str(reference / f"soundings/trim-heel/{file}.json"), **source)


@pytest.mark.parametrize(
    ("file", "full", "known"),
    [("no1-bwb", 731.15, (89.59, 87.32, 89.06)), ("no2-swb-port", 1241.31, (85.38, 80.29, 78.71))],
)
def test_real_tables_with_corrections_give_their_known_volumes(tmp_path, reference, file, full, known):
    vessel = vessel_with(tmp_path, compartment=[container_ships(reference, file)])
    stern = -math.degrees(math.atan(1 / 280))
    assert vessel.compartments["T"].capacity == approx(full)
    assert [sounded(vessel, 1), sounded(vessel, 1, trim=stern), sounded(vessel, 1, -1)] == approx(known)


def test_a_real_table_whose_cells_ran_together_is_refused_at_them(tmp_path, reference):
    why = refusal(tmp_path, compartment=[container_ships(reference, "no3-bwb-stbd")])
    assert re.search(r'row 71, column "L.C.G": "[\d.]+-[\d.]+" is not a number', why)  # at 345 cm
    assert (why.count("is not a number"), "30 more rows" in why) == (5, True)


def test_all_of_sofias_tables_load_but_the_two_that_are_faulty(tmp_path, reference):
    file = reference / "soundings/sofia/tank-tables.xlsx"
    tanks = {
        name: {"name": name, "kind": "slop", "table": {"file": str(file), "sheet": name}}
        for name in openpyxl.load_workbook(file, read_only=True).sheetnames
    }
    faulty = [tanks.pop(name) for name in ("Трюм 2", "Борт. танк №6 ЛБ (305)")]
    why = refusal(tmp_path, compartment=faulty)
    assert ('row 100, column "V": "6769.24^"' in why, "row 8: the volume falls" in why) == (True, True)
    vessel = vessel_with(tmp_path, compartment=list(tanks.values()))
    held = {name[-4:-1]: space.capacity for name, space in vessel.compartments.items()}
    assert [held[code] for code in ("205", "213", "702")] == approx([221.692, 125.218, 7.807])
    assert sounded(vessel, 0.1, name="Трюм 1") == approx(56.188)


def test_the_manuals_example_table_reads_as_it_says(tmp_path):
    example = (ROOT / "docs/tables.md").read_text().split("```\nSounding")[1].split("```")[0]
    table = tank_with(tmp_path, f"Sounding{example}").compartments["T"].table
    assert table.volume(0.5, heel=-2) == approx(75.8)
    assert table.volume(0.5, trim=math.degrees(math.atan(1 / 60))) == approx(71.5)

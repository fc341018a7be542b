"""The two commands, and the [subdivision] table, as an engineer meets them."""

import pytest
from pypdf import PdfReader

import keelwatch
from tests.stability.subdivision import by_columns
from tests.support import BOX_FILE, run, run_json, write

PASSENGER, CARGO = keelwatch.EXAMPLES / "passenger", keelwatch.EXAMPLES / "dry-cargo"
CARGO_BOX = BOX_FILE | {
    "type": "dry-cargo",
    "lightship": {"mass": 7380, "at": [45, 0, 5]},
    "hull": [{"name": "hull", "box": {"x": [0, 90], "y": [-8, 8], "z": [0, 9.5]}}],
    "compartment": [
        {"name": f"[b]{name}{zone}", "kind": kind, "box": {"x": x, "y": y, "z": z}}
        for zone in range(4)
        for name, (x, y, z, kind) in by_columns.spaces_in(zone).items()
    ],
    "opening": [{"name": f"vent {y}", "at": [40, y, 10.5], "closure": "none"} for y in (-6, 6)],
    "main_bulkheads": list(by_columns.LIMITS[1:-1]),
    "damage": [],
    "mark": [],
    "subdivision": {"draft": 6, "light_draft": 3.5, "gm": [1.6, 1.0, 1.2]},
}


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@pytest.fixture
def box(tmp_path):
    return write(tmp_path / "vessel.toml", BOX_FILE)


def test_floodable_length_lists_each_centre_in_the_order_given(box):
    found = run_json("floodable-length", box, "--draft", 4, "--permeability", 0.85, "--at", "10,0,-10")
    assert found["x"] == [10, 0, -10]
    assert found["length"][1] == pytest.approx(60 * (1 - 4 / 7.924) / 0.85, abs=1e-3)
    assert found["length"][0] == pytest.approx(found["length"][2], abs=1e-3)


def test_the_printed_length_is_never_rounded_up(box, tmp_path):
    printed = run("floodable-length", box, "--draft", 4, "--pdf", tmp_path / "curve.pdf")
    assert printed.exit_code == 0
    for text in (printed.stdout, text_of(tmp_path / "curve.pdf")):
        assert "34.95" in text  # of 34.956


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["floodable-length"], "no subdivision.draft"),
        (["floodable-length", "--draft", 4, "--at", "1,b"], "--at"),
        (["floodable-length", "--draft", 4, "--permeability", "nan"], "permeability"),
        (["floodable-length", "--draft", 9], "draft"),
        (["subdivision"], "this one is self-elevating"),
    ],
)
def test_bad_input_is_refused(box, arguments, cause):
    result = run(arguments[0], box, *arguments[1:])
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_the_passenger_example_passes_with_its_diagram_on_screen_and_on_paper(tmp_path):
    result = run("subdivision", PASSENGER, "--pdf", tmp_path / "report.pdf")
    assert result.exit_code == 0
    assert sum("\u2800" < character <= "\u28ff" for character in result.stdout) > 300
    for text in (result.stdout, text_of(tmp_path / "report.pdf")):
        assert all(
            words in text for words in ("Subdivision diagram", "Permissible", "46cfr171.065(j)(2)", "PASS")
        )


def test_too_deep_a_subdivision_draft_fails_and_marks_the_compartments(tmp_path):
    (tmp_path / "hull.csv").write_bytes((PASSENGER / "hull.csv").read_bytes())
    text = (PASSENGER / "vessel.toml").read_text().replace("draft = 4.8", "draft = 6.6")
    (tmp_path / "vessel.toml").write_text(text)
    result = run("subdivision", tmp_path)
    assert (result.exit_code, "SHORT" in result.stdout) == (1, True)


@pytest.mark.parametrize(("service", "type"), [("ocean", "I"), ("great-lakes-winter", "II")])
def test_a_great_lakes_winter_is_not_ocean_service(tmp_path, service, type):
    (tmp_path / "hull.csv").write_bytes((PASSENGER / "hull.csv").read_bytes())
    text = (PASSENGER / "vessel.toml").read_text().replace('"ocean"', f'"{service}"')
    (tmp_path / "vessel.toml").write_text(text)
    assert run_json("subdivision", tmp_path)["spacing"]["type"] == type


def test_a_cargo_ship_reports_each_case_and_its_curve(tmp_path):
    vessel = write(tmp_path / "vessel.toml", CARGO_BOX)
    found = run_json("subdivision", vessel)
    [curve] = found["index"]["curves"]
    contributions = [case["contribution"] for partial in curve["partials"] for case in partial["cases"]]
    assert sum(contributions) == pytest.approx(curve["attained"])
    assert [curve["table"][end]["gm"] for end in (0, -1)] == [1.6, 1.2]
    printed = run("subdivision", vessel, "--cases", "--pdf", tmp_path / "report.pdf").stdout
    for text in (printed, text_of(tmp_path / "report.pdf")):
        assert all(words in text for words in ("Cases at the light draft", "Greatest KG", "[b]hold1"))


def test_both_examples_pass_in_each_of_their_conditions():
    for folder, names in ((PASSENGER, ["departure"]), (CARGO, ["loaded", "ballast"])):
        vessel = keelwatch.load_vessel(folder)
        for name in names:
            found = keelwatch.evaluate(vessel, keelwatch.load_condition(folder / f"{name}.toml", vessel))
            assert found.verdict == "pass"
            assert {"46cfr171.017", "46cfr174.360"} & {criterion.id for criterion in found.criteria}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"draft": 6, "light_draft": 7}, "light_draft must be less than draft"),
        ({"draft": 12}, "subdivision.draft: 12 m is not between"),
        ({"passengers": 12}, "does not apply to a dry-cargo vessel"),
        ({"ligth_draft": 3}, "light_draft"),
        ({"gm": [1, 1]}, "gm"),
        ({"trims": [20]}, "more than a tenth"),
        ({"margin_line": [[50, 8], [10, 8]]}, "from aft to forward"),
        ({"margin_line": 8, "bulkhead_deck": 9}, "not both"),
    ],
)
def test_a_mistake_in_the_subdivision_table_is_named(tmp_path, given, cause):
    result = run("subdivision", write(tmp_path / "vessel.toml", CARGO_BOX, subdivision=given))
    assert (result.exit_code, cause in result.stderr) == (2, True), result.stderr

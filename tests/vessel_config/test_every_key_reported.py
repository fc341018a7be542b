"""How `validate` and `check` tell of keys that are not used."""

import pytest

import keelwatch
from tests.support import run, run_json, write
from tests.vessel_config.every_key.results import validated_folder
from tests.vessel_config.every_key.vessels import LEGS, TOWING, Setting, changed, files_for, opened

JACK_UP, STANDING, TUG = Setting("self-elevating"), Setting("self-elevating", "elevated"), Setting("tug")
WIND_ON_LEGS = {
    f"windage[{leg['name']}]": {
        "name": leg["name"],
        "wind": "cylinder",
        "on": leg["name"],
        "cylinder": {"from": [*leg["at"][:2], 0], "to": [*leg["at"][:2], 45], "diameter": 2},
    }
    for leg in LEGS["leg"]
}


def warnings_on(folder, setting, changes):
    found = validated_folder(folder, changed(files_for(setting), changes))
    assert found.errors == []
    return [line.removeprefix(f"{folder}/") for line in found.warnings]


def test_validate_names_the_file_the_key_and_the_reason(tmp_path):
    assert warnings_on(tmp_path, JACK_UP, {}) == []
    changes = {"towing": TOWING, "hull[hull].role": "column", "condition.load[crate].pipes": 9}
    assert warnings_on(tmp_path, JACK_UP, changes) == [
        "vessel.toml, towing: it is not used: 173.095 is not among this vessel's rules.",
        'vessel.toml, hull "hull", role: it is not used: '
        "no rule for this vessel treats such a part differently.",
        'condition.toml, load "crate", pipes: it is not used: water in pipes is allowed for only on a ship. '
        "Add it to the mass.",
    ]
    printed = run("validate", tmp_path)
    assert (printed.exit_code, printed.stdout.count("it is not used")) == (0, 3)


def test_a_key_counts_as_given_though_it_has_its_default_value(tmp_path):
    [warning] = warnings_on(tmp_path, JACK_UP, {"ship.sharp_bilge": False})
    assert warning.startswith("vessel.toml, ship.sharp_bilge: it is not used")


def test_many_entries_with_the_same_unused_key_get_one_warning(tmp_path):
    vents = [{"name": f"V{x}", "at": [x, -8, 10], "closure": "none", "kind": "hatch"} for x in range(40)]
    [warning] = warnings_on(tmp_path, JACK_UP, {"opening": vents})
    assert warning.startswith('vessel.toml, opening "V0" and 39 more, kind: it is not used')


def test_keys_that_only_some_modes_use_are_listed_and_are_no_fault(tmp_path):
    assert warnings_on(tmp_path, STANDING, WIND_ON_LEGS | {"leg[0].drag": 1.2}) == []
    lines = ["afloat: leg.diameter, leg.drag", "when elevated: rules, main_bulkheads, opening, mark"]
    assert run_json("validate", tmp_path)["not_used"] == lines
    assert run("validate", tmp_path).stdout.splitlines() == [
        *(f"Not used {line}." for line in lines),
        "Box: no errors, no warnings.",
    ]


def test_a_key_is_not_called_unused_for_want_of_one_that_is_faulty(tmp_path):
    changes = {"manual.max_list": "steep", "warning_band": {"manual-list": 1}}
    found = validated_folder(tmp_path, changed(files_for(TUG), changes))
    assert (len(found.errors), found.warnings) == (1, [])


@pytest.mark.parametrize("command", ["check", "curve", "damage"])
def test_a_command_gives_notice_of_unused_keys_in_a_condition_from_anywhere(tmp_path, command):
    (folder := tmp_path / "vessel").mkdir()
    warnings_on(folder, JACK_UP, {})
    piped = changed(files_for(JACK_UP), {"condition.load[crate].pipes": 9})["condition"]
    plain = run(command, folder, folder / "condition.toml", "--json")
    told = run(command, folder, path := write(tmp_path / "piped.toml", piped), "--json")
    assert "Notice" not in plain.stderr
    assert f'Notice: {path}, load "crate", pipes: it is not used' in told.stderr
    assert (told.exit_code, told.stdout) == (plain.exit_code, plain.stdout)


def test_approved_results_are_used_only_in_the_approved_folder(tmp_path):
    wrong = {"condition.approved": {"displacement": 1}}
    [warning] = warnings_on(tmp_path, JACK_UP, wrong)
    assert warning.startswith("condition.toml, approved: it is not used")
    assert run_json("selftest", tmp_path)["verdict"] != "fail"
    (tmp_path / "approved").mkdir()
    moved = (tmp_path / "condition.toml").rename(tmp_path / "approved/condition.toml")
    assert run_json("selftest", tmp_path)["verdict"] == "fail"
    assert "Notice" not in run("check", tmp_path, moved).stderr


def excusing(case, rule="46cfr174"):
    return {"manual.excused": [{"case": case, "approval": "a letter", "rule": rule}]}


@pytest.mark.parametrize("rule", ["46cfr174", "imo-modu"])
def test_an_excuse_for_a_case_that_is_never_generated_gets_the_nearest_name(tmp_path, rule):
    setting = JACK_UP._replace(rules=rule)
    model = opened(tmp_path, files_for(setting))
    name = keelwatch.damage(model.vessel, model.condition)[0].name
    both = {"rules": ["46cfr174", "imo-modu"]}
    assert warnings_on(tmp_path, setting, both | excusing(name, rule)) == []
    assert warnings_on(tmp_path, setting, both | excusing(f"{name}s", rule)) == [
        f'vessel.toml, manual.excused "{name}s": {rule} generates no such case in any condition here, '
        f'so it excuses nothing. Did you mean "{name}"?'
    ]


def test_an_excuse_is_sound_if_any_one_condition_has_its_case(tmp_path):
    door = {"door": [{"name": "door", "between": ["PORT", "ENGINES"]}]}
    changes = door | excusing("x 12 to 30: ENGINES + PORT")
    assert len(warnings_on(tmp_path, JACK_UP, changes)) == 1
    write(tmp_path / "door open.toml", files_for(JACK_UP)["condition"], open=["door"])
    assert warnings_on(tmp_path, JACK_UP, changes) == []


def test_an_excuse_from_a_rule_that_is_not_selected_is_a_warning(tmp_path):
    [warning] = warnings_on(tmp_path, JACK_UP, excusing("side: PORT", "imo-modu"))
    assert warning.endswith("it is for imo-modu, which is not among this vessel's rules.")

"""No accepted key is ignored: changing it changes a result, or `validate` says that it is not used there.

Each key is tried on a seeded choice of vessels. With KEELWATCH_EVERY_KEY=1 it is tried on every type,
in every mode and under each rule set, which takes minutes.
"""

import os
import random
from collections import Counter, defaultdict
from fnmatch import fnmatchcase
from functools import cache
from typing import get_args

import pytest

from stability.condition import Mode
from stability.rules import rules_for
from stability.sweep import one_core
from stability.vessel import VesselType
from tests.vessel_config.every_key import trials, yard_trials
from tests.vessel_config.every_key.judging import Outcome, foreseen, held_to_account
from tests.vessel_config.every_key.results import assessment
from tests.vessel_config.every_key.vessels import (
    LEGS,
    ON_THE_BOTTOM,
    SETTINGS,
    TOWING,
    changed,
    files_for,
    opened,
)
from vessel_config.condition_file import ConditionFile
from vessel_config.plausibility.unused import unused_in
from vessel_config.plausibility.unused_at_times import SOMETIMES
from vessel_config.plausibility.unused_keys import IN_A_CONDITION_FILE, IN_A_VESSEL_FILE, always
from vessel_config.schema import Table
from vessel_config.vessel_schema import VesselFile

EVERYWHERE = bool(os.environ.get("KEELWATCH_EVERY_KEY"))
TRIALS = [*trials.TRIALS, *yard_trials.TABLES, *yard_trials.DRAWING]
AT_TIMES = [row for each in SOMETIMES for row in each.rows]
ROWS = [*IN_A_VESSEL_FILE, *IN_A_CONDITION_FILE, *AT_TIMES]
TRIED_APART = {"condition.approved"}  # its use depends on the file's folder: see test_every_key_reported.py


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    yard_trials.write_yard_files(made := tmp_path_factory.mktemp("yard"))
    with one_core():
        yield made


def keys_of(model, prefix=""):
    for name, field in model.model_fields.items():
        key, inner = prefix + (field.alias or name), list(tables_in(field.annotation))
        if not inner:
            yield key
        for table in inner:
            yield from keys_of(table, f"{key}.")


def tables_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
    for argument in get_args(annotation):
        yield from tables_in(argument)


KEYS = {*keys_of(VesselFile), *keys_of(ConditionFile, "condition.")}


def test_every_key_of_the_schemas_has_a_trial():
    assert {trial.key for trial in TRIALS} | TRIED_APART == KEYS


def patterns_of(row):
    return [each.removesuffix(".NAME") for each in row.keys.split()]


def test_every_row_of_the_table_names_keys_that_exist():
    keys = {key.removeprefix("condition.") for key in KEYS}
    named = [each for row in ROWS for each in patterns_of(row)]
    assert [each for each in named if not any(_names(each, key) for key in keys)] == []


def settings_for(trial):
    return [trial.only] if trial.only else SETTINGS


@cache
def mentions_of(key):
    """Return each row that names the key, with the pattern by which it does."""
    of_a_condition, key = key.startswith("condition."), key.removeprefix("condition.")
    rows = [row for row in ROWS if (row in IN_A_CONDITION_FILE) == of_a_condition]
    return {row: pattern for row in rows for pattern in patterns_of(row) if _names(pattern, key)}


def _names(pattern, key):
    """A table's name stands for all its keys."""
    return fnmatchcase(key, pattern) or fnmatchcase(key, f"{pattern}.*")


def sample(folder):
    """Yield each key once where it is used, and each key or table that a row names once where it is not."""
    by_key, orders, seen = defaultdict(list), {}, set()
    for trial in TRIALS:
        by_key[trial.key].append(trial)
    for key, its_trials in by_key.items():
        table = key.rpartition(".")[0] or key
        order = orders.setdefault(table, random.Random(table).sample(SETTINGS, len(SETTINGS)))
        wanted = {row: pattern for row, pattern in mentions_of(key).items() if (row, pattern) not in seen}
        if not any(row.when is always and row not in AT_TIMES for row in mentions_of(key)):
            wanted[None] = key  # where it is used
        pairs = [
            (trial, setting) for setting in order for trial in its_trials if setting in settings_for(trial)
        ]
        found = []
        for trial, setting in pairs:
            outcome, why = foreseen(folder, trial, setting)
            if outcome is not Outcome.REFUSED and why in wanted:
                seen.add((why, wanted.pop(why)))
                found.append((trial, setting))
                order.insert(0, order.pop(order.index(setting)))  # it is likely to suit the table's next key
            if not wanted:
                break
        yield from found or pairs[:1]


@pytest.fixture(scope="module")
def plan(folder):
    """Each trial to be made, with its setting."""
    if EVERYWHERE:
        return [(trial, setting) for trial in TRIALS for setting in settings_for(trial)]
    chosen, seeded = list(sample(folder)), random.Random(0)
    missed = [setting for setting in SETTINGS if all(setting != each for _, each in chosen)]
    anywhere = [trial for trial in TRIALS if not trial.only]
    return chosen + [(seeded.choice(anywhere), setting) for setting in missed]


def group_of(trial):
    return trial.key.split(".")[0]


def test_the_trials_reach_every_key_every_type_in_every_mode_and_every_row_of_the_table(folder, plan):
    assert {trial.key for trial, _ in plan} | TRIED_APART == KEYS
    modes = {(type, mode) for type in VesselType for mode in Mode if type.is_rig or mode is not Mode.ELEVATED}
    assert {(setting.type, setting.mode) for _, setting in plan} == modes
    reasons = {(trial.key, foreseen(folder, trial, setting)[1]) for trial, setting in plan}
    reached = {(why, mentions_of(key).get(why)) for key, why in reasons if why}
    assert [(each, row.why) for row in ROWS for each in patterns_of(row) if (row, each) not in reached] == []


@pytest.mark.parametrize("group", dict.fromkeys(map(group_of, TRIALS)))
def test_a_key_changes_a_result_unless_validate_says_that_it_is_not_used(folder, plan, group):
    outcomes, faults = Counter(), []
    for trial, setting in ((trial, setting) for trial, setting in plan if group_of(trial) == group):
        try:
            outcomes[str(held_to_account(folder, trial, setting))] += 1
        except AssertionError as fault:
            faults.append(f"{trial.path} ({setting}): {fault}")
    print(group, dict(outcomes))
    assert faults == []
    assert outcomes


PRELOADED = {"condition.mode": "elevated", "condition.site.preload": {"bow leg": 3000}}
FOR_MORE_CRITERIA = {
    "opening[hatch]": {"name": "hatch", "at": [45, 0, 10], "closure": "weathertight"},
    "damage": [{"name": "peak", "flood": ["PEAK"]}],
    "towing": TOWING,
    "manual": {"max_draft": 5, "max_list": 9, "max_trim": 9, "freeboard": 1, "variable_deck_load": 500},
    "manual.drafts": {"transit": 3},
    "manual.minimum_gm": [[1, 1], [8, 1]],
    "manual.allowable_kg": [[1, 8], [8, 8]],
} | trials.GIRDER


@pytest.mark.parametrize("more", [{}, FOR_MORE_CRITERIA], ids=["bare", "limited"])
@pytest.mark.parametrize("setting", [each for each in SETTINGS if each.mode == "operating"], ids=str)
def test_a_warning_band_is_called_unused_just_when_its_criterion_never_has_a_margin(folder, setting, more):
    files = changed(files_for(setting), (LEGS if setting.rig else {}) | more)
    if setting.type == "deck-barge":
        files = changed(files, {"ship.breadth": 30})  # within Table 174.020
    rules = rules_for(opened(folder, files).vessel)
    bands = {rule.id: 1 for rule in rules if not rule.id.startswith("flooded")}  # any vessel can be flooded
    model = opened(folder, files | {"warning_band": bands})
    found = unused_in(model.vessel_file, model.vessel, IN_A_VESSEL_FILE)
    unused = {given.value for given, _ in found if given.key == "warning_band.NAME"}
    criteria = list(assessment(folder, files)["criteria"])
    if setting.rig:
        standing = changed(files, ON_THE_BOTTOM | PRELOADED)
        criteria += assessment(folder, standing)["criteria"]
    assert unused == bands.keys() - {each["id"] for each in criteria if each["margin"] is not None}

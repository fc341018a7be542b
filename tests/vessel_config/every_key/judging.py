"""Makes one trial's change on one vessel, and holds what `validate` says of the key against what happens."""

import re
from enum import StrEnum

from keelwatch import InputError
from stability.credibility import untrue_entries
from tests.vessel_config.every_key.results import assessment, storm, subdivision
from tests.vessel_config.every_key.vessels import changed, files_for, opened
from vessel_config.plausibility.unused import unused_in
from vessel_config.plausibility.unused_at_times import SOMETIMES
from vessel_config.plausibility.unused_keys import IN_A_CONDITION_FILE, IN_A_VESSEL_FILE

# Validate says of these that they are shown and decide nothing, so this part of an assessment may change.
ONLY_SHOWN = {"damage": "damage", "manual.variable_load": "variable_load"}


class Outcome(StrEnum):
    USED = "changes a result"
    UNUSED = "is said to be unused, and changes nothing"
    REFUSED = "is refused by name"


def before_and_after(trial, setting):
    given, to = (each(setting) if callable(each) else each for each in (trial.given, trial.to))
    before = changed(files_for(setting), given or {})
    return before, changed(before, {trial.path: to})


def why_unused(trial, model):
    """Return the row by which `validate` calls the trial's key unused in this condition, or its own words."""
    if trial.key.startswith("condition."):
        key, file, tables = trial.key.removeprefix("condition."), model.condition_file, [IN_A_CONDITION_FILE]
        for place, cause in untrue_entries(model.vessel, model.condition):
            if place in ("site", "flooded") and key.startswith(place):  # in a mode that they are not for
                return cause
    else:
        key, file = trial.key, model.vessel_file
        tables = [IN_A_VESSEL_FILE, *(each.rows for each in SOMETIMES if each.holds(model.condition))]
    for rows in tables:
        for given, row in unused_in(file, model.vessel, rows):
            if f"{key}.".startswith(f"{given.key.removesuffix('.NAME')}.") and _same_entry(trial, given):
                return row
    return None


def _same_entry(trial, given):
    named = re.search(r"\[(\D.*?)\]", trial.path)
    return not (named and given.entry) or f'"{named[1]}"' in given.entry


def foreseen(folder, trial, setting):
    """Return what `validate` leads one to expect, and its reason. Nothing is calculated."""
    try:
        model = opened(folder, before_and_after(trial, setting)[1])
    except InputError as error:
        assert f", {trial.key.removeprefix('condition.')}: " in str(error), f"the trial is faulty: {error}"
        return Outcome.REFUSED, None
    why = why_unused(trial, model)
    return (Outcome.UNUSED, why) if why else (Outcome.USED, None)


def held_to_account(folder, trial, setting):
    """Return the outcome, once it is seen to be so."""
    outcome, _ = foreseen(folder, trial, setting)
    before, after = before_and_after(trial, setting)
    if outcome is Outcome.USED:
        mends = getattr(trial.by, "mends_an_error", False)
        results = [trial.by, assessment] if mends else [assessment, trial.by]
        assert any(result(folder, before) != result(folder, after) for result in results if result), (
            "it changes nothing, and validate does not say so"
        )
    if outcome is Outcome.UNUSED and _opens(folder, before):
        shown = {part: None for key, part in ONLY_SHOWN.items() if trial.key.startswith(key)}
        same = assessment(folder, before) | shown == assessment(folder, after) | shown
        assert same, "validate calls it unused, and it changes the assessment"
        assert subdivision(folder, before) == subdivision(folder, after), "it changes the subdivision"
        assert trial.by is not storm or storm(folder, before) == storm(folder, after)
    return outcome


def _opens(folder, files):
    """A trial of a name, say, starts from a file with an error, which has no assessment to compare."""
    try:
        opened(folder, files)
    except InputError:
        return False
    return True

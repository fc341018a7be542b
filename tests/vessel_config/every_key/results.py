"""What keelwatch gives for a pair of files. Each function takes a folder and the files."""

import json
from dataclasses import asdict
from functools import lru_cache

import keelwatch
from daemon.model.tanks import Gauged
from drivers.reading import Quality
from stability.afloat import Afloat
from stability.assessment import estimate
from stability.equilibrium import Unsolved
from stability.subdivision.limit_curve import applies, derived_index
from stability.sweep import ROUGHLY, Scope
from tests.support import write
from tests.vessel_config.every_key.vessels import opened
from vessel_config.condition_file import document_of
from vessel_config.goals import plan_document
from vessel_config.review import review


def _rounded(document):
    """So that noise in the last digits is no change."""
    return json.loads(json.dumps(document), parse_float=lambda text: round(float(text), 7))


def assessment(folder, files):
    """Afloat it is toward starboard alone. Its notes only repeat what the files say, so they are left out."""
    return _assessment(folder, json.dumps(files))


@lru_cache(maxsize=256)
def _assessment(folder, text):
    model = opened(folder, json.loads(text))
    scope = ROUGHLY if model.condition.elevated else Scope(toward=90)
    return _rounded(asdict(estimate(Afloat(model.vessel, model.condition, scope=scope))) | {"notes": None})


def advice(**goal):
    def plan(folder, files):
        model = opened(folder, files)
        found = plan_document(keelwatch.advise(model.vessel, model.condition, **goal))
        return _rounded(found | {"condition": None})

    return plan


def storm(folder, files):
    model = opened(folder, files)
    found = keelwatch.storm_readiness(model.vessel, model.condition)
    return found and _rounded(asdict(found.criterion))


def subdivision(folder, files):
    """Of a cargo ship, only her index: the intact limits that are printed beside it take long to find."""
    vessel = opened(folder, files).vessel
    judge = {"passenger": keelwatch.subdivision, "dry-cargo": _index}.get(vessel.type)
    try:
        return judge and _rounded(asdict(judge(vessel)))
    except Unsolved as why:
        return str(why)


def _index(vessel):
    return derived_index(vessel) if applies(vessel) else keelwatch.subdivision(vessel)


def doubt(folder, files):
    """What a tank could hold, a minute after its gauge has died."""
    tank = opened(folder, files).vessel.compartments["PORT"]
    return Gauged(200, (200, 200), Quality.BAD, taken=0).possible(tank, now=60)


def as_shown(folder, files):
    """The condition as the log records it and the console lists it. It counts only for a label."""
    return document_of(opened(folder, files).condition)


def together(*results):
    return lambda folder, files: [result(folder, files) for result in results]


def validated_folder(folder, files):
    write(folder / "vessel.toml", {key: files[key] for key in files if key != "condition"})
    write(folder / "condition.toml", files["condition"])
    return review(folder)


def finding(words):
    """The errors and warnings of `validate` that have these words."""

    def lines(folder, files):
        found = validated_folder(folder, files)
        return [line for line in (*found.errors, *found.warnings) if words in line and "not used" not in line]

    lines.mends_an_error = True
    return lines

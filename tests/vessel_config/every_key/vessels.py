"""One small box that can be a vessel of any type in any mode, and a way to change any key of its files."""

import json
import re
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from stability.condition import Condition, Mode
from stability.vessel import Vessel, VesselType
from vessel_config.condition_file import ConditionFile, condition_from
from vessel_config.errors import Faults
from vessel_config.schema import validated
from vessel_config.vessel_file import build_vessel
from vessel_config.vessel_schema import VesselFile


class Setting(NamedTuple):
    type: str
    mode: str = "operating"
    rules: str = "46cfr174"
    restricted: bool = False

    def __str__(self):
        return f"{'restricted ' if self.restricted else ''}{self.type}, {self.mode}, {self.rules}"

    @property
    def rig(self):
        return VesselType(self.type).is_rig

    @property
    def imo(self):
        return "imo-modu" if self.rig else "imo-is"


def _settings():
    for type in map(str, VesselType):
        usual = Setting(type)
        yield from (Setting(type, str(mode)) for mode in Mode if usual.rig or mode != "elevated")
        yield Setting(type, rules=usual.imo)
    yield Setting("liftboat", restricted=True)
    yield Setting("liftboat", "elevated", restricted=True)


SETTINGS = list(_settings())
BULKHEADS = [12, 30, 60, 84]


def box(x, y=(-9, 9), z=(0, 9)):
    return {"x": list(x), "y": list(y), "z": list(z)}


def leg(name, x, y):
    sizes = {"tip": 0, "travel": 40, "diameter": 2, "volume_per_metre": 1, "footing_volume": 10}
    return {"name": name, "mass": 20, "at": [x, y, 12], **sizes}


def files_for(setting):
    """Return the file of a 90 × 18 × 9 m box at a draft of 2.9 m, with its condition as one more key."""
    aft, engines, middle, forward, peak = pairwise([0, *BULKHEADS, 90])
    hold = "hopper" if setting.type == "hopper-dredge" else "void"
    vessel = {
        "format": 1,
        "name": "Box",
        "type": setting.type,
        "rules": [setting.rules],
        "water_density": 1.025,
        "main_bulkheads": BULKHEADS,
        "lightship": {"mass": 4200, "at": [45, 0, 4]},
        "hull": [{"name": "hull", "box": box((0, 90))}],
        "compartment": [
            {"name": "AFT", "kind": "void", "box": box(aft)},
            {"name": "ENGINES", "kind": "machinery", "box": box(engines)},
            {"name": "PORT", "kind": "ballast", "box": box(middle, (6, 9))},
            {"name": "STBD", "kind": "ballast", "box": box(middle, (-9, -6))},
            {"name": "HOLD", "kind": hold, "box": box(middle, (-6, 6))},
            {"name": "STORE", "kind": "store", "box": box(forward)},
            {"name": "PEAK", "kind": "void", "box": box(peak)},
        ],
        "opening": [{"name": "vent", "at": [45, -8, 10], "closure": "none"}],
        "windage": [{"name": "house", "wind": "deckhouse", "box": box((20, 30), (-4, 4), (9, 14))}],
        "mark": [{"name": "bow", "at": [90, 0]}],
    }
    condition = {
        "format": 1,
        "name": "Loaded",
        "mode": setting.mode,
        "tanks": {"PORT": {"percent": 30}, "STBD": {"percent": 30}},
        "load": [{"name": "crate", "mass": 50, "at": [45, 0, 11], "size": [6, 4, 4]}],
    }
    files = vessel | {"condition": condition}
    return changed(files, _of_the_type(setting) | (ON_THE_BOTTOM if setting.mode == "elevated" else {}))


LEGS = {"leg": [leg("bow leg", 85, 0), leg("port leg", 25, 7), leg("starboard leg", 25, -7)]}
SITE = {"water_depth": 20, "air_gap": 8, "sea_force": 20, "sea_lever": 15, "sway": 0.1}
ON_THE_BOTTOM = LEGS | {"condition.site": SITE}
TOWING = {"propellers": 2, "power": 1500, "diameter": 2.4, "rudder_fraction": 0.5, "height": 5}
JETTISON = {"by": "bottom-doors", "minutes": 1, "from_bridge": True, "symmetric": True, "door_area": 150}


def _of_the_type(setting):
    if setting.restricted:
        return {"service": "restricted"}
    return {
        "column-stabilized": {
            "hull": [
                {"name": "hull", "box": box((0, 60))},
                {"name": "column", "box": box((60, 90)), "role": "column"},
            ]
        },
        "tug": {"towing": TOWING},
        "osv": {"ship.offshore_workers": 10},
        "hopper-dredge": {
            "dredge": {"max_spoil_density": 2, "jettison": JETTISON},
            "manual.max_draft": 5,
            "opening[vent].at": [45, -8, 14],  # so that she passes, and gets ballast advice
            "compartment[ENGINES].permeability": 0.3,
        },
        "dry-cargo": {"subdivision": {"draft": 4, "light_draft": 2, "gm": [3, 3, 3]}},
        "passenger": {
            "subdivision": {
                "draft": 3.5,
                "passengers": 100,
                "gross_tonnage": 3000,
                "passenger_offset": 4,
                "bulkhead_deck": 9,
                "parabolic_margin_line": True,
            }
        },
    }.get(setting.type, {})


def changed(files, changes):
    """Return a copy with these paths set, such as `compartment[PORT].density`. None takes a key out.

    An entry is picked by its name or its place. One that is not there yet is added.
    """
    files = json.loads(json.dumps(files))
    for path, value in json.loads(json.dumps(changes)).items():
        *steps, last = re.findall(r"(?<=\[)[^\]]+|[^.\[\]]+", path)
        table = files
        for step in steps:
            table = table[_place(table, step)] if isinstance(table, list) else table.setdefault(step, {})
        if isinstance(table, list):
            place = _place(table, last)
            table[place : place + 1] = [] if value is None else [value]
        elif value is None:
            table.pop(last, None)
        else:
            table[last] = value
    return files


def _place(entries, step):
    names = [entry.get("name") for entry in entries]
    if step.isdigit():
        return int(step)
    return names.index(step) if step in names else len(entries)


class Model(NamedTuple):
    folder: Path
    files: dict
    vessel_file: VesselFile
    vessel: Vessel
    condition_file: ConditionFile
    condition: Condition


def opened(folder, files):
    """Read the two files as the commands do. Raises `InputError`."""
    document = files["condition"]
    file, vessel = _vessel(folder, json.dumps({key: files[key] for key in files if key != "condition"}))
    condition = condition_from(document, vessel, "condition.toml")
    return Model(folder, files, file, vessel, validated(ConditionFile, document, Faults("")), condition)


@lru_cache(maxsize=1024)
def _vessel(folder, text):
    faults = Faults(folder / "vessel.toml")
    file = validated(VesselFile, json.loads(text), faults)
    vessel = build_vessel(file, folder, faults)
    faults.raise_any()
    return file, vessel

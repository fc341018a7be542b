"""Small vessels with known answers, and ways to drive the product."""

import asyncio
import inspect
import json
from pathlib import Path

import tomli_w
from typer.testing import CliRunner

from keelwatch.cli import app
from stability.condition import Condition, Contents, Mode
from stability.solids import box
from stability.vessel import Compartment, HullPart, Vessel, VesselType, Weight

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared/reference"
CASES = ROOT / "tests/cases"
SEMI = CASES / "semi"  # small, for speed, and with values from a separate program
SEA = 1.025


def the_box(kg=15.0, draft=4.0, at=(0, 0), spaces=(), type=VesselType.SELF_ELEVATING, **more):
    """60 × 40 × 8 m, origin amidships on the keel. As it comes: 9,840 t and GM 20.333 m."""
    lightship = Weight("lightship", 60 * 40 * draft * SEA, (*at, kg))
    hull = (HullPart("hull", box((-30, 30), (-20, 20), (0, 8)), "hull"),)
    return Vessel("box", type, SEA, lightship, hull, {space.name: space for space in spaces}, **more)


def space(name, x, y, z, kind="ballast", **more):
    return Compartment(name, box(x, y, z), kind, SEA, (sum(x) / 2, sum(y) / 2, z[0]), **more)


def loaded(mode=Mode.OPERATING, loads=(), **volumes):
    return Condition("test", mode, {name: Contents(volume, SEA) for name, volume in volumes.items()}, loads)


def criterion(assessment, id):
    return next(found for found in assessment.criteria if found.id == id)


BOX_FILE = {
    "format": 1,
    "name": "Box",
    "type": "self-elevating",
    "water_density": SEA,
    "main_bulkheads": [-20, -10, -5, 0, 5, 10, 20],  # so close that she survives her undrawn hull flooding
    "lightship": {"mass": 9840, "at": [0, 0, 15]},
    "hull": [{"name": "hull", "box": {"x": [-30, 30], "y": [-20, 20], "z": [0, 8]}}],
    "compartment": [
        {"name": "T", "kind": "ballast", "box": {"x": [-10, 10], "y": [-5, 5], "z": [0, 5]}},
        {"name": "WING", "kind": "ballast", "box": {"x": [-10, 10], "y": [-20, -12], "z": [0, 8]}},
    ],
    "opening": [{"name": "vent", "at": [0, -19, 9], "closure": "none"}],
    "damage": [{"name": "wing", "flood": ["WING"]}],
    "mark": [{"name": "bow", "at": [30, 0]}, {"name": "stern", "at": [-30, 0]}],
}
EMPTY_CONDITION = {"format": 1, "name": "Light", "mode": "operating"}


def write(path, document, **changes):
    path.write_text(tomli_w.dumps({**document, **changes}))
    return path


def run(*arguments):
    result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
    assert "Traceback" not in result.output
    return result


def run_json(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


async def until(happened, seconds=60):
    """Wait for something, and return it. The limit is a guard against hanging, not a test of speed."""
    async with asyncio.timeout(seconds):
        while True:
            result = happened()
            if result := await result if inspect.isawaitable(result) else result:
                return result
            await asyncio.sleep(0.03)

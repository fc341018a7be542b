"""The expected values come from a separate brute-force program, or for some of the faults, by hand."""

import json
import shlex

import pytest
from pytest import approx

import keelwatch
from tests.support import CASES, run_json

ROWS = [
    pytest.param(file.parent, row, id=f"{file.parent.name}: {row['run']}")
    for file in sorted(CASES.rglob("expected.json"))
    for row in json.loads(file.read_text())
]


def check(row):
    document = run_json(*shlex.split(row["run"]))
    for path, wanted in row["expect"].items():
        found = document
        for key in path.split("/"):
            found = ({item["id"]: item for item in found} if isinstance(found, list) else found)[key]
        if isinstance(wanted, dict):
            assert found != wanted["not"], path
        else:
            assert found == (approx(wanted[0], abs=wanted[1]) if isinstance(wanted, list) else wanted), path


@pytest.mark.parametrize(("folder", "row"), ROWS)
def test_reference_case(folder, row, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setattr(keelwatch, "storm_readiness", lambda *_: None)  # slow, and it has no reference value
    check(row)


def test_dtmb_5415(reference, monkeypatch):
    monkeypatch.chdir(reference / "cases/dtmb5415")
    for row in json.loads((reference / "cases/dtmb5415/expected.json").read_text()):
        check(row)

"""Files that a release misread or refused. `cases/README.md` explains the keys."""

import json
import re
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"


@pytest.mark.parametrize(
    "case", json.loads((CASES / "expected.json").read_text()), ids=lambda case: case["command"]
)
def test_a_known_case_is_read_rightly(case, cli, monkeypatch):
    monkeypatch.chdir(CASES)
    result = cli(*case["command"].split(), "--json", status=None)
    assert result.status in case["exit"], result.out
    assert case.get("mentions", "") in result.out
    if result.status == 2:
        assert "raised" not in result.err
        assert len(case["exit"]) == 1 or re.search(r"--[a-z]+|cut off", result.err)
        return
    for key in {"shape", "exact"} & set(case):
        assert result.json[key] == case[key]
    if "not_shape" in case:
        assert result.json["shape"] != case["not_shape"]
    if "groups" in case:
        assert len(result.json["groups"]) == case["groups"]

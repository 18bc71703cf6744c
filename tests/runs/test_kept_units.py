"""A run keeps the sizes of units only to save time, so no mark may rest on their being there."""

import json
import subprocess
import sys

import pytest

MARK = (
    "import sys; from grader.cli.main import commands;"
    "commands(sys.argv[1:], standalone_mode=False); print('pint' in sys.modules)"
)


def altered(units):
    units["amounts"]["kN"][0] = 1.0
    return units


@pytest.mark.parametrize(
    ("change", "starts_pint"),
    [(dict, False), (altered, True), (lambda units: None, True), (lambda units: {"amounts": 5}, True)],
)
def test_units_are_found_again_unless_they_are_as_they_were_kept(course, change, starts_pint):
    issued = json.loads((course.run / "issued.json").read_bytes())
    assert issued["units"]["amounts"]["kN"] == [1000, 1, 1, -2, 0, 0]
    issued["units"] = change(issued["units"])
    (course.run / "issued.json").write_text(json.dumps(issued), encoding="ascii")
    sheet = course.sheet("001", {"2.T": f"{float(course.key('001')['2.T']) / 1e6} kN-m"})

    command = [sys.executable, "-c", MARK, "mark", course.run, sheet, "--no-feedback"]
    said = subprocess.run(command, capture_output=True, check=True).stdout
    assert said.split()[-1].decode() == str(starts_pint)
    assert course.step("001", "2.T")["status"] == "correct"

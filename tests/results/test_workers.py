import json
import os
import tempfile

import pytest

from grader.results import workers
from tests.course import Course, contents


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.generate("--seed", "1")
    return course


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


def share(monkeypatch, all_to_the_worker=False):
    monkeypatch.setattr(workers, "cores", lambda: 2)
    monkeypatch.setattr(workers, "_PARTS_A_WORKER", 1)
    if all_to_the_worker:
        monkeypatch.setattr(workers, "_claim", lambda file: False)


def sheet(course):
    return course.sheet("001", course.key("001") | {"1a.A": "7", "2.T": "1 kN-m", "3.F": "50 or 55"})


@pytest.mark.parametrize("all_to_the_worker", [False, True])
def test_a_spawned_worker_gives_the_same_marks(course, scratch, monkeypatch, all_to_the_worker):
    course.mark(sheet(course))
    alone = (course.run / "results/steps.csv").read_bytes()
    share(monkeypatch, all_to_the_worker)
    course.mark("--remark")
    assert (course.run / "results/steps.csv").read_bytes() == alone
    assert not list(scratch.iterdir())


def test_a_worker_solves_by_the_corrected_problem(course, monkeypatch):
    diameter = json.loads((course.run / "issued.json").read_bytes())["students"][0]["givens"]["1a"]["d"]
    course.mark(course.sheet("001", {"1a.A": f"{0.7854 * diameter**2:.4g}"}))
    assert course.step("001", "1a.A")["status"] == "wrong"
    course.edit(course.rod, "d^2/2", "d^2/4")
    share(monkeypatch, all_to_the_worker=True)
    course.mark("--problem", course.rod)
    assert course.step("001", "1a.A")["status"] == "correct"


@pytest.mark.parametrize(
    ("givens", "error"),
    [
        (5, "issued.json: this file is damaged"),
        ({}, "issued.json: this file is damaged"),
        (None, "step 'sigma': this step has no answer for these givens"),
    ],
)
def test_bad_givens_are_reported_whoever_meets_them(course, scratch, monkeypatch, givens, error):
    answers, issued = sheet(course), json.loads((course.run / "issued.json").read_bytes())
    last = issued["students"][-1]
    last["givens"] = last["givens"] | {"1a": {"d": 0.0, "F": 1.0}} if givens is None else givens
    (course.run / "issued.json").write_text(json.dumps(issued), encoding="ascii")
    share(monkeypatch, all_to_the_worker=True)
    assert error in course.mark(answers, code=1)
    assert not list(scratch.iterdir())


def die(*arguments):
    os._exit(1)


def test_a_worker_that_dies_changes_nothing(course, monkeypatch):
    course.mark(sheet(course))
    before = contents(course.run)
    share(monkeypatch, all_to_the_worker=True)
    monkeypatch.setattr(workers, "_work", die)
    assert "a worker process was stopped" in course.mark("--remark", code=1)
    assert contents(course.run) == before

"""A release with other rules moves no mark until it is asked to."""

from dataclasses import replace

import pytest

from grader.marking.finding import wrong
from grader.marking.mark import RULES_VERSION, Hold, Mark, Status
from grader.marking.rules.registry import RULES
from grader.results import tasks
from grader.results.model import Evidence, Match
from tests.course import contents, rows, run_grader

BOXES = ("1a.A", "2.T")  # worth 4 and 2


def answers(course, student):
    return {box: course.key(student)[box] for box in BOXES}


@pytest.fixture
def upgraded(course, monkeypatch):
    """A student with a final 6, and then a release under which no calculation is right."""
    course.mark(course.sheet("001", answers(course, "001")))
    course.take("--blank-is-zero")
    harsh = replace(RULES["value"], is_plain=lambda *_: False, judge=lambda *_: wrong("By the new rules."))
    monkeypatch.setitem(RULES, "value", harsh)
    monkeypatch.setattr("grader.runs.recorded_marks.RULES_VERSION", RULES_VERSION + 1)
    return course


def test_marks_stay_until_they_are_marked_again(upgraded):
    course, before = upgraded, (upgraded.run / "results/steps.csv").read_bytes()
    said = course.mark()
    assert "would change 1 total(s)" in said and "two versions" not in said
    assert (course.run / "results/steps.csv").read_bytes() == before and course.totals()["001"] == ("6", "no")
    stored = contents(course.run)
    assert "001: 6 -> 0" in course.mark("--remark", "--dry-run")
    assert contents(course.run) == stored
    course.mark("--remark")
    assert course.totals()["001"] == ("0", "no") and "would change" not in course.mark()
    assert f"version {RULES_VERSION + 1} of the rules" in run_grader("history", course.run, "001")


def test_a_late_script_has_todays_rules_and_the_summary_says_so(upgraded):
    assert "two versions" in upgraded.mark(upgraded.sheet("002", answers(upgraded, "002"), "late.csv"))
    assert [total for total, _ in upgraded.totals().values()] == ["6", "0", ""]


def test_a_changed_answer_touches_its_own_part_alone(upgraded):
    upgraded.mark(upgraded.sheet("001", answers(upgraded, "001") | {"2.d": "1"}))
    assert [upgraded.step("001", box)["status"] for box in BOXES] == ["correct", "wrong"]


def test_an_amendment_touches_its_own_part_alone(upgraded):
    upgraded.edit(upgraded.exam, "marks = 6,", "marks = 6, marking.tolerance = 2,")
    upgraded.edit(upgraded.exam, 'title = "Class test"', 'title = "Class test"\nmarking.attainment = 40')
    upgraded.mark("--policy", upgraded.exam, "--credit", "3.F")
    assert [upgraded.step("001", box)["status"] for box in BOXES] == ["wrong", "correct"]


def test_a_match_that_only_newer_rules_find_waits_too(upgraded, monkeypatch):
    match = Match("1/ME/3", (Evidence("2", "T", 1.0, 1.0),), 1e-9)
    monkeypatch.setattr("grader.results.copying.CopyFinder.matches", lambda *_: {"001": match})
    upgraded.mark(upgraded.sheet("002", {"2.T": "1"}, "late.csv"))
    assert upgraded.totals()["001"] == ("6", "no")
    upgraded.mark("--remark")
    assert ("001", "match with another paper") in upgraded.kinds()


@pytest.mark.parametrize(("typed", "total", "status"), [("ok", "5", "carried"), ("0", "0", "wrong")])
def test_the_steps_that_the_marker_holds_are_one_item(course, monkeypatch, typed, total, status):
    real = tasks.mark_attempts

    def holding(*arguments):
        [marked] = real(*arguments)
        for step in ("T", "d_req"):
            most = marked.marks[step].maximum
            ends = Mark(Status.CARRIED, most, most, "Follows."), Mark(Status.WRONG, 0.0, most, "No method.")
            marked.marks[step] = Mark(
                Status.REVIEW, 0.0, most, "Held.", hold=Hold("carried marks", "Look.", *ends)
            )
        return [marked]

    with monkeypatch.context() as patch:
        patch.setattr(tasks, "mark_attempts", holding)
        course.mark(course.sheet("001", {"2.T": "1"}))
    course.take("--accept-all")
    assert [(row["kind"], row["note"]) for row in rows(course.review)] == [("carried marks", "Look.")]
    course.decide(mark=typed)
    course.take()
    assert (course.totals()["001"], course.step("001", "2.T")["status"]) == ((total, "no"), status)

"""Which readings go to a person, and what their word on them does."""

import pytest

from grader.results import tasks
from tests.course import rows, run_grader, write_rows
from tests.runs.scans.stand_in import right, uncertain, unclear


def sit(scanner, changes, student="001"):
    course = scanner.course
    scanner.scan(*scanner.sheet(student, right(course, student) | {"1b.kinds": "2"} | changes))
    course.mark()
    if "1b.kinds" not in changes:
        course.override(student, "1b.read-kinds", "ok")
    return [row["step"] for row in rows(course.review)]


def times(course, box, factor):
    return f"{float(course.key('001')[box]) * factor:.5g}"


def test_right_answers_are_accepted_but_even_full_marks_from_the_examiner_are_not(course, scanner):
    assert sit(scanner, {"1b.kinds": "2"}) == ["read-kinds"]
    course.take("--accept-all", "--blank-is-zero")
    assert course.totals()["001"] == ("13", "yes")
    course.decide(mark="2.5")
    assert "type a number from 0 to 2" in course.take()
    course.decide(mark="1,5")
    course.take()
    assert course.totals()["001"] == ("14.5", "no")


def test_the_examiners_mark_is_out_of_what_was_printed(course, scanner):
    course.edit(course.run / "answer-sheet.json", '"out_of": 2.0', '"out_of": 4.0')
    sit(scanner, {"1b.kinds": "3"})
    course.override("001", "1b.read-kinds", "ok")
    assert course.totals()["001"] == ("14.5", "no")


def test_a_wrong_figure_is_confirmed_and_what_carries_it_is_accepted(course, scanner):
    assert sit(scanner, {"1a.A": times(course, "1a.A", 3), "1a.sigma": times(course, "1a.sigma", 1 / 3)}) == [
        "read-A"
    ]
    assert course.step("001", "1a.A")["status"] == "review"
    course.decide(mark="ok")
    course.take()
    assert course.totals()["001"] == ("11", "no")


def test_later_boxes_drop_off_when_a_misreading_is_corrected(course, scanner):
    changes = {"1a.A": unclear("7"), "1a.sigma": times(course, "1a.sigma", 1 / 3), "2.d": unclear("1")}
    assert sit(scanner, changes) == ["read-A", "read-d", "read-sigma"]
    course.decide(mark=f"is {times(course, '1a.A', 3)}")
    course.take()
    assert [row["step"] for row in rows(course.review)] == ["read-d"]
    assert course.step("001", "1a.sigma")["status"] == "carried"


def test_some_doubt_matters_only_in_a_size_or_a_figure_that_is_carried(course, scanner):
    key = right(course, "001")
    assert sit(scanner, {box: uncertain(text) for box, text in key.items()} | {"1a.sigma": "1"}) == [
        "read-A",
        "read-sigma",
        "read-d",
    ]


def test_a_box_that_was_not_seen_is_not_taken_for_blank(course, scanner):
    scanner.scan(scanner.page("001", 1, {}, unseen=frozenset({("1a", "A")})), scanner.page("001", 2, {}))
    course.mark()
    course.decide(mark="ok")
    assert "nothing was read here" in course.take()
    course.decide(mark="blank")
    course.take("--blank-is-zero")
    assert course.totals()["001"] == ("0", "no")


def test_illegible_writing_then_needs_a_mark(course, scanner):
    sit(scanner, {"1a.sigma": unclear()})
    course.decide(mark="illegible")
    course.take()
    assert course.kinds() == [("001", "unreadable")]
    assert "Question 1a, sigma, to mark" in (course.run / "results/readings.html").read_text(encoding="utf-8")
    course.decide(mark="1")
    course.take()
    assert course.totals()["001"] == ("14", "no")


@pytest.mark.parametrize("typed", ["0", "02-Jan", "1.23E+06", "#NAME?", "is 1,234"])
def test_what_may_be_a_mark_or_excels_doing_is_no_reading(course, scanner, typed):
    sit(scanner, {"1a.sigma": "1"})
    course.decide(mark=typed)
    assert "Decisions not used" in course.take()
    assert course.totals()["001"][1] == "yes"


def test_a_reading_with_a_cell_unread_cannot_be_confirmed(course, scanner):
    sit(scanner, {"1a.sigma": unclear("1?")})
    assert "was not read" in course.override("001", "1a.read-sigma", "ok", code=1)


def test_an_old_list_does_not_undo_a_later_reading(course, scanner):
    sit(scanner, {"1a.sigma": "1"})
    old = write_rows(course.folder / "old.csv", [rows(course.review)[0] | {"mark": "ok"}])
    course.override("001", "1a.read-sigma", "is " + course.key("001")["1a.sigma"].replace(".", ",") + "0")
    assert "typed on an older list" in course.take(old)
    assert course.totals()["001"] == ("15", "no")
    assert "Decided, 001 1a read-sigma: is " in run_grader("history", course.run, "001")


def test_a_confirmation_lapses_with_its_page(course, scanner):
    sit(scanner, {"1a.sigma": "1"})
    course.decide(mark="ok")
    course.take()
    scanner.scan(scanner.page("001", 1, right(course, "001") | {"1a.sigma": "1"}), more=["--replace"])
    course.mark()
    assert [row["step"] for row in rows(course.review)] == ["read-sigma", "kinds"]


def test_a_box_taken_for_blank_can_be_corrected_on_appeal(course, scanner):
    assert sit(scanner, {"1a.sigma": ""}) == []
    course.override("001", "1a.read-sigma", "is " + course.key("001")["1a.sigma"])
    assert course.totals()["001"] == ("15", "no")


def test_a_match_made_by_misreadings_is_not_asked_about_and_goes_with_them(course, scanner):
    own, other = right(course, "001"), right(course, "002")
    sit(scanner, {}, "002")
    sit(scanner, other)
    assert "fit 002's paper" in run_grader("history", course.run, "001")
    assert {kind for _, kind in course.kinds()} == {"reading"}
    for box, text in own.items():
        course.override("001", box.replace(".", ".read-"), f"is {text}")
    assert course.totals()["001"] == ("15", "no")


def test_a_corrected_reading_marks_its_own_part_alone(course, scanner, monkeypatch):
    sit(scanner, {}, "002")
    sit(scanner, {"1a.sigma": "1"})
    marked, real = [], tasks.mark_attempts

    def watched(scheme, attempts):
        marked.extend(attempt.answers for attempt in attempts)
        return real(scheme, attempts)

    monkeypatch.setattr(tasks, "mark_attempts", watched)
    course.override("001", "1a.read-sigma", "is 2")
    assert marked == [{"A": course.key("001")["1a.A"], "sigma": "2"}]

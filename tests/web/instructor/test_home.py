import shutil
from pathlib import Path

from tests.course import Course, contents, run_grader, write_rows
from tests.web.instructor.pages import words

STORED = Path(__file__).parents[2] / "stored"


def test_an_empty_folder_says_how_it_goes(client):
    assert "There is no exam here yet" in words(client.get("/"))


def test_each_exam_says_how_far_it_has_got(client, tmp_path):
    run_grader("init", tmp_path / "next year", "--sample", "quiz")
    course = Course(tmp_path / "50% of a test")
    course.generate()
    page = client.get("/")
    assert "next year/exam.toml The papers are not issued yet." in words(page)
    assert "Class test 50% of a test/run 3 papers issued. Nothing has come in yet." in words(page)
    course.mark(course.sheet("001", course.key("001")))
    assert "1 of 3 scripts in. 1 answer to look at. 1 total is provisional." in words(client.get("/"))
    assert "/take-in/50%2525%20of%20a%20test:run" in page.text
    assert "Asha Sample" in words(client.get("/take-in/50%2525%20of%20a%20test:run"))


def test_totals_are_not_called_final_while_a_typed_mark_waits(client, tmp_path):
    course = Course(tmp_path / "test")
    course.generate()
    course.mark(course.sheet("001", course.key("001")))
    course.override("001", "1b.kinds", "2")
    assert "Every total is final." in words(client.get("/"))
    write_rows(course.review, [{"student": "001", "question": "1a", "step": "A", "mark": "1", "check": ""}])
    assert "not in the totals yet" in words(client.get("/"))
    assert "is final" not in words(client.get("/"))
    course.take()
    assert course.step("001", "1a.A")["awarded"] == "1"
    assert "Every total is final." in words(client.get("/"))


def test_a_damaged_run_or_exam_hides_no_other(client, tmp_path):
    Course(tmp_path / "sound").generate()
    (tmp_path / "issued").mkdir()
    (tmp_path / "issued/issued.json").write_text("{")
    (tmp_path / "exam.toml").write_text("title = ")
    page = words(client.get("/"))
    assert "3 papers issued" in page and "restore it from a backup" in page and "exam.toml" in page


def test_looking_at_stored_runs_changes_nothing_in_them(client, tmp_path):
    names = ["format-1", "format-1-open-items", "format-2"]
    for name in names:
        shutil.copytree(STORED / name, tmp_path / name)
    before = contents(tmp_path)
    assert words(client.get("/")).count(" scripts in.") == 3
    for name in names:
        for page in ("take-in/%s", "finish/%s", "finish/%s/change", "finish/%s/history"):
            assert client.get("/" + page % name).status_code == 200
        assert "History" in words(client.get(f"/finish/{name}/student?student=002"))
    assert contents(tmp_path) == before


def test_no_tab_of_an_earlier_run_leads_to_a_later_one(client, tmp_path):
    course = Course(tmp_path)
    course.generate()
    run_grader("generate", course.exam, "--count", 1, "--out", tmp_path / "resit", "--no-pdf")
    assert 'href="/set/exam.toml"' in client.get("/take-in/resit").text
    assert 'href="/set/exam.toml"' not in client.get("/take-in/run").text

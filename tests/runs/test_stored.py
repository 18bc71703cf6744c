"""Run folders as each released format stored them. Every later release must open them, unedited."""

import shutil
from pathlib import Path

import pytest

from grader.runs.stored import FORMAT
from tests.course import rows, run_grader

STORED = Path(__file__).parent.parent / "stored"


def step_marks(run):
    columns = ("student", "question", "step", "answer", "status", "awarded", "maximum")
    return [[row[column] for column in columns] for row in rows(run / "results/steps.csv")]


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_stored_run_gives_the_same_marks(tmp_path, version):
    stored = STORED / f"format-{version}"
    run = shutil.copytree(stored, tmp_path / "run")
    assert "No total has moved" in run_grader("mark", run)
    assert rows(run / "results/marks.csv") == rows(stored / "results/marks.csv")
    assert step_marks(run) == step_marks(stored)
    assert [row["check"] for row in rows(run / "results/review.csv")] == [
        row["check"] for row in rows(stored / "results/review.csv")
    ]
    assert "On second appeal" in (run / "results/feedback/002.html").read_text(encoding="utf-8")

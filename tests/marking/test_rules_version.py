"""Runs keep their marks by `RULES_VERSION`, so no mark may move while it stands.

`pinned/` holds an exam with its own copies of problems and tables, and simulated answers to its parts.
"""

import hashlib
import json
from pathlib import Path

from grader.marking.mark import RULES_VERSION
from grader.marking.part import Attempt, mark_attempts, mark_part
from grader.papers.record import restore_exam
from grader.problems.solve import solve

PINNED = Path(__file__).parent / "pinned"
VERSION, FINGERPRINT = 4, "f3d5553af1cdafb0"


def outcome(mark):
    held = mark.hold and [mark.hold.kind, outcome(mark.hold.released), outcome(mark.hold.withheld)]
    return [mark.status.value, f"{mark.awarded:.5f}", mark.must_be_read, held]


def test_no_mark_moves_unless_the_version_is_raised():
    exam = restore_exam(json.loads((PINNED / "exam.json").read_bytes()))
    outcomes = []
    for line in (PINNED / "scripts.jsonl").read_bytes().splitlines():
        label, givens, answers = json.loads(line)
        outcomes += map(outcome, mark_part(exam.parts[label].scheme, givens, answers).marks.values())
    assert {status for status, *_ in outcomes} == {
        "correct",
        "carried",
        "partial",
        "wrong",
        "blank",
        "review",
    }
    found = hashlib.sha256(json.dumps(outcomes).encode()).hexdigest()[:16]
    assert (RULES_VERSION, found) == (VERSION, FINGERPRINT), (
        "If a change of rules has moved marks on purpose, raise RULES_VERSION in grader/marking/mark.py. "
        f"Then set VERSION to it here, and FINGERPRINT to {found}."
    )


def test_marks_do_not_depend_on_who_else_is_marked():
    exam = restore_exam(json.loads((PINNED / "exam.json").read_bytes()))
    scripts = list(map(json.loads, (PINNED / "scripts.jsonl").read_bytes().splitlines()))
    for label, part in exam.parts.items():
        own = [(givens, answers) for which, givens, answers in scripts if which == label]
        own.append((own[0][0], dict.fromkeys(part.scheme.items, "-")))
        attempts = [Attempt(solve(part.problem, givens), answers) for givens, answers in own]
        assert mark_attempts(part.scheme, attempts) == [mark_part(part.scheme, *each) for each in own]

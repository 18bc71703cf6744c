"""An open run folder: the exam as issued, any amendments to it, and every student's paper."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.papers.codes import paper_code
from grader.papers.exam import Exam, Paper, Student
from grader.papers.record import Record, restore_exam
from grader.problems.quantities.registry import find_every_unit, recall_units, units_found
from grader.results.model import Box
from grader.runs.events import Amended
from grader.runs.history import entry_files, read_entries
from grader.runs.stored import FORMAT, RECORDS, loaded, reading, save

ISSUED = "issued.json"


@dataclass(frozen=True, eq=False)
class Run:
    folder: Path
    seed: str
    issued: Record
    papers: list[Paper]
    exam_file: Path  # which may be gone; marking needs nothing from it
    amended: Record | None = None  # the exam with a later policy or corrected problems
    credited: list[Box] = field(default_factory=list)
    format: int = FORMAT  # in which its papers are stored

    @property
    def record(self) -> Record:
        return self.amended or self.issued

    @property
    def home(self) -> Path:
        """Where the instructor's own templates are."""
        return self.exam_file.parent

    @cached_property
    def exam(self) -> Exam:
        with reading(self.folder / ISSUED):
            exam = restore_exam(self.record, str(self.folder / ISSUED))
            for label, part in exam.parts.items():
                names = {*part.problem.givens, *part.problem.dealt}
                if any(paper.givens[label].keys() != names for paper in self.papers):
                    raise KeyError(label)
        return exam

    def save_issued(self) -> None:
        try:
            file = os.path.relpath(self.exam_file.resolve(), self.folder.resolve())
        except ValueError:  # they are on different Windows drives
            file = str(self.exam_file.resolve())
        students = [
            {
                "id": paper.student.id,
                "name": paper.student.name,
                "email": paper.student.email,
                "folder": paper.folder,
                "givens": paper.givens,
                "code": paper.code,
            }
            for paper in self.papers
        ]
        data = {"seed": self.seed, "exam_file": Path(file).as_posix(), **self.issued, "students": students}
        find_every_unit()
        save(self.folder / ISSUED, data | {"units": units_found()})


def fingerprint(record: Record) -> str:
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()


def require_run(folder: Path) -> None:
    if not (folder / ISSUED).is_file():
        fix = "name the folder that you gave to 'grader generate' with --out"
        raise GraderError(f"this is not a run folder, as it has no {ISSUED}; {fix}", folder)


def open_run(folder: Path) -> Run:
    run = read_run(folder)
    _ = run.exam  # so that any damage is reported here
    return run


def read_run(folder: Path) -> Run:
    """The exam, which is slow to rebuild, is left until it is first used."""
    require_run(folder)
    amended, credited = _amendments(folder)
    with loaded(folder / ISSUED) as data:
        papers = [_paper(kept, data["seed"]) for kept in data["students"]]
        issued = {key: data[key] for key in ("exam", "problems", "tables")}
        recall_units(data.get("units"))
        if "logo" in data:
            issued["logo"] = data["logo"]
        return Run(
            folder,
            data["seed"],
            issued,
            papers,
            Path(os.path.normpath(folder.resolve() / data["exam_file"])),
            amended,
            credited,
            data["format"],
        )


def _amendments(folder: Path) -> tuple[Record | None, list[Box]]:
    latest = Amended("", None, [])
    of_format_1 = folder / RECORDS / "amendments.json"
    if of_format_1.exists() and not entry_files(folder):
        with loaded(of_format_1) as data:
            latest = Amended.restore({"what": "", "record": data["amended"], "credited": data["credited"]})
    for entry in read_entries(folder, Amended):
        latest = [event for event in entry.events if isinstance(event, Amended)][-1]
    return latest.record, latest.credited


def _paper(kept: Mapping[str, Any], seed: str) -> Paper:
    givens = {**kept["givens"]}  # which fails here, as damage, if they are no table
    code = kept.get("code") or paper_code(seed, kept["id"], givens)
    return Paper(Student(kept["id"], kept["name"], kept["email"]), _plain_name(kept["folder"]), givens, code)


def _plain_name(name: str) -> str:
    if name.strip(". ") == "" or any(mark in name for mark in "/\\:"):
        raise ValueError(name)
    return name

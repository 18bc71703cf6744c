"""An open run folder: the exam as issued, any amendments to it, and every student's paper."""

import hashlib
import json
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from grader.errors import GraderError
from grader.exams.exam import Exam, Paper
from grader.exams.record import Record, restore_exam
from grader.results.model import Box
from grader.runs.stored import loaded, save
from grader.sheets.roster import Student

ISSUED = "issued.json"
RECORDS = "records"
_AMENDMENTS = "amendments.json"


@dataclass(frozen=True, eq=False)
class Run:
    folder: Path
    seed: str
    issued: Record
    papers: list[Paper]
    home: Path  # the exam file's folder, whose templates are used while it is still there
    amended: Record | None = None  # the exam with a later policy or corrected problems
    credited: list[Box] = field(default_factory=list)

    @property
    def record(self) -> Record:
        return self.amended or self.issued

    @cached_property
    def exam(self) -> Exam:
        return restore_exam(self.record, str(self.folder / ISSUED))

    def save_issued(self) -> None:
        try:
            home = os.path.relpath(self.home.resolve(), self.folder.resolve())
        except ValueError:  # they are on different Windows drives
            home = str(self.home.resolve())
        students = [
            {
                "id": paper.student.id,
                "name": paper.student.name,
                "email": paper.student.email,
                "folder": paper.folder,
                "givens": paper.givens,
            }
            for paper in self.papers
        ]
        data = {"seed": self.seed, "home": Path(home).as_posix(), **self.issued, "students": students}
        save(self.folder / ISSUED, data)

    def save_amendments(self) -> None:
        save(self.folder / RECORDS / _AMENDMENTS, {"amended": self.amended, "credited": self.credited})


def fingerprint(record: Record) -> str:
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()


def require_run(folder: Path) -> None:
    if not (folder / ISSUED).is_file():
        fix = "name the folder that you gave to 'grader generate' with --out"
        raise GraderError(f"this is not a run folder, as it has no {ISSUED}; {fix}", folder)


def open_run(folder: Path) -> Run:
    require_run(folder)
    amended, credited = None, []
    if (path := folder / RECORDS / _AMENDMENTS).exists():
        with loaded(path) as data:
            amended, credited = data["amended"], [(label, step) for label, step in data["credited"]]
    with loaded(folder / ISSUED) as data:
        papers = [
            Paper(
                Student(kept["id"], kept["name"], kept["email"]), _plain_name(kept["folder"]), kept["givens"]
            )
            for kept in data["students"]
        ]
        issued = {key: data[key] for key in ("exam", "problems", "tables")}
        run = Run(folder, data["seed"], issued, papers, folder / data["home"], amended, credited)
        for label, part in run.exam.parts.items():
            if any(paper.givens[label].keys() != part.problem.givens.keys() for paper in papers):
                raise KeyError(label)
        return run


def _plain_name(name: str) -> str:
    if name.strip(". ") == "" or any(mark in name for mark in "/\\:"):
        raise ValueError(name)
    return name

"""Amending an exam after it was sat. What the students were asked, and their givens, never change."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from grader.bank.problems import ProblemBank, home_of
from grader.errors import GraderError, unknown
from grader.files.fields import Fields
from grader.files.grid import read_text
from grader.papers.record import Record, record_problem, record_table, restore_exam, restore_tables
from grader.problems.format.printed import as_printed
from grader.problems.formulas.functions import DomainError
from grader.problems.problem import Problem
from grader.problems.solve import solve
from grader.results.model import Box
from grader.runs.events import Amended
from grader.runs.run import Run
from grader.runs.state import State


def amend(
    run: Run,
    state: State,
    policy: Path | None,
    problems: Sequence[Path],
    credit: Sequence[str],
    withdraw_credit: Sequence[str],
) -> tuple[Run, list[str]]:
    """The amended run, and notices of what was taken in. Any change is recorded."""
    amended = with_policy(run, policy) if policy else run
    for file in problems:
        amended = with_problem(amended, file)
    if credit or withdraw_credit:
        amended = with_credits(amended, credit, withdraw_credit)
    notices = amendment_notices(run, amended) if policy or problems else []
    what = notices[:1] if amended.record != run.record else []
    what += [f"Everyone is given {'.'.join(box)}." for box in amended.credited if box not in run.credited]
    what += [f"{'.'.join(box)} is no longer given." for box in run.credited if box not in amended.credited]
    if what:
        state.record(Amended(" ".join(what), amended.amended, amended.credited))
    return amended, notices


def what_is_printed(record: Record) -> dict[str, Any]:
    """An exam file's settings, less those for marking."""
    exam = tomllib.loads(record["exam"])
    questions = (question for section in exam["section"] for question in section["question"])
    for table in (exam, *(part for question in questions for part in question["parts"])):
        table.pop("marking", None)
    return exam


def differences(run: Run, record: Record, exam_file: Path) -> list[str]:
    """Notices of what an exam's files now say that the run does not."""
    notices = []
    if tomllib.loads(record["exam"]) != tomllib.loads(run.record["exam"]):
        command = f"grader mark {run.folder} --policy {exam_file}"
        notices.append(
            f"The run keeps its own copy of the exam file. To take new marking settings: {command}"
        )
    if "logo" in record and record["logo"] != run.record.get("logo"):
        notices.append("The logo has changed since the papers were issued. The run keeps its own copy.")
    if changed := _changed(run.record, record, "problems") + _changed(run.record, record, "tables"):
        notices.append(
            f"Changed since the papers were issued: {', '.join(changed)}. The run keeps its own copies. "
            f"To take in a correction: grader mark {run.folder} --problem FILE"
        )
    return notices


def unapplied_edits(run: Run) -> list[str]:
    """The instructor's own edits that marking will not see. A newer built-in bank is no concern of theirs."""
    try:
        text, bank = read_text(run.exam_file), ProblemBank(run.home)
        swapped = tomllib.loads(text).get("series", {})
        own = bank.own
        problems = (name for name in run.record["problems"] if name in own)
        tables = (name for name in run.record["tables"] if name in bank.tables.own and name not in swapped)
        now = {
            "exam": text,
            "problems": {
                name: run.record["problems"][name] | {"text": read_text(bank.files[name])}
                for name in problems
            },
            "tables": {name: record_table(bank.tables[name]) for name in tables},
        }
    except (GraderError, OSError, ValueError):  # gone or half edited, and marking does not need them
        return []
    return differences(run, now, run.exam_file)


def amendment_notices(before: Run, after: Run) -> list[str]:
    problems, tables = (_changed(before.record, after.record, kind) for kind in ("problems", "tables"))
    taken = problems + tables
    if before.record["exam"] != after.record["exam"]:
        taken.append("the marking settings")
    if not taken:
        return ["The files named are the same as the run's own copies, so there was nothing to take in."]
    notices = [f"Taken in: {', '.join(taken)}."]
    if reworded := [name for name in problems if "printed" in after.record["problems"][name]]:
        notices.append(f"The wording of {', '.join(reworded)} stays as the papers printed it.")
    if tables:
        notices.append(
            f"The papers printed the old {', '.join(tables)}, so students who read it rightly may now lose "
            "that step. --credit gives it to everyone."
        )
    return notices


def _changed(old: Record, new: Record, kind: str) -> list[str]:
    return [name for name, now in new[kind].items() if now != old[kind].get(name)]


def with_policy(run: Run, exam_file: Path) -> Run:
    record = run.record | {"exam": read_text(exam_file)}
    restore_exam(record, str(exam_file))
    old, new = what_is_printed(run.record), what_is_printed(record)
    if changed := [key for key in old | new if old.get(key) != new.get(key)]:
        fix = "only the 'marking' settings can change once papers are issued, so put the rest back"
        raise GraderError(f"'{changed[0]}' differs from the exam that was set; {fix}", exam_file)
    return replace(run, amended=record)


def with_problem(run: Run, file: Path) -> Run:
    """The run with a corrected problem, and with any corrected tables of its own that lie beside it."""
    if file.stem not in run.record["problems"]:
        fix = "name a problem's file, called as in the exam; corrected tables beside it are taken in too"
        raise GraderError(
            f"{fix} (this exam has {unknown('problem', file.stem, run.record['problems'])})", file
        )
    bank = ProblemBank(home_of(file))
    swapped = Fields.parse(run.record["exam"], "").table("series").data
    own = {name for name in bank.tables.own if name not in swapped}
    bank.tables.replaced |= {
        name: table for name, table in restore_tables(run.record).items() if name not in own
    }
    problem = bank.read_file(file)
    parts = [part for part in run.exam.parts.values() if part.problem.id == problem.id]
    _require_same_givens(parts[0].problem, problem, file)
    _require_same_options(parts[0].problem, problem, file)
    # Feedback must show what the students read, so the wording and the question's figure stay.
    issued = run.issued["problems"][problem.id]
    figures = parts[0].problem.source.figures | problem.source.figures
    figures = {name: svg for name, svg in figures.items() if name != problem.figure}
    if printed_figure := parts[0].problem.figure:
        figures[printed_figure] = issued["figures"].get(
            printed_figure, parts[0].problem.source.figures[printed_figure]
        )
    corrected = record_problem(problem) | {"topic": parts[0].problem.topic, "figures": figures}
    if _wording_differs(problem.source.text, issued["text"]):
        corrected["printed"] = issued["text"]
    record = run.record | {
        "problems": run.record["problems"] | {problem.id: corrected},
        "tables": run.record["tables"]
        | {name: record_table(table) for name, table in problem.tables.items()},
    }
    amended = replace(run, amended=record)
    for part in parts:
        asked = [
            {name: item.step.unit for name, item in r.exam.parts[part.label].scheme.items.items()}
            for r in (run, amended)
        ]
        if list(asked[0].items()) != list(asked[1].items()):
            fix = 'keep their names, order and units, and make any new step a kind = "helper"'
            raise GraderError(f"it asks other steps than question {part.label} did; {fix}", file)
    _require_solvable(amended, file)
    return amended


def _wording_differs(corrected: str, printed: str) -> bool:
    data = tomllib.loads(corrected)
    return as_printed(data, tomllib.loads(printed)) != data


def with_credits(run: Run, given: Sequence[str], withdrawn: Sequence[str]) -> Run:
    taken_back = [_box(name, run) for name in withdrawn]
    boxes = dict.fromkeys([*run.credited, *(_box(name, run) for name in given)])
    return replace(run, credited=[box for box in boxes if box not in taken_back])


def _box(name: str, run: Run) -> Box:
    found = re.fullmatch(r"(\w+)[.:/ ](\w+)", name.strip())
    if not found:
        raise GraderError(f"name the step as QUESTION.STEP, such as 2a.T, not '{name}'")
    label, step = found[1].lower(), found[2]
    run.exam.require_step(label, step)
    return label, step


def _require_same_givens(old: Problem, new: Problem, file: Path) -> None:
    before, after = ({name: given.unit for name, given in problem.givens.items()} for problem in (old, new))
    if before != after:
        name = next(name for name in before | after if before.get(name) != after.get(name))
        fix = "students keep the givens that they were issued, so keep the same names and units"
        raise GraderError(f"this given differs from the papers'; {fix}", file, f"given '{name}'")


def _require_same_options(old: Problem, new: Problem, file: Path) -> None:
    before, after = ({step.name: step.as_set for step in problem.dealt.values()} for problem in (old, new))
    for name in before | after:
        if before.get(name) != after.get(name):
            fix = (
                "keep their words, count and unit as printed. You may move them between 'right' and 'wrong'; "
                "say with 'several' whether the papers asked for more than one letter"
            )
            raise GraderError(f"these options differ from the papers'; {fix}", file, f"step '{name}'")


def _require_solvable(run: Run, file: Path) -> None:
    for label, part in run.exam.parts.items():
        for paper in run.papers:
            try:
                values = solve(part.problem, paper.givens[label])
                for step in part.problem.dealt.values():
                    step.example_answer(values)
            except DomainError as fault:
                place = f"question {label}, for {paper.student.id}"
                raise GraderError(f"{fault}. Nothing was changed", file, place) from None
            except GraderError as error:
                place = f"{error.place} of question {label}, for {paper.student.id}"
                raise GraderError(f"{error.message}. Nothing was changed", file, place) from None

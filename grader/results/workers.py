"""Marking a class a part at a time, shared among the cores when the class is large."""

import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from grader.files.writing import CsvFields
from grader.marking.mark import Mark
from grader.marking.part import Attempt, mark_attempts
from grader.papers.exam import Exam, Paper
from grader.papers.record import Record
from grader.papers.workers import cores, worker_pool, workers_exam
from grader.problems.formulas.formula import Values
from grader.problems.solve import solve
from grader.results.mark_sheets import ListedMarks, part_lines

if TYPE_CHECKING:
    from grader.results.copying import PartAnswers

_PARTS_A_WORKER = 6000  # summed over the papers; fewer do not repay starting a process
_TOGETHER = 200  # attempts whose working is held in memory at once


@dataclass(frozen=True)
class Task:
    """One part of the exam, with an entry in each list for every paper."""

    label: str
    students: Sequence[str]
    givens: Sequence[Values]
    answers: Sequence[Mapping[str, str] | None]
    decimals: Sequence[str | None]
    wanted: Sequence[bool]  # whether its marks are to be sent back
    known: Sequence[dict[str, Mark] | None]  # marks that need not be worked out again
    solved: bytes = b""  # the keys, in place of the givens, where a worker has found them ahead


@dataclass(frozen=True)
class Outcome:
    marks: list[dict[str, Mark] | None]  # None where the part is not attempted, or not wanted
    sheet: "PartAnswers | None"  # None when copies are not looked for


@dataclass(frozen=True)
class Workers:
    pool: ProcessPoolExecutor
    count: int
    solving: dict[str, Future[bytes]]  # each part's keys, found while the scripts were being read

    def with_keys(self, task: Task) -> Task:
        """Keys that are not ready, or could not be found, are left to the task."""
        keys = self.solving.get(task.label)
        if keys is None or not keys.done() or keys.exception():
            return task
        return replace(task, givens=(), solved=keys.result())


@contextmanager
def workers_for(record: Record, papers: Sequence[Paper]) -> Iterator[Workers | None]:
    """Worker processes, started now so that they are ready by the time that the scripts are read."""
    parts = len(papers[0].givens) if papers else 0
    count = min(cores() - 1, parts - 1, len(papers) * parts // _PARTS_A_WORKER)
    if count < 1:
        yield None
        return
    with worker_pool(record, count) as pool:
        # Busy with its own share, this process must still be prompt in passing work to and fro.
        sys.setswitchinterval(0.0005)
        solving = {
            label: pool.submit(_solve_ahead, label, [paper.givens.get(label, {}) for paper in papers])
            for label in papers[0].givens
        }
        for _ in range(count):
            pool.submit(_load_numpy)
        yield Workers(pool, count, solving)


def mark_parts(
    exam: Exam, tasks: Sequence[Task], workers: Workers | None, advance: Callable[[int], None]
) -> dict[str, Outcome]:
    """This process and each worker take the longest part that is left, until none is."""
    outcomes = {}

    def finish(task: Task, outcome: Outcome) -> None:
        outcomes[task.label] = outcome
        advance(1)

    if workers:
        _share(exam, sorted(tasks, key=_boxes_filled, reverse=True), workers, finish)
    else:
        for task in tasks:
            finish(task, _mark_task(exam, task))
    return outcomes


def _boxes_filled(task: Task) -> int:
    return sum(map(len, filter(None, task.answers)))


def _share(
    exam: Exam, tasks: Sequence[Task], workers: Workers, finish: Callable[[Task, Outcome], None]
) -> None:
    """Each worker has its next task waiting, which this process takes instead if it is free first.

    A task belongs to whichever makes its file. A worker leaves the outcome there, as a pipe would hold it up.
    """

    def send() -> None:
        while True:
            try:
                task, file = unsent.popleft()
            except IndexError:
                return
            if not file.exists() and workers.pool.submit(_in_worker, workers.with_keys(task), file).result():
                finish(task, pickle.loads(file.read_bytes()))

    senders = 2 * workers.count
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, ThreadPoolExecutor(senders) as threads:
        pairs = [(task, Path(folder, str(number))) for number, task in enumerate(tasks)]
        unsent = deque(pairs)
        sending = [threads.submit(send) for _ in range(senders)]
        try:
            for task, file in pairs:
                if _claim(file):
                    finish(task, _mark_task(exam, workers.with_keys(task)))
        finally:
            unsent.clear()
        for each in sending:
            each.result()


def _claim(file: Path) -> bool:
    try:
        file.touch(exist_ok=False)
    except FileExistsError:
        return False
    return True


def _solve_ahead(label: str, givens: Sequence[Values]) -> bytes:
    """Packed, because a large class's keys would otherwise take much memory while they wait."""
    keys = [solve(workers_exam().parts[label].problem, each) for each in givens]
    names = list(keys[0])
    return pickle.dumps((names, [[key[name] for name in names] for key in keys]))


def _load_numpy() -> None:
    import_module("grader.results.copying")


def _keys(exam: Exam, task: Task) -> Sequence[Values] | None:
    if task.solved:
        names, rows = pickle.loads(task.solved)
        names = list(map(sys.intern, names))
        return [dict(zip(names, row, strict=True)) for row in rows]
    problem = exam.parts[task.label].problem
    return [solve(problem, givens) for givens in task.givens] if exam.check_copying else None


def _in_worker(task: Task, file: Path) -> bool:
    """Whether the task was still to be had."""
    if not _claim(file):
        return False
    file.write_bytes(pickle.dumps(_mark_task(workers_exam(), task)))
    return True


def _mark_task(exam: Exam, task: Task) -> Outcome:
    from grader.results.copying import tabulate  # here, so that NumPy does not delay the workers' start

    part = exam.parts[task.label]
    keys = _keys(exam, task)
    marks = [known if answers else None for known, answers in zip(task.known, task.answers, strict=True)]
    due = [
        (at, answers)
        for at, answers in enumerate(task.answers)
        if answers and not marks[at] and (exam.check_copying or task.wanted[at])
    ]
    for start in range(0, len(due), _TOGETHER):
        some = due[start : start + _TOGETHER]
        attempts = [
            Attempt(keys[at] if keys else solve(part.problem, task.givens[at]), answers, task.decimals[at])
            for at, answers in some
        ]
        for (at, _), marked in zip(some, mark_attempts(part.scheme, attempts), strict=True):
            marks[at] = marked.marks
    sheet = tabulate(part, keys, marks) if keys and exam.check_copying else None
    field = CsvFields()
    listed: list[dict[str, Mark] | None] = []
    for student, answers, own, wanted in zip(task.students, task.answers, marks, task.wanted, strict=True):
        if own and answers and wanted:
            listed.append(ahead := ListedMarks(own))
            ahead.lines = part_lines(field, student, task.label, answers, own)
        else:
            listed.append(None)
    return Outcome(listed, sheet)

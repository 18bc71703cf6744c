"""Sharing the marking of a large class among the cores.

Work passes through a private temporary folder. By pipe, a worker would wait for this busy process.
"""

import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from grader.papers.exam import Exam, Paper
from grader.papers.record import Record
from grader.papers.workers import cores, worker_pool, workers_exam
from grader.problems.formulas.formula import Values
from grader.problems.solve import solve
from grader.results.tasks import Outcome, Task, mark_task

_PARTS_A_WORKER = 6000  # summed over the papers; fewer do not repay starting a process


@dataclass(frozen=True)
class Workers:
    pool: ProcessPoolExecutor
    count: int
    folder: Path


@contextmanager
def workers_for(record: Record, papers: Sequence[Paper]) -> Iterator[Workers | None]:
    """Worker processes, started now so that they solve the papers while the scripts are being read."""
    parts = len(papers[0].givens) if papers else 0
    count = min(cores() - 1, parts - 1, len(papers) * parts // _PARTS_A_WORKER)
    if count < 1:
        yield None
        return
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, worker_pool(record, count) as pool:
        # A fault here is let pass: the part is then solved as it is marked, which reports it.
        for label in papers[0].givens:
            pool.submit(_solve_ahead, label, [paper.givens.get(label, {}) for paper in papers], Path(folder))
        for _ in range(count):
            pool.submit(_load_numpy)
        yield Workers(pool, count, Path(folder))


def mark_parts(
    exam: Exam, tasks: Sequence[Task], workers: Workers | None, advance: Callable[[int], None]
) -> dict[str, Outcome]:
    outcomes = {}
    alone = ((task.label, mark_task(exam, task)) for task in tasks)
    for label, outcome in _shared(exam, tasks, workers) if workers else alone:
        outcomes[label] = outcome
        advance(1)
    return outcomes


def _shared(exam: Exam, tasks: Sequence[Task], workers: Workers) -> Iterator[tuple[str, Outcome]]:
    """This process and each worker claim the longest part that is left, until none is."""
    folder = Path(mkdtemp(dir=workers.folder))
    longest_first = sorted(tasks, key=lambda task: -task.boxes_filled)
    files = {_file(folder, task.label): task for task in longest_first}
    for file, task in files.items():
        _put(file, task)
    jobs = [workers.pool.submit(_work, list(files), workers.folder) for _ in range(workers.count)]
    theirs: dict[str, Path] = {}

    def finished() -> Iterator[tuple[str, Outcome]]:
        for label in [label for label, file in theirs.items() if file.exists()]:
            yield label, _take(theirs.pop(label))

    try:
        for file, task in files.items():
            if _claim(file):
                yield task.label, mark_task(exam, task, _keys(workers.folder, task.label))
                yield from finished()
            else:
                theirs[task.label] = file.with_suffix(".marked")
    finally:
        for file in files:  # so that the workers stop, if this process has had to
            _claim(file)
    for job in jobs:
        job.result()
    yield from finished()


def _work(files: Sequence[Path], keys_folder: Path) -> None:
    for file in filter(_claim, files):
        task = _take(file)
        _put(file.with_suffix(".marked"), mark_task(workers_exam(), task, _keys(keys_folder, task.label)))


def _claim(file: Path) -> bool:
    try:
        file.with_suffix(".claimed").touch(exist_ok=False)
    except FileExistsError:
        return False
    return True


def _solve_ahead(label: str, givens: Sequence[Values], folder: Path) -> None:
    problem = workers_exam().parts[label].problem
    keys = [solve(problem, each) for each in givens]
    names = list(keys[0])
    _put(_file(folder, label), (names, [[key[name] for name in names] for key in keys]))


def _keys(folder: Path, label: str) -> list[Values]:
    """Empty unless they have been solved ahead."""
    if not _file(folder, label).exists():
        return []
    names, rows = _take(_file(folder, label))
    names = list(map(sys.intern, names))  # as `solve` has them
    return [dict(zip(names, row, strict=True)) for row in rows]


def _load_numpy() -> None:
    import_module("grader.results.copying")


def _file(folder: Path, label: str) -> Path:
    return folder / label.encode().hex()


def _put(file: Path, data: object) -> None:
    """The file appears only when it is whole. Unlike `write_atomic`, this does not wait for the disk."""
    draft = file.with_suffix(".draft")
    draft.write_bytes(pickle.dumps(data))
    draft.replace(file)


def _take(file: Path) -> Any:
    return pickle.loads(file.read_bytes())

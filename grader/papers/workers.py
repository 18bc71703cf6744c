"""Worker processes that each hold the exam. They are spawned on every system, as Windows must."""

import json
import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.errors import GraderError
from grader.memory import collect_rarely, keep_numpy_to_one_core
from grader.papers.exam import Exam
from grader.papers.record import Record, restore_exam
from grader.problems.quantities.registry import recall_units, units_found

_exams: list[Exam] = []  # a worker's own


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def worker_pool(record: Record, workers: int) -> Iterator[ProcessPoolExecutor]:
    # Compiled formulas cannot be sent to another process, so each worker rebuilds the exam. It goes by
    # way of a file: writing it to a worker that had died in starting would block for ever.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        file = Path(folder) / "exam.json"
        file.write_text(json.dumps([record, units_found()]), encoding="ascii")
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start, (file,))
        try:
            yield pool
        except BrokenProcessPool:
            fix = "close other programs to free memory, and try again"
            raise GraderError(f"a worker process was stopped; {fix}") from None
        finally:
            pool.shutdown(cancel_futures=True)


def workers_exam() -> Exam:
    return _exams[0]


def _start(file: Path) -> None:
    keep_numpy_to_one_core()
    collect_rarely()
    record, units = json.loads(file.read_bytes())
    recall_units(units)
    _exams.append(restore_exam(record))

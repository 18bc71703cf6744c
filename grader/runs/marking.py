"""Marking a run: from its records, and whatever is new, to its results."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.errors import GraderError
from grader.files.grid import read_bytes, read_grids
from grader.results import review
from grader.results.automatic import mark_class
from grader.results.changes import Change, Snapshot, changes_since, snapshot
from grader.results.decisions import Decision, apply_decisions
from grader.results.model import Box, ClassResults
from grader.runs import outputs, records
from grader.runs.amend import with_credits, with_policy, with_problem
from grader.runs.intake import Batch, take_in
from grader.runs.progress import Progress, unseen
from grader.runs.run import Run, fingerprint, open_run, require_run
from grader.runs.staging import staging


@dataclass(frozen=True, kw_only=True)
class Request:
    """What is new since the last marking. An empty request marks again what the run holds."""

    answers: Sequence[Path] = ()
    decimal: str | None = None
    policy: Path | None = None
    problems: Sequence[Path] = ()
    credit: Sequence[str] = ()
    withdraw_credit: Sequence[str] = ()
    review_sheet: Path | None = None  # read as well as the run's own list
    override: review.Entry | None = None
    accept_all: bool = False


@dataclass
class Marking:
    run: Run
    results: ClassResults
    batch: Batch
    decisions: records.Decisions
    reading: review.Reading
    items: list[review.Item]
    marks: Snapshot
    last: records.LastMarking | None
    changes: list[Change]
    amended: bool
    written: bool = False
    notices: list[str] = field(default_factory=list)


def try_marking(folder: Path, request: Request, progress: Progress = unseen) -> Marking:
    """The marks as they would be. Nothing is written."""
    opened = open_run(folder)
    run = _amended(opened, request)
    scripts = records.load_scripts(folder)
    batch = take_in(run, request.answers, scripts, request.decimal)
    scripts.add(batch.new)
    if not (scripts.counting or request.answers or run is not opened):
        raise GraderError(
            f"nothing has been handed in yet; name the answers: grader mark {folder} ANSWERS", folder
        )
    entries = _entries(folder, request)
    with progress("Marking", len(run.exam.parts)) as advance:
        results = mark_class(run.exam, run.papers, scripts.counting, run.credited, advance)
    reading = _read(entries, request, results)
    decisions = _decide(results, records.load_decisions(folder), reading, request.accept_all, scripts)
    marks, last = snapshot(results), records.load_last_marking(folder)
    changes = changes_since(last.marks if last else {}, marks, results)
    items = review.open_items(results)
    return Marking(run, results, batch, decisions, reading, items, marks, last, changes, run is not opened)


def mark_run(folder: Path, request: Request, pages: bool = True, progress: Progress = unseen) -> Marking:
    """Mark, and write the records and results; `pages` adds the feedback, the report and the workbook."""
    require_run(folder)
    with staging(folder) as stage:
        outputs.require_closed(folder)
        marking = try_marking(folder, request, progress)
        run, key = marking.run, fingerprint(marking.run.record)
        outputs.stage_tables(marking.results, marking.items, marking.reading, marking.changes, stage)
        if pages:
            outputs.stage_pages(marking.results, run.home, stage, progress)
        if key != (marking.last.key if marking.last else fingerprint(run.issued)):
            outputs.stage_key(run, stage, progress)
            marking.notices.append("The key and the worked solutions were written again.")

        # Records go first and are each written whole. The results follow from them, so
        # marking again finishes a run that is cut short anywhere below.
        if marking.batch.uploads:
            records.save_batch(folder, marking.batch.new, marking.batch.uploads, stage)
        if marking.amended:
            run.save_amendments()
        if marking.reading.decisions:
            records.save_decisions(folder, marking.decisions)
        moved = marking.changes or marking.batch.uploads or marking.amended or marking.reading.decisions
        if not pages and moved and outputs.remove_pages(folder):
            marking.notices.append("The feedback, report and workbook were out of date, and were removed.")
        outputs.publish_results(stage, folder)
        records.save_last_marking(folder, records.LastMarking(marking.marks, key))
    marking.written = True
    return marking


def _amended(run: Run, request: Request) -> Run:
    if request.policy:
        run = with_policy(run, request.policy)
    for file in request.problems:
        run = with_problem(run, file)
    if request.credit or request.withdraw_credit:
        run = with_credits(run, request.credit, request.withdraw_credit)
    return run


def _entries(folder: Path, request: Request) -> list[list[review.Entry]]:
    """What was typed in the run's own list, which is about to be written over, and then in the one named."""
    own = folder / outputs.RESULTS / outputs.REVIEW
    sheets = [own] if own.is_file() else []
    if request.review_sheet and request.review_sheet.resolve() != own.resolve():
        sheets.append(request.review_sheet)
    return [review.typed_entries(read_grids(str(path), read_bytes(path)), str(path)) for path in sheets]


def _read(sheets: list[list[review.Entry]], request: Request, results: ClassResults) -> review.Reading:
    reading = review.Reading()
    for entries in (*sheets, [request.override] if request.override else []):
        later = review.read_entries(entries, results)
        if later.refused and later.refused[0][0] is request.override:
            raise GraderError(later.refused[0][1])
        reading.decisions |= later.decisions
        reading.comments |= later.comments
        reading.refused += [
            row for row in later.refused if row[0].cells not in [e.cells for e, _ in reading.refused]
        ]
    return reading


def _decide(
    results: ClassResults,
    stored: records.Decisions,
    reading: review.Reading,
    accept_all: bool,
    scripts: records.Scripts,
) -> records.Decisions:
    """Lay the stored and the new decisions over the automatic marks."""
    if accept_all:
        decided = {key for key, decision in (stored | reading.decisions).items() if decision}
        disputed = {entry.cells.get("check", "") for entry, _ in reading.refused}
        for key, suggestion in review.suggestions(results).items():
            if key not in decided and suggestion.check not in disputed:
                reading.decisions[key] = suggestion
    decisions = {key: decision for key, decision in (stored | reading.decisions).items() if decision}
    by_student: dict[str, dict[Box, Decision]] = defaultdict(dict)
    for (student, box), decision in decisions.items():
        by_student[student][box] = decision
    for result in results.present:
        student = result.paper.student.id
        apply_decisions(result, by_student[student], scripts.rivals.get(student, ()))
    return decisions

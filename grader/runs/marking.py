"""Marking a run: from its history, and whatever is new, to its results."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from grader.errors import GraderError
from grader.results import review
from grader.results.changes import Change, changes_since, differ
from grader.results.decisions import is_doubt, is_reading
from grader.results.entries import Entry, EntryReader, Reading
from grader.results.model import ClassResults
from grader.results.workers import workers_for
from grader.runs import outputs
from grader.runs.amend import amend, unapplied_edits
from grader.runs.deciding import Decider, Typed, gather
from grader.runs.events import NotTaken, Total
from grader.runs.handing_in import Batch, HandIn, record_absences, take_in
from grader.runs.history import append_entry, entry_now, keep, pack_files
from grader.runs.loading import Loaded, begin_history, load_state
from grader.runs.progress import Progress, unseen
from grader.runs.recorded_marks import OlderRules, bring_up_to_date
from grader.runs.run import Run, fingerprint, read_run, require_run
from grader.runs.scans.collating import PageRulings, collate
from grader.runs.scans.confirming import ConfirmationReader
from grader.runs.staging import staging
from grader.runs.state import State
from grader.runs.stored import RECORDS


@dataclass(frozen=True, kw_only=True)
class Request:
    """What is new since the last marking. An empty request gives the results as they stand."""

    command: str = "mark"  # as the history names it
    answers: Sequence[Path] = ()
    decimal: str | None = None
    worksheet: Path | None = None
    columns: Mapping[str, str] | None = None
    absent: Sequence[str] = ()
    present: Sequence[str] = ()
    policy: Path | None = None
    problems: Sequence[Path] = ()
    credit: Sequence[str] = ()
    withdraw_credit: Sequence[str] = ()
    remark: bool = False
    review_sheet: Path | None = None  # read as well as the run's own list
    override: Entry | None = None
    accept_all: bool = False
    blank_is_zero: bool = False


@dataclass
class Marking:
    run: Run
    history: Loaded
    results: ClassResults
    batch: Batch
    typed: Typed
    reading: Reading
    items: list[review.Item]
    changes: list[Change]
    marked_before: bool
    older_rules: OlderRules
    would_change: list[str]  # the students whose total today's rules would change
    would_reopen: list[str]  # and those whose final total they would only send for review
    reopened: list[str]  # whose total was final before this marking, and is not
    pictures: Mapping[str, bytes] = field(default_factory=dict)  # of the pages just placed by hand
    written: bool = False
    notices: list[str] = field(default_factory=list)

    @property
    def has_news(self) -> bool:
        """Whether anything is not yet in the history that could show in a result."""
        return any(not isinstance(event, NotTaken) for event in self.history.state.new)


def try_marking(folder: Path, request: Request, progress: Progress = unseen) -> Marking:
    """The marks as they would be. Nothing is written."""
    opened = read_run(folder)
    history = load_state(opened)
    state = history.state
    totals = {student: kept.total for student, kept in state.totals.items()}
    last_marked = state if history.before_desk is None else load_state(opened, history.before_desk).state
    run, notices = amend(
        opened, state, request.policy, request.problems, request.credit, request.withdraw_credit
    )
    if not (state.digests or state.stack.files or request.answers or state.new or request.absent):
        raise GraderError(
            f"nothing has been handed in yet; name the answers: grader mark {folder} ANSWERS", folder
        )

    with workers_for(run.record, run.papers) as workers:
        earlier = last_marked.results(opened)
        typed = gather(run, request.review_sheet, request.override)
        decider = Decider(state, typed)
        # Decisions on scripts, pages and readings come first, since they settle what there is to mark.
        rulings = PageRulings(run, state)
        decider.take(rulings.read, is_doubt)
        rulings.carry_out()
        decider.take(ConfirmationReader(run, state.stack).read, is_reading)
        collate(run, state)
        record_absences(run, state, absent=(), present=request.present)  # before their script is placed
        batch = take_in(
            run, state, HandIn(request.answers, request.decimal, request.worksheet, request.columns)
        )
        record_absences(run, state, request.absent, request.present)
        if request.answers or request.absent or request.present:
            collate(run, state)  # a missing page matters only while its sheet counts
        older_rules = bring_up_to_date(state, run, request.remark, progress, workers)
    results = state.unsettled(run)
    decider.take(EntryReader(results).read, lambda box: not (is_doubt(box) or is_reading(box)))
    if request.accept_all:
        decider.accept_suggestions(results)
    if request.blank_is_zero:
        decider.zero_blanks(results)
    results = state.settled(results)

    changes = changes_since(totals, earlier, results)
    final = {student for student, kept in state.totals.items() if not kept.provisional}
    _record_totals(state, results, changes)
    by_today = state.results(run, older_rules.today) if older_rules.today else results
    would_change, would_reopen = _differing(results, by_today)
    return Marking(
        run=run,
        history=history,
        results=results,
        batch=batch,
        typed=typed,
        reading=decider.reading,
        items=review.open_items(results),
        changes=changes,
        marked_before=bool(totals),
        older_rules=older_rules,
        would_change=would_change,
        would_reopen=would_reopen,
        reopened=[name for name, kept in state.totals.items() if kept.provisional and name in final],
        pictures=rulings.pictures,
        notices=notices + unapplied_edits(run) + typed.notices,
    )


def mark_run(
    folder: Path,
    request: Request,
    pages: bool = True,
    progress: Progress = unseen,
    approve: Callable[[Marking], None] | None = None,
) -> Marking:
    """Mark, and write the history and the results; `pages` adds the feedback, the report and the workbook.

    `approve` sees the marks before anything is written, and may refuse them by raising an error.
    """
    require_run(folder)
    with staging(folder) as stage:
        outputs.require_closed(folder)
        marking = try_marking(folder, request, progress)
        if approve:
            approve(marking)
        run, state = marking.run, marking.history.state
        published, key = outputs.load_published(run), fingerprint(run.record)
        if marking.pictures:
            from grader.runs.scans.pictures import keep_pictures

            keep_pictures(folder, marking.pictures)
        batch = marking.batch
        with ThreadPoolExecutor(1) as thread:  # another core can compress the files meanwhile
            packing = thread.submit(pack_files, batch.uploads, stage) if batch.archive else None
            outputs.stage_tables(marking.results, marking.changes, stage)
            outputs.stage_lists(marking.results, marking.items, marking.reading, state.decisions_on, stage)
        packed = packing.result() if packing else None
        outputs.stage_readings(marking.results, marking.items, run, state, stage)
        outputs.stage_mail_merge(run, stage)
        if pages:
            outputs.stage_pages(marking.results, run, stage, progress)
        if key != published.key:
            outputs.stage_key(run, stage, progress)
            marking.notices.append("The key was written again, with any worked solutions that it had.")

        # The history goes first, and each entry is written whole. The results follow from it,
        # so marking again finishes a run that is cut short anywhere below.
        was_behind = published.entries < marking.history.entries and not marking.history.migrated
        entries = _append(marking, request, packed, stage)
        if not pages and (marking.has_news or was_behind) and outputs.remove_pages(folder):
            marking.notices.append("The feedback, report and workbook were out of date, and were removed.")
        outputs.remove_absent_feedback(marking.results, folder)
        for path in outputs.publish_results(stage, folder, marking.typed.own_lists):
            marking.notices.append(
                f"{path} was saved while this ran, and is left as you saved it. "
                f"To take its decisions and bring it up to date: grader review {folder}"
            )
        outputs.save_published(folder, outputs.Published(entries, key))
    marking.written = True
    return marking


def _append(marking: Marking, request: Request, packed: Path | None, stage: Path) -> int:
    """Store what is new, and give the number of entries that the history then has."""
    run, history = marking.run, marking.history
    begin_history(run, history, stage)
    if not history.state.new:
        return history.entries
    if packed:
        keep(packed, run.folder / RECORDS / marking.batch.archive)
    command = f"{request.command} --remark" if request.remark else request.command
    append_entry(run.folder, entry_now(command, history.state.new), stage)
    return history.entries + 1


def _record_totals(state: State, results: ClassResults, changes: Sequence[Change]) -> None:
    changed = {change.result: change for change in changes}
    for result in results.students:
        student = result.paper.student.id
        was_provisional = student in state.totals and state.totals[student].provisional
        total = result.total if result.script else None
        if change := changed.get(result):
            state.record(Total(student, total, result.provisional, list(change.moves), change.rounding))
        elif result.provisional != was_provisional:
            state.record(Total(student, total, result.provisional))


def _differing(results: ClassResults, others: ClassResults) -> tuple[list[str], list[str]]:
    """The students whose total differs in the others, and those whose total is only no longer final."""
    moved, reopened = [], []
    for result, other in zip(results.present, others.present, strict=True):
        if differ(result.total, other.total):
            moved.append(result.paper.student.id)
        elif other.provisional and not result.provisional:
            reopened.append(result.paper.student.id)
    return moved, reopened

"""The commands that follow an exam: mark, review, override and history."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli.exams import PATH
from grader.memory import keep_numpy_to_one_core, leave_to_collector

if TYPE_CHECKING:
    from grader.runs.marking import Request

RUN = click.argument("run", type=PATH)
NO_FEEDBACK = click.option("--no-feedback", is_flag=True, help="Write the CSV files only.")
DRY_RUN = click.option("--dry-run", is_flag=True, help="Show whose marks would move, and write nothing.")
_DECIMALS = {"point": ".", "comma": ","}


@click.command()
@RUN
@click.argument("answers", nargs=-1, type=PATH)
@NO_FEEDBACK
@DRY_RUN
@click.option("--remark", is_flag=True, help="Take today's rules for marks that older ones gave.")
@click.option("--worksheet", type=PATH, metavar="FILE", help="Moodle's grading worksheet: who uploaded what.")
@click.option("--columns", metavar="student=B,...", help="Name the columns that are not recognised.")
@click.option(
    "--decimal", type=click.Choice(list(_DECIMALS)), help="What 1,234 and 1.234 mean in these files."
)
@click.option("--policy", type=PATH, metavar="EXAM.toml", help="Take the marking settings of this exam file.")
@click.option("--problem", type=PATH, multiple=True, metavar="FILE", help="Take in a corrected problem file.")
@click.option("--credit", multiple=True, metavar="2a.T", help="Give everyone full marks for a flawed step.")
@click.option(
    "--absent", multiple=True, metavar="STUDENT", help="Set a student's script aside: absent, not zero."
)
@click.option("--present", multiple=True, metavar="STUDENT", help="Undo --absent.")
@click.option("--withdraw-credit", multiple=True, metavar="2a.T", help="Undo --credit.")
def mark(
    run: Path,
    answers: tuple[Path, ...],
    no_feedback: bool,
    dry_run: bool,
    remark: bool,
    worksheet: Path | None,
    columns: str | None,
    decimal: str | None,
    policy: Path | None,
    problem: tuple[Path, ...],
    credit: tuple[str, ...],
    absent: tuple[str, ...],
    present: tuple[str, ...],
    withdraw_credit: tuple[str, ...],
) -> None:
    """Mark the ANSWERS: files, folders or zip archives.

    The run keeps what is handed in, so late scripts can come on their own, and marking again needs no files.
    """
    from grader.intake.headings import parse_columns
    from grader.runs.marking import Request

    request = Request(
        answers=answers,
        absent=absent,
        present=present,
        remark=remark,
        worksheet=worksheet,
        columns=parse_columns(columns) if columns else None,
        decimal=_DECIMALS.get(decimal or ""),
        policy=policy,
        problems=problem,
        credit=credit,
        withdraw_credit=withdraw_credit,
    )
    _mark(run, request, no_feedback, dry_run)


@click.command()
@RUN
@click.argument("sheet", type=PATH, required=False)
@click.option(
    "--accept-all", is_flag=True, help="Accept the suggested mark of every theory answer still open."
)
@click.option(
    "--blank-is-zero", is_flag=True, help="Give nothing where an answer book's mark is still awaited."
)
@NO_FEEDBACK
@DRY_RUN
def review(
    run: Path, sheet: Path | None, accept_all: bool, blank_is_zero: bool, no_feedback: bool, dry_run: bool
) -> None:
    """Take your decisions from the review list, and mark again.

    Open results/review.csv, type a number or ok in the mark column, save it and run this. If you saved the
    list under another name, give that as SHEET.
    """
    from grader.runs.marking import Request

    request = Request(
        command="review", review_sheet=sheet, accept_all=accept_all, blank_is_zero=blank_is_zero
    )
    _mark(run, request, no_feedback, dry_run)


@click.command()
@RUN
@click.argument("student")
@click.argument("question")
@click.argument("step")
@click.argument("marks", metavar="MARK")
@click.option("--comment", default="", help="Your reason, which the student will see.")
@NO_FEEDBACK
@DRY_RUN
def override(
    run: Path,
    student: str,
    question: str,
    step: str,
    marks: str,
    comment: str,
    no_feedback: bool,
    dry_run: bool,
) -> None:
    """Set one student's mark for one step.

    A MARK of auto goes back to the automatic mark.
    """
    from grader.results.entries import Entry
    from grader.runs.marking import Request

    cells = {"student": student, "question": question, "step": step, "mark": marks, "comment": comment}
    _mark(run, Request(command="override", override=Entry(cells, "the command")), no_feedback, dry_run)


@click.command()
@RUN
@click.argument("student", required=False)
def history(run: Path, student: str | None) -> None:
    """Show what was handed in, decided and changed, and when."""
    from grader.runs.history_text import tell_history
    from grader.runs.run import open_run

    told = tell_history(open_run(run), student)
    for entry in told:
        click.secho(entry.heading, bold=True)
        click.echo("\n".join(f"  {line}" for line in entry.lines))
    if not told:
        click.echo("Nothing has been handed in or decided" + (f" for {student}." if student else "."))


def _mark(run: Path, request: "Request", no_feedback: bool, dry_run: bool) -> None:
    from grader.cli.progress import shown
    from grader.cli.summaries import show_marking
    from grader.runs.marking import mark_run, try_marking

    keep_numpy_to_one_core()
    marking = try_marking(run, request, shown) if dry_run else mark_run(run, request, not no_feedback, shown)
    leave_to_collector(marking)
    if dry_run:  # which writes no list of the changes, so shows them all
        show_marking(marking, most=len(marking.changes))
    else:
        show_marking(marking)
    is_anyone_in = marking.results.present or any(
        doubt.students for doubt in marking.history.state.open_doubts
    )
    if marking.batch.skipped or (request.answers and not is_anyone_in and not request.absent):
        raise SystemExit(1)

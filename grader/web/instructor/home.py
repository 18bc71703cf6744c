"""The first page: every exam in the folder, and what to do next with each."""

from dataclasses import dataclass
from pathlib import Path

from flask import Blueprint, current_app, url_for

from grader.errors import GraderError
from grader.files.fields import Fields
from grader.files.grid import read_text
from grader.runs.current import has_typed_rows
from grader.runs.run import read_run
from grader.web.instructor.desk import desk
from grader.web.instructor.layout import Stage, render, stages
from grader.web.instructor.standing import Tally, tally
from grader.web.instructor.wording import counted, in_plain_words

pages = Blueprint("home", __name__)


@dataclass(frozen=True)
class Card:
    title: str
    place: Path
    stages: list[Stage]
    next: str = ""  # the stage to go to
    news: str = ""
    fault: str = ""


@pages.get("/")
def index() -> str:
    folder = desk().folder
    issued = {run: folder.exam_of(run) for run in folder.runs()}
    cards = [_exam_card(exam) for exam in folder.exams() if exam not in issued.values()]
    cards += [_run_card(run, exam) for run, exam in issued.items()]
    cards.sort(key=lambda card: -card.place.stat().st_mtime)
    new = url_for("setting.new") if "setting.new" in current_app.view_functions else None
    return render("home", cards=cards, new=new)


def _exam_card(exam: Path) -> Card:
    try:
        title = Fields.parse(read_text(exam), str(exam)).text("title")
    except GraderError as error:
        return Card(exam.name, exam, stages(exam, None), "Set", fault=in_plain_words(error))
    return Card(title, exam, stages(exam, None), "Set", "The papers are not issued yet.")


def _run_card(run: Path, exam: Path | None) -> Card:
    try:
        count = tally(run)
    except (GraderError, OSError) as error:
        return Card(run.name, run, [], fault=in_plain_words(error))
    return Card(count.title, run, stages(exam, run), _next_stage(count), _news(count, run))


def _next_stage(count: Tally) -> str:
    if count.doubts or not count.handed_in:
        return "Take in"
    return "Mark" if count.to_mark else "Finish"


def _news(count: Tally, run: Path) -> str:
    if not count.is_begun:
        return f"{counted(count.students, 'paper')} issued. Nothing has come in yet."
    news = [f"{count.handed_in} of {counted(count.students, 'script')} in."]
    if count.doubts:
        news.append(f"{counted(count.doubts, 'doubt')} to settle.")
    if count.to_mark:
        news.append(f"{counted(count.to_mark, 'answer')} to look at.")
    if count.awaits_marking:
        news.append("The totals are yet to be worked out.")
    elif count.provisional:
        news.append(f"{counted(count.provisional, 'total is', 'totals are')} provisional.")
    elif count.handed_in and has_typed_rows(read_run(run)):
        news.append("Marks typed in a review list are not in the totals yet.")
    elif count.handed_in:
        news.append("Every total is final.")
    return " ".join(news)

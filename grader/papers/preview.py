"""One problem as it would print, for its author."""

from pathlib import Path
from tempfile import TemporaryDirectory

from grader.exams.exam import Exam, Paper, Part, Question, Section
from grader.formulas.formula import Values
from grader.marking.scheme import make_scheme
from grader.papers.press import document_path
from grader.papers.printing import join
from grader.papers.sources import PAPER, SOLUTION
from grader.papers.typeset import Typeset, typeset
from grader.problems.problem import Problem
from grader.sheets.roster import Student


def preview(problem: Problem, givens: Values, target: Path, home: Path | None = None) -> Typeset:
    """One PDF: the question with every step asked, then its worked solution."""
    scheme = make_scheme(problem)
    part = Part("1", scheme, sum(item.maximum for item in scheme.items.values()), "", "")
    exam = Exam(
        title=problem.title,
        institution="",
        code="",
        date="",
        duration="",
        instructions=(),
        sections=(Section("", 1, (Question(1, (part,)),)),),
        check_copying=False,
        attainment=0,
        text="",
    )
    paper = Paper(Student("Preview"), "preview", {part.label: dict(givens)})
    with TemporaryDirectory(prefix="grader-") as folder:
        result = typeset(exam, [paper], Path(folder), home)
        join([document_path(Path(folder), document, paper, "pdf") for document in (PAPER, SOLUTION)], target)
    return result

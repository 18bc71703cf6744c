"""Marking every script of a class, before any person has a say."""

from collections.abc import Callable, Collection, Mapping, Sequence

from grader.exams.exam import Exam, Paper, Part
from grader.marking.mark import Mark, Status
from grader.marking.part import mark_part
from grader.problems.solve import solve
from grader.results.copying import CopyFinder
from grader.results.model import Box, ClassResults, StudentResult
from grader.sheets.scripts import Script


def mark_class(
    exam: Exam,
    papers: Sequence[Paper],
    scripts: Mapping[str, Script],
    credited: Collection[Box] = (),
    advance: Callable[[int], None] = lambda count: None,
) -> ClassResults:
    """`credited` steps earn everyone full marks. `advance` hears of each part as it is finished."""
    results = [StudentResult(exam, paper, scripts.get(paper.student.id)) for paper in papers]
    finder = CopyFinder([paper.student.id for paper in papers]) if exam.check_copying else None
    for part in exam.parts.values():
        _mark_part(part, results, finder)
        advance(1)
    matches = finder.matches() if finder else {}
    for result in results:
        result.match = matches.get(result.paper.student.id)
    for label, step in credited:
        maximum = exam.parts[label].scheme.items[step].maximum
        full = Mark(Status.CORRECT, maximum, maximum, "Everyone is given full marks for this step.")
        for result in results:
            if result.script:
                result.marks[label] = result.marks[label] | {step: full}
    return ClassResults(exam, results, credited)


def _mark_part(part: Part, results: list[StudentResult], finder: CopyFinder | None) -> None:
    """Scripts that leave the part out share one dictionary of marks, so none may be changed in place."""
    label, scheme = part.label, part.scheme
    untouched = mark_part(scheme, {}, {}).marks
    keys = []
    attempts: list[dict[str, Mark] | None] = []
    for result in results:
        script, givens = result.script, result.paper.givens[label]
        answers = script.answers.get(label) if script else None
        values = solve(part.problem, givens) if answers or finder else {}
        marks = (
            mark_part(scheme, givens, answers, script.decimal, values).marks if script and answers else None
        )
        if script:
            result.marks[label] = marks or untouched
        keys.append(values)
        attempts.append(marks)
    if finder:
        finder.add(part, keys, attempts)

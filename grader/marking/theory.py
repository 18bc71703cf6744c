"""Marking a theory step."""

from grader.marking.mark import Mark, Status
from grader.problems.problem import Problem
from grader.problems.steps import Theory


def mark_theory(problem: Problem, step: Theory, text: str, maximum: float) -> Mark:
    return Mark(Status.REVIEW, 0.0, maximum, "A person marks this answer.")

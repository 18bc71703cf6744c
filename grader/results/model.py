"""The marks of a student, and of a class."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

from grader.intake.script import Script
from grader.intake.written import Written
from grader.marking.apportion import rounded
from grader.marking.mark import Mark, Status
from grader.papers.exam import Exam, Paper, Question

Box = tuple[str, str]  # a part's label and a step's name
WHOLE_SCRIPT = "all"  # stands for the label, in a decision on more than one part
_AWARDED = attrgetter("awarded")


@dataclass(frozen=True)
class Evidence:
    question: str
    step: str
    written: float
    other: float  # what the other paper's key has


@dataclass(frozen=True)
class Match:
    """A script whose wrong answers fit another student's paper."""

    other: str
    evidence: tuple[Evidence, ...]
    chance: float  # ranks matches, the least being the strongest; it is no true probability


@dataclass(frozen=True)
class Doubt:
    """A question about what was handed in, which a person must settle: whose it is, or whether it counts."""

    student: str  # under whom it is listed; empty when that is nobody, or many
    step: str  # tells a student's doubts apart: script, script2...
    kind: str
    note: str
    check: str
    scripts: tuple[int, ...] = ()  # by their numbers in the history
    students: tuple[str, ...] = ()  # whose totals the decision could change
    file: str = ""  # that could not be read
    pages: tuple[str, ...] = ()  # the scanned pages to look at; a decision is on the first

    @property
    def box(self) -> Box:
        return WHOLE_SCRIPT, self.step


@dataclass(eq=False)
class StudentResult:
    """`marks`, `match`, `queries` and `doubts` are settled before any total is read."""

    exam: Exam
    paper: Paper
    script: Script | None  # None for a student of whom no script counts, who has no marks at all
    marks: dict[str, dict[str, Mark]] = field(default_factory=dict)  # by part label, then step
    automatic: dict[Box, Mark] = field(default_factory=dict)  # the marks that were replaced or held
    match: Match | None = None
    queries: dict[Box, str] = field(default_factory=dict)  # what else awaits a person, and why
    doubts: list[Doubt] = field(default_factory=list)  # the open ones that could change the total
    unconfirmed: dict[Box, str] = field(default_factory=dict)  # the readings that await a person, and why

    @property
    def written(self) -> Mapping[Box, Written]:
        """The boxes that count, of a scanned sheet."""
        return (self.script and self.script.written) or {}

    def answer(self, label: str, step: str) -> str:
        return self.script.answers.get(label, {}).get(step, "") if self.script else ""

    def attempted(self, label: str) -> bool:
        """Whether the part has an answer, or marks from a person. Marks given to everyone are no attempt."""
        if self.script and self.script.answers.get(label):
            return True
        if any(part == label and (box.text or not box.said) for (part, _), box in self.written.items()):
            return True
        return any(part == label and self.marks[part][step].awarded for part, step in self.automatic)

    def attempted_question(self, question: Question) -> bool:
        return any(self.attempted(part.label) for part in question.parts)

    def awaited(self, label: str) -> int:
        """How many of the part's steps await the examiner."""
        return sum(mark.status is Status.REVIEW for mark in self.marks[label].values())

    @cached_property
    def part_totals(self) -> dict[str, float]:
        return {label: math.fsum(map(_AWARDED, marks.values())) for label, marks in self.marks.items()}

    @cached_property
    def question_totals(self) -> dict[int, float]:
        totals = self.part_totals
        return {
            question.number: math.fsum([totals[part.label] for part in question.parts])
            for question in self.exam.questions
        }

    @cached_property
    def counted(self) -> frozenset[int]:
        """The questions that count: the best of each section, an attempted one before a blank one."""
        best: list[int] = []
        for section in self.exam.sections:
            has_choice = section.answer < len(section.questions)
            ranked = sorted(section.questions, key=self._rank) if has_choice else section.questions
            best += [question.number for question in ranked[: section.answer]]
        return frozenset(best)

    def _rank(self, question: Question) -> tuple[float, bool]:
        return -round(self.question_totals[question.number], 9), not self.attempted_question(question)

    @cached_property
    def unrounded_total(self) -> float:
        return math.fsum(map(self.question_totals.__getitem__, self.counted))

    @cached_property
    def total(self) -> float:
        if not self.exam.round_total:
            return self.unrounded_total
        return min(rounded(self.unrounded_total, self.exam.round_total), self.exam.maximum)

    @cached_property
    def provisional(self) -> bool:
        if self.queries or self.doubts or self.unconfirmed:
            return True
        return Status.REVIEW in (mark.status for marks in self.marks.values() for mark in marks.values())


@dataclass(frozen=True)
class ClassResults:
    exam: Exam
    students: list[StudentResult]  # everyone who was issued a paper, in the roster's order
    credited: Collection[Box] = ()  # the steps for which everyone has full marks
    doubts: Sequence[Doubt] = ()  # all that are open

    @cached_property
    def present(self) -> list[StudentResult]:
        return [result for result in self.students if result.script]

    @cached_property
    def absent(self) -> list[StudentResult]:
        """Those with no script, and none in doubt that may be theirs."""
        return [result for result in self.students if not result.script and not result.doubts]

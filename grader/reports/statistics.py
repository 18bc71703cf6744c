"""The statistics of totals, questions and outcomes. Absent students are in none of them."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grader.exams.exam import Part, Question
from grader.formulas.figures import NOISE
from grader.results.model import ClassResults

Numbers = NDArray[np.float64]

BANDS = 10
FEWEST = 5  # students, below which a correlation or a warning would be chance


@dataclass(frozen=True)
class Totals:
    mean: float
    deviation: float | None  # of a sample, so a class of one has none
    lowest: float
    lower_quartile: float
    median: float
    upper_quartile: float
    highest: float
    bands: tuple[int, ...]  # students in each tenth of the maximum; a total on an edge goes up


@dataclass(frozen=True)
class QuestionStatistics:
    question: Question
    attempted: int
    counted: int  # attempts that count towards a total
    uptake: float | None  # the share of those present who attempted it
    mean: float | None  # among those who attempted it, as is the next
    discrimination: float | None

    @property
    def facility(self) -> float | None:
        """The mean as a share of the question's marks: the lower, the harder."""
        return None if self.mean is None else self.mean / self.question.marks


@dataclass(frozen=True)
class Attainment:
    """Of one course outcome, or one of Bloom's levels."""

    name: str
    parts: tuple[str, ...]
    shares: list[float | None]  # for each student present; None where none of these parts counts
    attained: list[bool]

    @property
    def assessed(self) -> int:
        return len(self.shares) - self.shares.count(None)

    @property
    def mean(self) -> float | None:
        return math.fsum(filter(None, self.shares)) / self.assessed if self.assessed else None

    @property
    def attaining(self) -> int:
        return sum(self.attained)

    @property
    def rate(self) -> float | None:
        return self.attaining / self.assessed if self.assessed else None


def total_statistics(results: ClassResults) -> Totals | None:
    """None when nobody sat."""
    totals = np.array([result.total for result in results.present])
    if not totals.size:
        return None
    tenths = np.floor(totals / results.exam.maximum * BANDS + NOISE).astype(int)
    lowest, lower, median, upper, highest = np.percentile(totals, [0, 25, 50, 75, 100]).tolist()
    return Totals(
        mean=float(totals.mean()),
        deviation=float(totals.std(ddof=1)) if totals.size > 1 else None,
        lowest=lowest,
        lower_quartile=lower,
        median=median,
        upper_quartile=upper,
        highest=highest,
        bands=tuple(np.bincount(tenths.clip(0, BANDS - 1), minlength=BANDS).tolist()),
    )


def question_statistics(results: ClassResults) -> list[QuestionStatistics]:
    questions, present = results.exam.questions, results.present
    marks = np.array([[result.question_totals[q.number] for q in questions] for result in present])
    marks = marks.reshape(len(present), len(questions))
    tried = np.array([[result.attempted_question(q) for q in questions] for result in present], dtype=bool)
    tried, counts = tried.reshape(marks.shape), _counts(results)
    earned, offered = marks * counts, counts * np.array([question.marks for question in questions])
    all_earned, all_offered = earned.sum(axis=1), offered.sum(axis=1)

    statistics = []
    for column, question in enumerate(questions):
        took = tried[:, column]
        # The rest of the paper is a share, since a choice of questions gives students different maxima.
        rest_earned, rest_offered = all_earned - earned[:, column], all_offered - offered[:, column]
        compared = took & (rest_offered > NOISE)
        rest = rest_earned[compared] / rest_offered[compared]
        statistics.append(
            QuestionStatistics(
                question,
                attempted=int(took.sum()),
                counted=int((took & counts[:, column]).sum()),
                uptake=float(took.mean()) if present else None,
                mean=float(marks[took, column].mean()) if took.any() else None,
                discrimination=_correlation(marks[compared, column], rest),
            )
        )
    return statistics


def outcome_attainment(results: ClassResults) -> list[Attainment]:
    return _attainment(results, lambda part: part.outcome)


def level_attainment(results: ClassResults) -> list[Attainment]:
    return _attainment(results, lambda part: part.level)


def _attainment(results: ClassResults, name_of: Callable[[Part], str]) -> list[Attainment]:
    groups: dict[str, list[tuple[int, Part]]] = {}
    for column, question in enumerate(results.exam.questions):
        for part in filter(name_of, question.parts):
            groups.setdefault(name_of(part), []).append((column, part))
    counts, least = _counts(results), results.exam.attainment / 100 - NOISE
    attainments = []
    for name in sorted(groups, key=_natural):
        earned, offered = np.zeros(len(counts)), np.zeros(len(counts))
        for column, part in groups[name]:
            marks = np.array([result.part_totals[part.label] for result in results.present])
            earned += counts[:, column] * marks
            offered += counts[:, column] * part.marks
        pairs = zip(earned.tolist(), offered.tolist(), strict=True)
        shares = [got / most if most else None for got, most in pairs]
        attained = [share is not None and share >= least for share in shares]
        attainments.append(Attainment(name, tuple(part.label for _, part in groups[name]), shares, attained))
    return attainments


def _counts(results: ClassResults) -> NDArray[np.bool_]:
    """Whether each question counts, with a row for each student present."""
    numbers = [question.number for question in results.exam.questions]
    rows = [[number in result.counted for number in numbers] for result in results.present]
    return np.array(rows, dtype=bool).reshape(len(rows), len(numbers))


def _correlation(first: Numbers, second: Numbers) -> float | None:
    if first.size < FEWEST or min(np.ptp(first), np.ptp(second)) < NOISE:
        return None
    return float(np.corrcoef(first, second)[0, 1])


def _natural(name: str) -> list[str]:
    """CO2 before CO10."""
    return [piece.zfill(12) if piece.isdecimal() else piece.casefold() for piece in re.split(r"(\d+)", name)]

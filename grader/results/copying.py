"""Finding scripts whose wrong answers fit another student's paper far better than chance would.

A wrong answer that is right on another paper scores points against that paper: the fewer papers it would
fit, the more. A slip that both students share adds a little, and an answer that does not fit takes points
away. A pair is listed when its points pass a bar that rises with the size of the class.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from grader.exams.exam import Part
from grader.formulas.figures import half_third_figure
from grader.formulas.formula import Values
from grader.marking.mark import WRONG, Mark
from grader.problems.steps import Choice, Step
from grader.results.model import Evidence, Match

Floats = NDArray[np.float64]
Papers = NDArray[np.intp]
Marks = Mapping[str, Mark]

_FITS = 0.011  # an answer within this share of another fits it
_NEIGHBOURHOOD = 0.2  # the share either way over which the papers' answers are taken to be evenly spread
# Points are natural logarithms: an answer that would fit one paper in 150 scores 5.
_MOST_POINTS = 6.5
_SAME_SLIP = 2.0  # for an answer that the other student gave too, and which is wrong on both papers
_MISFIT = 3.0
_BAR = 4.5  # above the logarithm of the class's size
_BAR_FOR_SOME_PARTS = 8.0  # where the rest of the script does not fit that paper
_MOST_LEADS = 6000  # papers looked through for one script, which keeps the cost in step with the class's size
_SHORTLIST = 4


class _Column:
    """One step's answer on every paper."""

    def __init__(self, step: Step, givens: list[str], keys: Floats, marks: Sequence[Marks | None]) -> None:
        self.name, self.calculated = step.name, step.kind == "value"
        self.givens = givens  # those that it rests on
        self.keys, self.ranked = keys, np.sort(keys)
        self.written = np.full(len(keys), math.nan)
        self.wrong = np.zeros(len(keys), dtype=bool)
        name, plain = self.name, []
        for at, own in enumerate(marks):
            if own is None:
                continue
            mark = own[name]
            if isinstance(mark.value, float):
                self.written[at], self.wrong[at] = mark.value, mark.status is WRONG
            elif mark.awarded:
                plain.append(at)
        self.written[plain] = keys[plain]  # a correct mark keeps no value where that is the key's own
        self.right = np.where(self.wrong | np.isnan(self.written), keys, self.written)

    def leads(self) -> Iterator[tuple[int, Papers]]:
        """Each script that is wrong here, with the papers on which its answer is right."""
        others = np.flatnonzero(np.abs(self.right - self.keys) > _FITS / 2 * np.abs(self.keys))
        papers = np.concatenate((np.arange(len(self.keys)), others))
        answers = np.concatenate((self.keys, self.right[others]))
        order = np.argsort(answers)
        papers, answers = papers[order], answers[order]
        scripts = np.flatnonzero(self.wrong & (self.written != 0))
        values = self.written[scripts]
        near = _FITS * np.abs(values)
        starts, ends = answers.searchsorted(values - near), answers.searchsorted(values + near, "right")
        for script, start, end in zip(scripts.tolist(), starts.tolist(), ends.tolist(), strict=True):
            if end > start:
                yield script, papers[start:end]

    def points(self, value: float, miss: float) -> float:
        """The rarer it is for one of the other papers to come as near to a value, the more."""
        span = max(miss, half_third_figure(value)) * 1.001
        wide = _NEIGHBOURHOOD * abs(value)
        low, near_low, near_high, high = self.ranked.searchsorted(
            (value - wide, value - span, value + span, value + wide)
        ).tolist()
        # Givens are round numbers, so papers may share an answer more often than their spread suggests.
        evenly = (high - low + 1) * span / wide if self.calculated else 1.0
        return min(_MOST_POINTS, max(0.0, math.log(len(self.keys) / max(evenly, near_high - near_low - 1))))


@dataclass(frozen=True, eq=False)
class _Sheet:
    """One part of the exam, across the class."""

    label: str
    columns: list[_Column]
    givens: dict[str, NDArray[np.generic]]

    def compare(self, script: int, paper: int) -> tuple[float, list[Evidence]]:
        points, evidence = 0.0, []
        # Answers that are wrong through one and the same given are a single coincidence.
        fresh = {name for name, values in self.givens.items() if values[script] != values[paper]}
        for column in self.columns:
            value = column.written.item(script)
            if math.isnan(value):
                continue
            key, right = column.keys.item(paper), column.right.item(paper)
            other = key if abs(key - value) <= abs(right - value) else right
            miss, fits = abs(other - value), _FITS * abs(value)
            if miss <= fits and column.wrong[script]:
                evidence.append(Evidence(self.label, column.name, value, other))
                if value and not fresh.isdisjoint(column.givens):
                    points += column.points(value, miss)
                    fresh.difference_update(column.givens)
            elif miss > fits:
                same_slip = column.wrong[script] and abs(column.written.item(paper) - value) <= fits
                points += _SAME_SLIP * column.calculated if same_slip else -_MISFIT
        return points, evidence


class CopyFinder:
    """Takes the class's marks a part at a time, then weighs each script's evidence across the parts."""

    def __init__(self, students: Sequence[str]) -> None:
        self._students = students
        self._sheets: list[_Sheet] = []

    def add(self, part: Part, keys: Sequence[Values], marks: Sequence[Marks | None]) -> None:
        """`keys` and `marks` have an entry for every paper; the marks are None where it is not attempted."""
        problem, columns = part.problem, []
        for name, step in problem.solved.items():
            if name in part.scheme.items and not step.is_text and not isinstance(step, Choice):
                used = {used for earlier in problem.needed([name]) for used in earlier.inputs}
                answers = np.array([values[name] for values in keys], dtype=float)
                columns.append(
                    _Column(step, [given for given in problem.givens if given in used], answers, marks)
                )
        if columns:
            givens = {name: np.array([values[name] for values in keys]) for name in problem.givens}
            self._sheets.append(_Sheet(part.label, columns, givens))

    def matches(self) -> dict[str, Match]:
        leads: dict[int, list[tuple[_Sheet, Papers]]] = defaultdict(list)
        for sheet in self._sheets:
            for column in sheet.columns:
                for script, papers in column.leads():
                    leads[script].append((sheet, papers))
        found = {}
        for script, own in leads.items():
            matches = filter(None, (self._match(script, paper, own) for paper in _shortlist(script, own)))
            if best := min(matches, key=lambda match: match.chance, default=None):
                found[self._students[script]] = best
        return found

    def _match(self, script: int, paper: int, leads: list[tuple[_Sheet, Papers]]) -> Match | None:
        size = math.log(len(self._students))
        likeliest = {sheet for sheet, papers in leads if paper in papers.tolist()}
        if sum(max(sheet.compare(script, paper)[0], 0) for sheet in likeliest) < size:
            return None  # nearly every honest script ends here, and the other parts need no look
        compared = [sheet.compare(script, paper) for sheet in self._sheets]
        whole = sum(points for points, _ in compared) - size - _BAR
        some = sum(max(points - 1, 0) for points, _ in compared) - size - _BAR_FOR_SOME_PARTS
        evidence = tuple(item for points, items in compared if points > 0 or whole >= 0 for item in items)
        if max(whole, some) < 0 or len(evidence) < 2:
            return None
        return Match(self._students[paper], evidence, math.exp(-max(whole, some) - _BAR))


def _shortlist(script: int, leads: list[tuple[_Sheet, Papers]]) -> list[int]:
    """The few papers that most of a script's wrong answers point to, the rarest answers counting most."""
    lists = sorted((papers for _, papers in leads), key=len)
    totals = accumulate(map(len, lists))
    lists = lists[: max(2, sum(total <= _MOST_LEADS for total in totals))]
    if len(lists) < 2:
        return []
    lengths = np.array([len(papers) for papers in lists])
    papers, places = np.unique(np.concatenate(lists), return_inverse=True)
    votes = np.bincount(places, np.repeat(1 + 0.5 / (1 + lengths), lengths))
    best = np.argsort(-votes, kind="stable")[:_SHORTLIST]
    return [paper for paper in papers[best[votes[best] >= 2]].tolist() if paper != script]

"""Finding scripts whose wrong answers fit another student's paper far better than chance would.

A wrong answer that is right on another paper scores points against that paper: the fewer papers it would
fit, the more. A slip that both students share adds a little, and an answer that does not fit takes points
away. A pair is listed when its points pass a bar that rises with the size of the class.

A script that fits no paper closely is tried again with room for figures moved by a few per cent.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import accumulate, compress

import numpy as np
from numpy.typing import NDArray

from grader.marking.mark import WRONG, Mark
from grader.papers.exam import Part
from grader.problems.formulas.figures import half_third_figure
from grader.problems.formulas.formula import Values
from grader.problems.steps import Step
from grader.results.model import Evidence, Match
from grader.results.near_copies import NEAR, Calculation, Floats, near_pairs

Papers = NDArray[np.int32]
Marks = Mapping[str, Mark]

_FITS = 0.011  # an answer within this share of another fits it
_SEARCHED = 0.007  # three figures and a little more; a paper is looked for only by fits this close
_NEIGHBOURHOOD = 0.2  # the share either way over which the papers' answers are taken to be evenly spread
# Points are natural logarithms: an answer that would fit one paper in 150 scores 5.
_MOST_POINTS = 6.5
_SAME_SLIP = 2.0  # for an answer that the other student gave too, and which is wrong on both papers
_MISFIT = 3.0
_BAR = 4.5  # above the logarithm of the class's size
_BAR_FOR_SOME_PARTS = 8.0  # where the rest of the script does not fit that paper
_MOST_LEADS = 3000  # papers looked through for one script, which keeps the cost in step with the class's size
_SHORTLIST = 4


@dataclass(frozen=True)
class _Fit:
    """How closely a copy is taken to follow its source."""

    within: float
    least_miss: float  # a share: to come nearer than this is luck
    repeated: float  # the points for a wrong answer that fits through givens which have already scored
    own_room: float  # an answer within this share of its own key is rough arithmetic, and scores nothing


_EXACT = _Fit(_FITS, least_miss=0.0, repeated=0.0, own_room=0.0)
_MOVED = _Fit(NEAR, least_miss=0.03, repeated=1.0, own_room=0.07)


class _Column:
    """One step's answer on every paper."""

    def __init__(self, step: Step, givens: list[str], keys: Floats, marks: Sequence[Marks | None]) -> None:
        self.name, self.calculated = step.name, step.is_calculation
        self.givens = givens  # those that it rests on
        self.keys, self.ranked = keys, np.sort(keys)
        name, written, wrong = self.name, [math.nan] * len(keys), [False] * len(keys)
        for at, (own, key) in enumerate(zip(marks, keys.tolist(), strict=True)):
            if own is None:
                continue
            mark = own[name]
            if mark.hold and mark.value is None:  # it waits for a person, so go by the box as it stands
                mark = mark.hold.withheld
            if isinstance(mark.value, float):
                written[at], wrong[at] = mark.value, mark.status is WRONG
            elif mark.awarded:
                written[at] = key  # a correct mark keeps no value where that is the key's own
        self.written, self.wrong = np.array(written, dtype=float), np.array(wrong, dtype=bool)
        self.right = np.where(self.wrong | np.isnan(self.written), keys, self.written)

    def leads(self) -> Iterator[tuple[int, Papers]]:
        """Each script that is wrong here, with the papers that its answer fits.

        A paper on which it is right is listed twice, and one whose student has the same slip once.
        """
        everyone = np.arange(len(self.keys), dtype=np.int32)
        off_key = everyone[np.abs(self.right - self.keys) > _FITS / 2 * np.abs(self.keys)]
        scripts = everyone[self.wrong & (self.written != 0)]
        values = self.written[scripts]
        papers = np.concatenate((*[everyone, off_key] * 2, scripts))
        answers = np.concatenate((*[self.keys, self.right[off_key]] * 2, values))
        order = np.argsort(answers)
        papers, answers = papers[order], answers[order]
        near = _SEARCHED * np.abs(values)
        starts, ends = answers.searchsorted(values - near), answers.searchsorted(values + near, "right")
        for script, start, end in zip(scripts.tolist(), starts.tolist(), ends.tolist(), strict=True):
            if end > start + 1:  # it always finds itself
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
class PartAnswers:
    """One part of the exam, across the class."""

    label: str
    columns: list[_Column]
    givens: dict[str, NDArray[np.generic]]

    def _table(self) -> tuple[Floats, Floats, Floats, NDArray[np.bool_]]:
        """The columns' arrays side by side, with a row for each paper."""
        written, keys, right, wrong = (
            np.column_stack([getattr(column, name) for column in self.columns])
            for name in ("written", "keys", "right", "wrong")
        )
        return written, keys, right, wrong

    def calculations(self) -> list[Calculation]:
        calculated = (column for column in self.columns if column.calculated)
        return [Calculation(column.keys, column.written, column.wrong) for column in calculated]

    def ceilings(self, scripts: Papers, papers: Papers) -> Floats:
        """For many pairs at once, a bound that `compare` cannot exceed."""
        written, keys, right, wrong = self._table()
        values, slipped = written[scripts], wrong[scripts]
        room = _FITS * np.abs(values)
        fits = np.minimum(np.abs(keys[papers] - values), np.abs(right[papers] - values)) <= room
        shared = slipped & (np.abs(written[papers] - values) <= room)
        misfits = np.where(shared, _SAME_SLIP, -_MISFIT * ~np.isnan(values))
        total: Floats = np.where(fits, _MOST_POINTS * slipped, misfits).sum(axis=1)
        return total

    def compare(self, script: int, paper: int, fit: _Fit = _EXACT) -> tuple[float, list[Evidence]]:
        points, evidence = 0.0, []
        # Answers that are wrong through one and the same given are a single coincidence.
        fresh = {name for name, values in self.givens.items() if values.item(script) != values.item(paper)}
        for column in self.columns:
            value = column.written.item(script)
            if math.isnan(value):
                continue
            key, right = column.keys.item(paper), column.right.item(paper)
            other = key if abs(key - value) <= abs(right - value) else right
            miss, fits = abs(other - value), fit.within * abs(value)
            if miss <= fits and column.wrong.item(script):
                evidence.append(Evidence(self.label, column.name, value, other))
                if abs(column.keys.item(script) - value) < fit.own_room * abs(value):
                    continue
                if value and not fresh.isdisjoint(column.givens):
                    points += column.points(value, max(miss, fit.least_miss * abs(value)))
                    fresh.difference_update(column.givens)
                elif value and column.calculated:
                    points += fit.repeated
            elif miss > fits:
                theirs = column.written.item(paper)
                if column.wrong.item(script) and abs(theirs - value) <= fits:
                    evidence.append(Evidence(self.label, column.name, value, theirs))
                    points += _SAME_SLIP * column.calculated
                else:
                    points -= _MISFIT
        return points, evidence


def tabulate(part: Part, keys: Sequence[Values], marks: Sequence[Marks | None]) -> PartAnswers:
    """`keys` and `marks` have an entry for every paper; marks are None where it is not attempted."""
    problem, columns = part.problem, []
    for name, step in problem.solved.items():
        if name in part.scheme.items and not step.is_text and not step.is_free:
            used = {used for earlier in problem.needed([name]) for used in earlier.inputs}
            answers = np.array([values[name] for values in keys], dtype=float)
            columns.append(
                _Column(step, [given for given in problem.givens if given in used], answers, marks)
            )
    givens = {name: np.array([values[name] for values in keys]) for name in problem.givens}
    return PartAnswers(part.label, columns, givens)


class CopyFinder:
    """Weighs each script's evidence across the parts."""

    def __init__(self, students: Sequence[str], sheets: Sequence[PartAnswers]) -> None:
        self._students = students
        self._size = math.log(max(len(students), 1))
        # The fewest answers that could clear the bar.
        self._fewest = max(2, math.ceil((self._size + _BAR) / _MOST_POINTS))
        self._sheets = [sheet for sheet in sheets if sheet.columns]

    def matches(self, pool: Executor | None = None) -> dict[str, Match]:
        """A `pool` does the looser search meanwhile."""
        calculations = [sheet.calculations() for sheet in self._sheets]
        near = pool.submit(near_pairs, calculations) if pool else None
        leads: dict[int, list[tuple[PartAnswers, Papers]]] = defaultdict(list)
        for sheet in self._sheets:
            for column in sheet.columns:
                for script, papers in column.leads():
                    leads[script].append((sheet, papers))
        pairs = [
            (script, paper)
            for script, own in leads.items()
            for paper in self._shortlist(script, [papers for _, papers in own])
        ]
        found: dict[str, Match] = {}
        for script, paper in self._promising(pairs):
            likeliest = {sheet for sheet, papers in leads[script] if (papers == paper).any()}
            if sum(max(sheet.compare(script, paper)[0], 0) for sheet in likeliest) >= self._size:
                self._try(script, paper, _EXACT, found)
        for script, paper in near.result() if near else near_pairs(calculations):
            if self._students[script] not in found:
                self._try(script, paper, _MOVED, found)
        return found

    def _promising(self, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """Nearly every pair of honest students drops out here, with no step-by-step look."""
        scripts, papers = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
        most = sum(
            (np.maximum(sheet.ceilings(scripts, papers), 0) for sheet in self._sheets), np.zeros(len(pairs))
        )
        return list(compress(pairs, (most >= self._size).tolist()))

    def _shortlist(self, script: int, leads: list[Papers]) -> list[int]:
        """The few papers that most of a script's wrong answers point to."""
        if len(leads) < 2:
            return []
        leads.sort(key=len)
        within = sum(total <= _MOST_LEADS for total in accumulate(map(len, leads)))
        papers = np.sort(np.concatenate(leads[: max(within, self._fewest)]))
        gap = 2 * self._fewest - 2
        votes = Counter(papers[gap:][papers[gap:] == papers[:-gap]].tolist())
        best = sorted(votes, key=votes.__getitem__, reverse=True)[: _SHORTLIST + 1]
        return [paper for paper in best if paper != script]

    def _try(self, script: int, paper: int, fit: _Fit, found: dict[str, Match]) -> None:
        """Record a pair that clears the bar, unless the script has a stronger match."""
        surplus, evidence = self._weigh(script, paper, fit)
        # The student who was copied from has slips in common with the copier, but fits their paper worse.
        if surplus < 0 or len(evidence) < 2 or surplus < self._weigh(paper, script, fit)[0] + _MISFIT:
            return
        student, chance = self._students[script], math.exp(-surplus - _BAR)
        if student not in found or chance < found[student].chance:
            found[student] = Match(self._students[paper], evidence, chance)

    def _weigh(self, script: int, paper: int, fit: _Fit) -> tuple[float, tuple[Evidence, ...]]:
        """By how many points the script clears the bar against a paper, and the answers that show it."""
        compared = [sheet.compare(script, paper, fit) for sheet in self._sheets]
        whole = sum(points for points, _ in compared) - self._size - _BAR
        some = sum(max(points - 1, 0) for points, _ in compared) - self._size - _BAR_FOR_SOME_PARTS
        fitting = (items for points, items in compared if points > 0)
        return max(whole, some), tuple(item for items in fitting for item in items)

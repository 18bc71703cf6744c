"""Finding scripts whose wrong answers fit another student's paper far better than chance would."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grader.exams.exam import Part
from grader.formulas.formula import Values
from grader.marking.mark import Mark, Status
from grader.problems.steps import Choice, Solved
from grader.results.model import Evidence, Match

Floats = NDArray[np.float64]

_FITS = 0.012  # an answer this near another paper's fits it
_CLOSEST = 0.001  # a fit nearer than this says no more
_NEIGHBOURHOOD = 0.15  # over which the density of the papers' answers is taken
_LEADS_KEPT = 50
# Weights of evidence, as natural logarithms of odds.
_PER_PART = 1.0
_UNFITTING = {Status.CORRECT: 2.5, Status.CARRIED: 0.5, Status.PARTIAL: 1.5, Status.WRONG: 1.5}
_NEEDED = 6.0  # beyond the logarithm of the class's size


@dataclass(frozen=True)
class _Lead:
    """The papers that one part of one script fits."""

    label: str
    papers: NDArray[np.intp]
    weights: Floats
    written: dict[str, float]  # its wrong answers


class CopyFinder:
    """Takes the class's marks a part at a time, then weighs each script's evidence across the parts."""

    def __init__(self, students: Sequence[str]) -> None:
        self._students = students
        self._leads: dict[int, list[_Lead]] = defaultdict(list)
        self._keys: dict[str, dict[str, Floats]] = {}

    def add(self, part: Part, keys: Sequence[Values], marks: Sequence[Mapping[str, Mark] | None]) -> None:
        """`keys` and `marks` have an entry for every paper; the marks are None where it is not attempted."""
        steps = [item.step for item in part.scheme.items.values()]
        names = [
            s.name for s in steps if isinstance(s, Solved) and not s.is_text and not isinstance(s, Choice)
        ]
        if not names:
            return
        table = np.array([[values[name] for name in names] for values in keys], dtype=float)
        order = np.argsort(table, axis=0)
        ranked = np.take_along_axis(table, order, axis=0).T.copy()
        self._keys[part.label] = dict(zip(names, table.T, strict=True))
        for index, own in enumerate(marks):
            if own and any(own[name].status is Status.WRONG for name in names):
                lead = _lead(part.label, names, [own[name] for name in names], index, table, order, ranked)
                if lead:
                    self._leads[index].append(lead)

    def matches(self) -> dict[str, Match]:
        found = {}
        for index, leads in self._leads.items():
            weights: dict[int, float] = defaultdict(float)
            for lead in leads:
                for paper, weight in zip(lead.papers.tolist(), lead.weights.tolist(), strict=True):
                    weights[paper] += weight
            other = max(weights, key=weights.__getitem__)
            surplus = weights[other] - math.log(len(self._students))
            evidence = self._evidence(leads, other) if surplus >= _NEEDED else ()
            if len(evidence) >= 2:
                found[self._students[index]] = Match(self._students[other], evidence, math.exp(-surplus))
        return found

    def _evidence(self, leads: list[_Lead], other: int) -> tuple[Evidence, ...]:
        return tuple(
            Evidence(lead.label, name, written, key)
            for lead in leads
            if other in lead.papers
            for name, written in lead.written.items()
            if abs(written - (key := float(self._keys[lead.label][name][other]))) <= _FITS * abs(written)
        )


def _lead(
    label: str,
    names: list[str],
    marks: list[Mark],
    own: int,
    table: Floats,
    order: NDArray[np.intp],
    ranked: Floats,
) -> _Lead | None:
    wrong = {
        column: mark.value
        for column, mark in enumerate(marks)
        if mark.status is Status.WRONG and isinstance(mark.value, float) and mark.value
    }
    windows, densities = [], {}
    for column, value in wrong.items():
        near, wide = _FITS * abs(value), _NEIGHBOURHOOD * abs(value)
        edges = ranked[column].searchsorted((value - wide, value - near, value + near, value + wide)).tolist()
        densities[column] = (edges[3] - edges[0]) / (len(table) * _NEIGHBOURHOOD)
        if edges[2] > edges[1]:
            windows.append(order[edges[1] : edges[2], column])
    if not windows:
        return None
    # A copied part fits at nearly every step, so its rarest answers are enough to find the paper by.
    papers = np.unique(np.concatenate(sorted(windows, key=len)[:3]))
    written = np.array(
        [mark.value if isinstance(mark.value, float) else table[own, i] for i, mark in enumerate(marks)]
    )
    misses = np.abs(table[papers] - written) / np.maximum(np.abs(written), 1e-12)
    weights = -_PER_PART - (misses > _FITS) @ np.array([_UNFITTING.get(mark.status, 0.0) for mark in marks])
    if weights.max() < -math.log(len(table) / _CLOSEST) * len(windows):
        return None
    for column, value in wrong.items():
        fits = misses[:, column] <= _FITS
        miss = np.maximum(misses[fits, column], _CLOSEST)
        # Givens are round numbers, so papers may share an answer more often than their spread suggests.
        spans = miss * abs(value)
        as_near = ranked[column].searchsorted(value + spans * 1.001) - ranked[column].searchsorted(
            value - spans * 1.001
        )
        chance = np.maximum(densities[column] * miss, (as_near - 1) / len(table))
        weights[fits] -= np.log(np.minimum(chance, 1))
    best = np.argsort(-weights)[:_LEADS_KEPT]
    best = best[(weights[best] > 0) & (papers[best] != own)]
    if not len(best):
        return None
    return _Lead(
        label, papers[best], weights[best], {names[column]: value for column, value in wrong.items()}
    )

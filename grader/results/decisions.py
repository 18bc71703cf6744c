"""A person's decisions, laid over the automatic marks."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.formulas.figures import plain, shown
from grader.marking.mark import Mark, Status
from grader.results.model import Box, Match, StudentResult, marks_text
from grader.sheets.scripts import Script

# Two decisions concern a whole script. They stand where a part's label and a step's name would.
MATCH: Box = ("all", "match")
SCRIPT: Box = ("all", "script")

HELD = "Held for the examiner to confirm."


@dataclass(frozen=True)
class Decision:
    """For MATCH, `awarded` is 1 to release the carried marks and 0 to withhold them. For SCRIPT it is 1."""

    student: str
    question: str
    step: str
    awarded: float
    maximum: float  # of the step, when the decision was made
    comment: str
    check: str  # ties it to the answer that the person saw

    @property
    def box(self) -> Box:
        return self.question, self.step


def check_of(result: StudentResult, box: Box) -> str:
    """A short fingerprint of what a decision is about. It starts with a letter, so Excel leaves it alone."""
    subject: object = result.answer(*box)
    if box in (MATCH, SCRIPT) and result.script:
        subject = result.script.answers
    text = json.dumps([result.paper.student.id, box, subject], sort_keys=True)
    return "k" + hashlib.sha256(text.encode()).hexdigest()[:11]


def apply_decisions(
    result: StudentResult, decisions: Mapping[Box, Decision], rivals: Sequence[Script]
) -> None:
    """`rivals` are the other scripts that came in together with the one that counts."""
    current = {
        box: decision for box, decision in decisions.items() if decision.check == check_of(result, box)
    }
    if rivals and SCRIPT not in current and result.script:
        others = "; ".join(script.source for script in rivals)
        result.queries[SCRIPT] = (
            f"Differing scripts came in under this id. The latest counts ({result.script.source}), "
            f"not {others}. Type ok to confirm it, or hand in the right script again on its own."
        )
    if result.match:
        _hold(result, result.match, current.get(MATCH))
    for box, decision in decisions.items():
        if box in (MATCH, SCRIPT):
            continue
        mark = result.automatic.get(box) or result.marks[box[0]][box[1]]
        earlier = f"Your mark of {marks_text(decision.awarded)} is not applied"
        earlier += f" (“{decision.comment}”)" if decision.comment else ""
        if box not in current:
            result.queries[box] = f"{earlier}: the answer has changed since."
        elif abs(decision.maximum - mark.maximum) > 1e-9:
            result.queries[box] = f"{earlier}: the step was then out of {marks_text(decision.maximum)}."
        else:
            _replace(result, box, _decided(mark, decision))


def _decided(mark: Mark, decision: Decision) -> Mark:
    full = decision.awarded >= mark.maximum
    status = Status.CORRECT if full else Status.PARTIAL if decision.awarded else Status.WRONG
    reason = f"Marked by the examiner: {decision.comment}" if decision.comment else "Marked by the examiner."
    if mark.status is Status.REVIEW and mark.awarded == decision.awarded > 0 and not decision.comment:
        reason = f"Confirmed by the examiner. {mark.reason}"
    return replace(mark, status=status, awarded=decision.awarded, reason=reason, cause="")


def _hold(result: StudentResult, match: Match, decision: Decision | None) -> None:
    if decision and decision.awarded:
        return
    held = 0.0
    for label in dict.fromkeys(evidence.question for evidence in match.evidence):
        for step, mark in result.marks[label].items():
            if mark.status is Status.CARRIED:
                held += mark.awarded
                status, reason = (
                    (Status.WRONG, "Not credited, by the examiner's decision.")
                    if decision
                    else (Status.REVIEW, HELD)
                )
                _replace(result, (label, step), replace(mark, status=status, awarded=0.0, reason=reason))
    if not decision:
        result.queries[MATCH] = _match_text(match, held)


def _match_text(match: Match, held: float) -> str:
    pairs = "; ".join(
        f"{item.question} {item.step}: {plain(shown(item.written))} against {plain(shown(item.other))}"
        for item in match.evidence
    )
    return (
        f"{len(match.evidence)} wrong answers here would be right on {match.other}'s paper ({pairs}). "
        f"That is a much closer fit than slips usually give. {marks_text(held)} carried marks are held: "
        "type ok to release them, or 0 to withhold them."
    )


def _replace(result: StudentResult, box: Box, mark: Mark) -> None:
    label, step = box
    result.automatic.setdefault(box, result.marks[label][step])
    result.marks[label] = result.marks[label] | {step: mark}

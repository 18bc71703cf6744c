"""A person's decisions, laid over the automatic marks."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from grader.intake.written import ILLEGIBLE, Written
from grader.marking.evidence import CARRIED_MARKS
from grader.marking.mark import REVIEW, Hold, Mark, Status, marks_text
from grader.problems.formulas.figures import plain, shown
from grader.results.answer_book import IN_THE_BOOK
from grader.results.model import WHOLE_SCRIPT, Box, Match, StudentResult

MATCH: Box = (WHOLE_SCRIPT, "match")
HELD = "Held for the examiner to confirm."
WITHHELD = "Not credited, by the examiner's decision."
CONFIRMED = "Confirmed by the examiner. "
_HOLD = "held-"  # begins the name of a decision on the steps that the marker holds in one part
_READ = "read-"  # and that of a decision on what a scanned box says


@dataclass(frozen=True)
class Decision:
    """On held marks, `awarded` is 1 to release them and 0 to withhold them."""

    student: str
    question: str
    step: str
    awarded: float
    comment: str
    check: str  # ties it to the answer that the person saw
    maximum: float = 1.0  # the step's worth when the decision was made
    automatic: float = 0.0  # what the marker then awarded or suggested
    use: str = ""  # on a doubt: what becomes of its scripts; empty to leave them as they are
    owner: str = ""  # and whose they are, if that changes
    text: str = ""  # what a scanned box says, or which page of the sheet a scanned page is

    @property
    def box(self) -> Box:
        return self.question, self.step

    @property
    def follows_suggestion(self) -> bool:
        return self.awarded == self.automatic and not self.comment


def hold_box(label: str, hold: Hold) -> Box:
    return label, _HOLD + hold.kind.split()[0]


def is_hold(box: Box) -> bool:
    return box[1].startswith(_HOLD)


@lru_cache(maxsize=4096)
def is_step(box: Box) -> bool:
    return box[0] != WHOLE_SCRIPT and not box[1].startswith((_HOLD, _READ))


def reading_box(box: Box) -> Box:
    return box[0], _READ + box[1]


def is_reading(box: Box) -> bool:
    return box[1].startswith(_READ)


def box_read(box: Box) -> Box:
    """The step whose reading this names."""
    return box[0], box[1].removeprefix(_READ)


def reading_check(student: str, box: Box, written: Written) -> str:
    """It ties a person's word on a step's box to the pictures that they saw."""
    return make_check(student, reading_box(box), json.dumps([written.guess, written.crops]))


def is_doubt(box: Box) -> bool:
    return box[0] == WHOLE_SCRIPT and box != MATCH


def decide(result: StudentResult, box: Box, awarded: float, comment: str, check: str) -> Decision:
    if not is_step(box):
        return Decision(result.paper.student.id, *box, awarded, comment, check)
    mark = automatic_mark(result, box)
    return Decision(result.paper.student.id, *box, awarded, comment, check, mark.maximum, mark.awarded)


def suggestion(result: StudentResult, box: Box) -> float | None:
    """The mark that "ok" stands for, where there is one."""
    if not is_step(box) or (box in result.written and result.written[box].said == ILLEGIBLE):
        return None
    mark, step = automatic_mark(result, box), result.exam.parts[box[0]].scheme.items[box[1]].step
    if mark.status is not REVIEW or (step.has_suggested_mark and mark.reason != IN_THE_BOOK):
        return mark.awarded
    return None


def may_go_unread(result: StudentResult, box: Box) -> bool:
    """Whether a step that awaits a person has a suggested mark which may be accepted in bulk."""
    mark, step = result.marks[box[0]][box[1]], result.exam.parts[box[0]].problem.steps[box[1]]
    return step.has_suggested_mark and mark.reason != IN_THE_BOOK and not mark.must_be_read


def check_of(result: StudentResult, box: Box) -> str:
    answer = result.answer(*box)
    if result.script and not is_step(box):
        answers = result.script.answers
        answer = json.dumps(answers if box[0] == WHOLE_SCRIPT else answers.get(box[0]), sort_keys=True)
    return make_check(result.paper.student.id, box, answer)


def make_check(student: str, box: Box, answer: str) -> str:
    """Fingerprints of a student's step and of its answer, after a letter so that Excel leaves them alone."""
    return f"{_box_check(student, box)}-{_answer_digest(answer)}"


def concerns(check: str, student: str, box: Box) -> bool:
    """Whether a check was made for this student's step, whatever its answer then was."""
    return check.startswith(_box_check(student, box))


def _box_check(student: str, box: Box) -> str:
    return "k" + _digest("\0".join((student, *box)))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:10]


_answer_digest = lru_cache(maxsize=1024)(_digest)


def automatic_mark(result: StudentResult, box: Box) -> Mark:
    return result.automatic.get(box) or result.marks[box[0]][box[1]]


def apply_decisions(result: StudentResult, decisions: Mapping[Box, Decision]) -> None:
    current = {
        box: decision for box, decision in decisions.items() if decision.check == check_of(result, box)
    }
    for box, decision in current.items():
        if is_hold(box):
            _end_hold(result, box, released=bool(decision.awarded))
    if result.match:
        _hold(result, result.match, current.get(MATCH))
    for box, decision in decisions.items():
        if not is_step(box):
            continue
        mark, yours = automatic_mark(result, box), f"Your mark of {marks_text(decision.awarded)}"
        yours += f" (“{decision.comment}”)" if decision.comment else ""
        if box not in current:
            result.queries[box] = f"{yours} is not applied: the answer has changed since."
        elif abs(decision.maximum - mark.maximum) > 1e-9:
            result.queries[box] = (
                f"{yours} is not applied: the step was then out of {marks_text(decision.maximum)}."
            )
        else:
            _replace(result, box, _decided(mark, decision))
            if _overtaken(decision, mark):
                result.queries[box] = (
                    f"{yours} stands, but the automatic mark is now {marks_text(mark.awarded)}."
                )


def _overtaken(decision: Decision, mark: Mark) -> bool:
    """Whether a changed key or policy gives the person cause to look again."""
    if abs(mark.awarded - decision.automatic) <= 1e-9:
        return False
    return decision.follows_suggestion or mark.awarded > decision.awarded + 1e-9


def _decided(mark: Mark, decision: Decision) -> Mark:
    if mark.reason == IN_THE_BOOK and not (decision.awarded or decision.comment):
        return Mark(Status.BLANK, 0.0, mark.maximum, "No marks from the answer book.")
    full = decision.awarded >= mark.maximum
    status = Status.CORRECT if full else Status.PARTIAL if decision.awarded else Status.WRONG
    reason = f"Marked by the examiner: {decision.comment}" if decision.comment else "Marked by the examiner."
    if mark.status is Status.REVIEW and mark.awarded == decision.awarded > 0 and not decision.comment:
        reason = CONFIRMED + mark.reason
    return mark._replace(status=status, awarded=decision.awarded, reason=reason, cause="", hold=None)


def _end_hold(result: StudentResult, box: Box, released: bool) -> None:
    label = box[0]
    for step, mark in result.marks[label].items():
        if mark.hold and hold_box(label, mark.hold) == box:
            _replace(result, (label, step), mark.hold.released if released else mark.hold.withheld)


def _hold(result: StudentResult, match: Match, decision: Decision | None) -> None:
    labels = dict.fromkeys(evidence.question for evidence in match.evidence)
    # The marker may hold the same marks for want of method. One decision settles both.
    for label in labels:
        for step, mark in result.marks[label].items():
            if mark.hold and mark.hold.kind == CARRIED_MARKS:
                _replace(result, (label, step), mark.hold.released)
    if decision and decision.awarded:
        return
    held = 0.0
    status = Status.WRONG if decision else Status.REVIEW
    reason = WITHHELD if decision else HELD
    for label in labels:
        for step, mark in result.marks[label].items():
            if mark.status is Status.CARRIED:
                held += mark.awarded
                _replace(result, (label, step), mark._replace(status=status, awarded=0.0, reason=reason))
    if not decision:
        result.queries[MATCH] = _match_text(match, held)


def carried_marks(result: StudentResult) -> float:
    """Those that a decision on the student's match gives or withholds."""
    labels = {evidence.question for evidence in result.match.evidence} if result.match else ()
    marks = (automatic_mark(result, (label, step)) for label in labels for step in result.marks[label])
    freed = (mark.hold.released if mark.hold and mark.hold.kind == CARRIED_MARKS else mark for mark in marks)
    return sum(mark.awarded for mark in freed if mark.status is Status.CARRIED)


def _match_text(match: Match, held: float) -> str:
    pairs = "; ".join(
        f"{item.question} {item.step}: {plain(shown(item.written))} against {plain(shown(item.other))}"
        for item in match.evidence
    )
    return (
        f"{len(match.evidence)} wrong answers match the key or the answers of {match.other}'s paper "
        f"({pairs}). That is a much closer fit than slips usually give. "
        f"{marks_text(held)} carried marks are held: type ok to release them, or 0 to withhold them."
    )


def _replace(result: StudentResult, box: Box, mark: Mark) -> None:
    label, step = box
    result.automatic.setdefault(box, result.marks[label][step])
    result.marks[label] = result.marks[label] | {step: mark}

"""Reading a whole problem file."""

import ast
import re
from collections.abc import Mapping
from dataclasses import replace
from sys import intern

from grader.errors import GraderError, unknown
from grader.files.fields import Fields
from grader.problems.diagrams import Beam, Diagram, Load, Mohr
from grader.problems.format.common import (
    UsedTables,
    check_name,
    read_condition,
    read_declared_unit,
    read_formula,
    read_symbol,
)
from grader.problems.format.givens import read_givens
from grader.problems.format.printed import as_printed
from grader.problems.format.steps import StepReader
from grader.problems.formulas.latex import Printer
from grader.problems.formulas.scope import Scope
from grader.problems.problem import Example, Problem, Source, solved_among
from grader.problems.prose import ProseReader
from grader.problems.tables.table import Table
from grader.problems.variant import known_words

MOST_STEPS = 100
_KEYS = (
    "title",
    "units",
    "practice",
    "question",
    "require",
    "prefer",
    "givens",
    "aids",
    "symbols",
    "steps",
    "diagrams",
    "examples",
)
_LOADS = {"up": "force", "clockwise": "couple", "up_per_mm": "spread"}
_LOAD_UNITS = {"up": "N", "clockwise": "N*mm", "up_per_mm": "N/mm"}
_OUTSIDE_SVG = re.compile(
    r"<(?:\w+:)?(?:script|foreignObject)|<!ENTITY|href\s*=\s*[\"'](?!#|data:image/)", re.I
)


def read_problem(source: Source, file: str, tables: Mapping[str, Table]) -> Problem:
    """`source.figures` holds the figures that may belong to it; the problem keeps those that do."""
    fields = Fields.parse(source.text, file)
    if "section" in fields:
        raise fields.error("this is an exam file, and a problem file is needed here")
    fields.allow(_KEYS)
    converts = wording_converts = _converts(fields)
    if source.printed:
        printed = Fields.parse(source.printed, file)
        fields, wording_converts = Fields(as_printed(fields.data, printed.data), file), _converts(printed)
    offered = UsedTables(tables)
    givens, aids = read_givens(fields, Scope((), offered, units={} if converts else None))
    letters, steps = fields.named_tables("symbols", "symbol"), fields.named_tables("steps", "step")
    steps = {intern(name): entry for name, entry in steps.items()}  # as in formulas, which then run faster
    if len(steps) > MOST_STEPS:
        raise fields.error(f"a problem may have {MOST_STEPS} steps at most", "steps")
    symbols = {name: given.symbol for name, given in givens.items()}
    for name, entry in letters.items():
        entry.allow(("meaning", "symbol"))
        check_name(name, entry, givens | aids)
    for name, entry in steps.items():
        check_name(name, entry, givens | aids)
    symbols |= {name: read_symbol(name, entry) for name, entry in (steps | letters).items()}

    units = {name: given.unit for name, given in (givens | aids).items()}
    units |= {name: read_declared_unit(entry, converts) for name, entry in steps.items()}
    fractional = [name for name, given in givens.items() if given.in_fractions]
    prose = ProseReader(
        {name: units[name] for name in givens}, Printer(symbols), wording_converts, fractional
    )
    text_names = {name for name, given in givens.items() if given.is_text}
    reader = StepReader(
        list(givens),
        text_names,
        list(letters),
        offered,
        symbols,
        prose,
        units if converts else None,
        source.roots,
    )
    for name, entry in steps.items():
        reader.read(name, entry)
    if not any(step.is_asked for step in reader.steps.values()):
        raise fields.error("there is nothing to ask; add a step such as [steps.T], with 'ask' and 'formula'")

    with fields.locating("question"):
        question = prose.read(fields.text("question"))
    with_aids = replace(reader.scope, names=[*reader.scope.names, *aids])
    # The last by the alphabet, so that an SVG comes before a PNG or JPEG of the same name.
    figure = max((name for name in source.figures if name.rpartition(".")[0] == source.id), default="")
    problem = Problem(
        title=fields.text("title"),
        for_practice=fields.flag("practice", True),
        question=question,
        figure=figure,
        givens=givens,
        aids=aids,
        requirements={
            text: read_condition(fields, "require", with_aids, text) for text in fields.texts("require")
        },
        preferences=tuple(
            read_condition(fields, "prefer", reader.scope, text) for text in fields.texts("prefer")
        ),
        steps=reader.steps,
        helpers=reader.helpers,
        letters={name: entry.text("meaning") for name, entry in letters.items()},
        symbols=symbols,
        diagrams=tuple(_diagram(entry, reader.scope) for entry in fields.tables("diagrams", "diagram")),
        examples=tuple(
            _example(entry, list(givens), reader) for entry in fields.tables("examples", "example")
        ),
        source=replace(source, figures=_figures(source, figure, reader, file), roots=_roots(reader)),
        file=file,
        tables=offered.used,
    )
    _check_words(problem)
    _check_options(problem)
    return problem


def _converts(fields: Fields) -> bool:
    if fields.text("units", "convert") != "convert":
        raise fields.error('write units = "convert", or leave it out', "units")
    return "units" in fields


def _roots(reader: StepReader) -> dict[str, str]:
    relations = (step.relation for step in solved_among(reader.steps).values())
    return {relation.name: relation.solved for relation in relations if relation and relation.solved}


def _check_words(problem: Problem) -> None:
    """A word that a name can never be would silently send every variant down the `else`."""
    words = {name: known_words(problem, name) for name, given in problem.givens.items() if given.is_text}
    words |= {name: list(step.words) for name, step in problem.solved.items() if step.words}
    for step in problem.steps.values():
        for node in (node for formula in step.formulas for node in ast.walk(formula.tree)):
            match node:
                case ast.Compare(left=ast.Name(id=name), comparators=[ast.Constant(value=str() as word)]):
                    if word not in words.get(name, [word]):
                        message = unknown(f"{name} called", word, words[name])
                        raise GraderError(message, problem.file, f"step '{step.name}'")


def _check_options(problem: Problem) -> None:
    for step in problem.dealt.values():
        if free := [earlier.name for earlier in problem.needed([step.name]) if earlier.is_free]:
            message = f"options cannot rest on the student's choice of '{free[0]}'; make that a given"
            raise GraderError(message, problem.file, f"step '{step.name}'")


def _figures(source: Source, main: str, reader: StepReader, file: str) -> dict[str, str]:
    wanted = {step.figure: f"step '{name}'" for name, step in reader.steps.items()}
    figures = {}
    for name, place in (wanted | {main: "its figure"}).items():
        if not name:
            continue
        if name not in source.figures:
            raise GraderError(unknown("figure beside this file called", name, source.figures), file, place)
        if _OUTSIDE_SVG.search(source.figures[name]):
            raise GraderError(
                f"{name} holds a script or a link to another file; save it as plain SVG", file, place
            )
        figures[name] = source.figures[name]
    return figures


def _diagram(fields: Fields, scope: Scope) -> Diagram:
    kind = fields.text("kind")
    if kind == "mohr":
        stresses = ("sigma_x", "sigma_y", "tau_xy")
        fields.allow(("kind", "title", *stresses))
        return Mohr(
            fields.text("title", "Mohr's circle"),
            *(read_formula(fields, key, scope, "MPa") for key in stresses),
        )
    if kind != "beam":
        raise fields.error(unknown("kind of diagram", kind, ("beam", "mohr")), "kind")
    fields.allow(("kind", "title", "loads"))
    loads = tuple(_load(entry, scope) for entry in fields.tables("loads", "load"))
    if len(loads) < 2:
        raise fields.error("list the loads, the reactions among them", "loads")
    return Beam(fields.text("title", "Shear force and bending moment"), loads)


def _load(fields: Fields, scope: Scope) -> Load:
    sizes = [key for key in _LOADS if key in fields]
    if len(sizes) != 1:
        raise fields.error(f"give exactly one of {', '.join(_LOADS)}")
    ends = ("from", "to") if sizes == ["up_per_mm"] else ("at", "at")
    fields.allow((*sizes, *ends, "label"))
    size = read_formula(fields, sizes[0], scope, _LOAD_UNITS[sizes[0]])
    start, end = (read_formula(fields, key, scope, "mm") for key in ends)
    return Load(_LOADS[sizes[0]], size, start, end, fields.text("label", ""))


def _example(fields: Fields, givens: list[str], reader: StepReader) -> Example:
    fields.allow(("source", "givens", "answers"))
    inputs, answers = fields.table("givens"), fields.table("answers")
    inputs.allow(givens)
    answers.allow(
        [name for name, step in reader.steps.items() if step.is_dealt or name in reader.scope.names]
    )
    return Example(
        givens={name: inputs.value(name) for name in givens},
        answers={name: answers.value(name) for name in answers.data},
        source=" ".join(fields.text("source", "").split()),
    )

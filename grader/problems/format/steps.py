"""Reading `[steps]`."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.errors import unknown
from grader.files.fields import Fields
from grader.problems.format.common import check_name, own_scope
from grader.problems.format.step_fields import EVERY_STEP, StepFields
from grader.problems.formulas.scope import Function, Scope
from grader.problems.formulas.symbols import Symbol
from grader.problems.formulas.syntax import called
from grader.problems.kinds.registry import KINDS
from grader.problems.problem import Helper, solved_among
from grader.problems.prose import ProseReader
from grader.problems.quantities.unit import read_unit
from grader.problems.steps import Step
from grader.problems.tables.table import Table


@dataclass
class StepReader:
    """Reads the steps in order; each may use the givens and the steps before it."""

    givens: list[str]
    text_givens: set[str]
    letters: list[str]
    tables: Mapping[str, Table]
    symbols: dict[str, Symbol]
    prose: ProseReader
    units: Mapping[str, str] | None  # of every given, aid and step, where the problem converts them
    stored_roots: Mapping[str, str]
    steps: dict[str, Step] = field(default_factory=dict)
    helpers: dict[str, Helper] = field(default_factory=dict)
    _functions: dict[str, Function] = field(default_factory=dict)  # one for each helper

    @property
    def scope(self) -> Scope:
        names = [*self.givens, *solved_among(self.steps)]
        return Scope(names, self.tables, dict(self._functions), units=self.units)

    def read(self, name: str, fields: Fields) -> None:
        kind = fields.text("kind", "value")
        if kind not in KINDS:
            raise fields.error(unknown("kind of step", kind, KINDS), "kind")
        fields.allow((*EVERY_STEP, *KINDS[kind].keys))
        if fields.flag("key") and not KINDS[kind].is_asked:
            raise fields.error("a helper is never asked, so it cannot be a key step", "key")
        text_steps = {other for other, step in solved_among(self.steps).items() if step.is_text}
        entry = StepFields(
            name=name,
            kind=kind,
            symbol=self.symbols[name],
            fields=fields,
            scope=own_scope(fields, self.scope),
            givens=self.givens,
            letters=self.letters,
            text_names=self.text_givens | text_steps,
            prose_reader=self.prose,
            stored_root=self.stored_roots.get(name, ""),
        )
        if "of" in fields:
            self.helpers[name] = _helper(entry)
            self._functions[name] = _function(self.helpers[name])
        else:
            self._refuse_options(fields)
            self.steps[name] = KINDS[kind].read(entry)

    def _refuse_options(self, fields: Fields) -> None:
        formula = str(fields.data.get("formula", ""))
        for name, step in self.steps.items():
            if step.is_dealt and name not in self.letters and name in re.findall(r"(?<![\w.'])\w+", formula):
                fix = 'work the value out in a kind = "helper" step, and use that in both'
                raise fields.error(f"the options '{name}' have no value for later steps; {fix}", "formula")


def _helper(entry: StepFields) -> Helper:
    fields, scope = entry.fields, entry.scope
    fields.allow(("kind", "ask", "unit", "symbol", "of", "formula", "empirical"))
    if isinstance(fields.data["of"], dict):
        parameters = tuple(fields.data["of"])
        units = {name: fields.table("of").text(name) for name in parameters}
    else:
        parameters = tuple(fields.texts("of"))
        units = dict.fromkeys(parameters, "")
    for index, parameter in enumerate(parameters):
        check_name(parameter, fields, [*scope.names, *parameters[:index]])
    if scope.units is not None:
        with fields.locating("of"):
            for unit in units.values():
                read_unit(unit)
        scope = replace(scope, units={**scope.units, **units})
    formula = entry.number("formula", replace(scope, names=[*scope.names, *parameters]))
    return Helper(entry.name, entry.prose("ask", required=True), parameters, formula)


def _function(helper: Helper) -> Function:
    formula, scope = helper.formula, helper.formula.scope
    units = tuple((scope.units or {}).get(name, "") for name in helper.parameters)
    inner = (scope.functions.get(called(node)) for node in ast.walk(formula.written))
    empirical = scope.empirical or any(function and function.empirical for function in inner)
    return Function(helper.parameters, formula.tree, units, formula.unit or "", empirical)

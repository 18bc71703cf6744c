"""Any diagram of a problem, as shapes and labels."""

from grader.drawing.beam import draw_beam
from grader.drawing.mohr import draw_mohr
from grader.drawing.shapes import Drawing
from grader.formulas.formula import Values
from grader.problems.diagrams import Beam, Diagram


def draw(diagram: Diagram, values: Values) -> Drawing:
    return draw_beam(diagram, values) if isinstance(diagram, Beam) else draw_mohr(diagram, values)

"""Machine Design exams with different numbers for every student, marked step by step.

The names here are the whole Python interface; the subpackages may change between releases.
"""

from os import PathLike
from typing import TYPE_CHECKING

from grader.errors import GraderError

if TYPE_CHECKING:
    from grader.api import Bank

__all__ = ["GraderError", "load_bank"]


def load_bank(folder: str | PathLike[str] | None = None) -> "Bank":
    """Every problem by its id: the built-in ones, and those in `folder`/problembank."""
    from grader.api import Bank  # here, so that `grader --help` need not load the solver

    return Bank(folder)

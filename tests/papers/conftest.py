"""Both engines, and small exams to give them."""

import os
import shutil

import pytest


@pytest.fixture
def needs_tex():
    if not shutil.which("pdflatex"):
        (pytest.fail if "CI" in os.environ else pytest.skip)("pdflatex was not found")


@pytest.fixture(params=["latex", "typst"])
def engine(request, monkeypatch):
    if request.param == "latex":
        request.getfixturevalue("needs_tex")
    monkeypatch.setenv("GRADER_ENGINE", request.param)
    return request.param

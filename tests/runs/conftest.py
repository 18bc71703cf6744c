import pytest

from tests.course import Course


@pytest.fixture
def course(tmp_path):
    """Papers for three students, issued without PDFs."""
    made = Course(tmp_path)
    made.generate("--seed", "1")
    return made

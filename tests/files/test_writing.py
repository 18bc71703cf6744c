import errno
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.errors import GraderError
from grader.files.grid import read_grids
from grader.files.names import file_names
from grader.files.writing import csv_bytes, unguard, write_atomic


def test_formulas_stay_text_and_negative_numbers_stay_numbers():
    data = csv_bytes([["=1+1", "+5", "-x", "@a", "-6.3", "-1e-3", "-1+1", 'a,"b"', "é"]])
    assert data == '\ufeff\'=1+1,\'+5,\'-x,\'@a,-6.3,-1e-3,\'-1+1,"a,""b""",é\r\n'.encode()


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.text("'=-+@1a,;\"\n\r\t "), min_size=2, max_size=2))
def test_what_is_written_reads_back(row):
    [grid] = read_grids("f", csv_bytes([["a", "b"], row]))
    assert [unguard(cell) for cell in grid.rows[1]] == row


@pytest.mark.parametrize(("code", "words"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "open in Excel")])
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, code, words):
    def fail(_):
        raise OSError(code, "")

    path = tmp_path / "marks.csv"
    write_atomic(path, b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(GraderError, match=words):
        write_atomic(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


def test_file_names():
    ids = ["ME/01", "ME_01", "..", "CON", "nul.txt", "a.", "ab", "AB", "x" * 300, "old", "Old"]
    assert list(file_names(ids, {"Old": "Old"}).values()) == [
        "ME_01_2", "ME_01", "__", "_CON", "_nul.txt", "a_", "ab", "AB_2", "x" * 60, "old_2", "Old",
    ]  # fmt: skip

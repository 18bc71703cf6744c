"""Writing files that Excel opens safely, and that a failure leaves whole."""

import codecs
import contextlib
import errno
import os
import re
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from grader.errors import GraderError

# Apostrophes in front are guarded too, so that unguard gives back exactly what was written.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NEGATIVE = re.compile(r"-(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_RISKY_START = frozenset("'=+-@\t\r")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]').search
_REMEMBERED_CELLS = 100_000


def guard(cell: str) -> str:
    """The cell, with an apostrophe in front where a spreadsheet would take it for a formula."""
    if _FORMULA.match(cell) and not _NEGATIVE.fullmatch(cell):
        return "'" + cell
    return cell


def unguard(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


class CsvFields(dict[str, str]):
    """Each cell as it is written. Ids, steps and reasons recur, so most are worked out once."""

    def __missing__(self, cell: str) -> str:
        field = guard(cell) if cell[:1] in _RISKY_START else cell
        if _NEEDS_QUOTES(field) or field[:1] == " ":
            field = '"' + field.replace('"', '""') + '"'
        if len(self) >= _REMEMBERED_CELLS:
            self.clear()
        self[cell] = field
        return field


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """A CSV file in UTF-8, with the mark by which Excel knows that encoding."""
    field = CsvFields().__getitem__
    lines = (",".join(map(field, row)) for row in rows)
    data = bytearray(codecs.BOM_UTF8)
    while chunk := list(islice(lines, 2000)):
        data += "\r\n".join([*chunk, ""]).encode("utf-8", "replace")
    return bytes(data)


def write_atomic(path: str | Path, data: bytes) -> None:
    """Replace the file with all of the data, or leave it as it was."""
    path = Path(path)
    draft = path.parent / f".{path.name[:80]}.{os.getpid()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise write_error(path, error) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write_error(path: str | Path, error: OSError) -> GraderError:
    """Why a file could not be written, with the fix."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return GraderError("the disk is full; free some space and try again", path)
    if isinstance(error, PermissionError):
        return GraderError(
            "this file cannot be written; close it if it is open in Excel or another program, "
            "check that you may write to its folder, and try again",
            path,
        )
    return GraderError(f"this file cannot be written ({error.strerror}); choose another place", path)

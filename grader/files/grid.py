"""Any table that a spreadsheet saves, as rows of text."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from grader.errors import GraderError
from grader.files import limits
from grader.files.delimited import find_delimiter, open_lines, split_rows
from grader.files.encoding import binary_kind, decode, find_encoding

WORKBOOK = "xlsx"


@dataclass(frozen=True, slots=True)
class Grid:
    """Row n of the file is `rows[n - 1]`. A worksheet has no delimiter, and WORKBOOK as its encoding."""

    name: str
    rows: list[list[str]]
    delimiter: str = ","
    encoding: str = "utf-8"
    sheet: str = ""


@dataclass(frozen=True, slots=True)
class RowStream:
    """A grid whose rows are met once, so that a very long file is never held as cells."""

    name: str
    rows: Iterator[list[str]]
    delimiter: str
    encoding: str
    sheet: str = ""


def read_grids(name: str, data: bytes) -> list[Grid]:
    """One grid for a CSV file, and one for each worksheet of a workbook."""
    return [
        Grid(stream.name, list(stream.rows), stream.delimiter, stream.encoding, stream.sheet)
        for stream in stream_grids(name, data)
    ]


def stream_grids(name: str, data: bytes) -> list[RowStream]:
    if len(data) > limits.FILE_BYTES:
        raise GraderError(limits.too_large(limits.FILE_BYTES), name)
    if data.startswith(b"PK\x03\x04"):
        from grader.files.workbook import read_worksheets

        sheets = read_worksheets(name, data)
        return [
            RowStream(
                f"{name}, sheet '{title}'" if len(sheets) > 1 else name, iter(rows), "", WORKBOOK, title
            )
            for title, rows in sheets
        ]
    kind = binary_kind(data)
    if not kind:
        encoding, mark = find_encoding(data)
        lines = list(islice(open_lines(data, encoding, mark), 60))
        if not "".join(lines[:5]).lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
            delimiter = find_delimiter(lines)
            return [RowStream(name, split_rows(data, encoding, mark, delimiter), delimiter, encoding)]
        kind = "a web page or XML"
    raise GraderError(f"this file is {kind}; save the sheet as CSV or as a workbook (.xlsx)", name)


def read_bytes(path: str | Path, limit: int = limits.FILE_BYTES) -> bytes:
    path = Path(path)
    try:
        if path.is_dir():
            raise GraderError("this is a folder; name a file in it", path)
        if path.stat().st_size <= limit:
            if path.is_file():
                return path.read_bytes()
            with path.open("rb") as pipe:  # its size is known only by reading
                if len(data := pipe.read(limit + 1)) <= limit:
                    return data
    except FileNotFoundError:
        raise GraderError("there is no such file; check its name and folder", path) from None
    except PermissionError:
        raise GraderError(
            "this file cannot be opened; close it in Excel, or check that you may read it", path
        ) from None
    except OSError as error:
        raise GraderError(
            f"this file cannot be read ({error.strerror}); check its name and folder", path
        ) from None
    raise GraderError(limits.too_large(limit), path)


def read_text(path: str | Path) -> str:
    """A text file in any encoding that Notepad saves."""
    return decode(str(path), read_bytes(path, limits.TEXT_BYTES))

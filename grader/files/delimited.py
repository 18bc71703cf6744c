"""Text with a separator between its cells: commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*\s*', re.IGNORECASE)


def open_lines(data: bytes, encoding: str, mark: bytes) -> io.TextIOWrapper:
    stream = io.BytesIO(data)
    stream.seek(len(mark))
    return io.TextIOWrapper(stream, encoding=encoding, errors="replace", newline="")


def find_delimiter(lines: list[str]) -> str:
    """The separator that Excel's `sep=` line names, or else the one that divides most lines."""
    if lines and (named := _SEPARATOR_LINE.fullmatch(lines[0])):
        return named[1]
    text = re.sub(r'(?<![^,;\t\r\n ])"[^"]*"', "", "".join(line[:20_000] for line in lines))
    unquoted = text.splitlines()

    def use(delimiter: str) -> tuple[int, int]:
        return sum(delimiter in line for line in unquoted), text.count(delimiter)

    best = max("\t;,", key=use)
    return best if best in text else ","


def split_rows(data: bytes, encoding: str, mark: bytes, delimiter: str) -> Iterator[list[str]]:
    """The rows, one at a time. A stray quotation mark spoils no row but its own."""
    lines = open_lines(data, encoding, mark)
    done = 0
    if _SEPARATOR_LINE.fullmatch(lines.readline()):
        done = 1
        yield []
    reader = csv.reader(
        islice(open_lines(data, encoding, mark), done, None),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    skipped = done
    try:
        for row in reader:
            yield row
            done = skipped + reader.line_num
    except csv.Error:
        yield from _split_carefully(list(islice(open_lines(data, encoding, mark), done, None)), delimiter)


def _split_carefully(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    longest_cell = 200  # lines
    start = 0
    while start < len(lines):
        following = (lines[n] for n in range(start, min(start + longest_cell, len(lines))))
        reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            yield next(reader)
            start += reader.line_num
        except csv.Error:
            yield _split_line(lines[start].rstrip("\r\n"), delimiter)
            start += 1


def _split_line(line: str, delimiter: str) -> list[str]:
    """One line whose quotation marks are out of order: only those round a whole cell count."""
    mark = re.escape(delimiter)
    cells = re.finditer(rf'(?:^|{mark})(?: *"((?:[^"]|"")*+)" *(?={mark}|$)|([^{mark}]*))', " " + line)
    return [cell[2].lstrip(" ") if cell[1] is None else cell[1].replace('""', '"') for cell in cells]

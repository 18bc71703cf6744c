"""The tables on disk: a user's own `tables` folder over the built-in one."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from grader.content import builtin, layers
from grader.errors import GraderError
from grader.files.grid import read_bytes, read_grids
from grader.tables.table import Table, parse_table

_DECIMAL_COMMA = re.compile(r"\s*[-+]?\d+,\d+(?:[eE][-+]?\d+)?\s*")


class TableShelf(Mapping[str, Table]):
    """Each table is read when first used. One put in `replaced` stands in for its file."""

    def __init__(self, home: Path | None = None) -> None:
        self.replaced: dict[str, Table] = {}
        self._read: dict[str, Table] = {}
        self.files = {
            path.stem: path
            for folder in reversed(layers("tables", home))
            for path in sorted(folder.iterdir())
            if path.suffix.lower() in (".csv", ".xlsx") and not path.name.startswith(("~$", "."))
        }

    @property
    def own(self) -> list[str]:
        """The tables that come from the user's folder."""
        return [name for name, path in self.files.items() if path.parent != builtin("tables")]

    def __getitem__(self, name: str) -> Table:
        if name in self.replaced:
            return self.replaced[name]
        if name not in self._read:
            self._read[name] = read_table(self.files[name])
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self.files or name in self.replaced

    def __iter__(self) -> Iterator[str]:
        return iter(self.files)

    def __len__(self) -> int:
        return len(self.files)


def read_table(path: Path) -> Table:
    grids = read_grids(str(path), read_bytes(path))
    if not grids:
        raise GraderError("this file is empty; give it a row of column names and rows of values", path)
    rows = grids[0].rows
    if grids[0].delimiter != ",":
        rows = [
            [cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell for cell in row]
            for row in rows
        ]
    return parse_table(path.stem, rows, str(path))

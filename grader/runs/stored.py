"""The JSON files of a run folder. Each states the version of its format."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.files.writing import write_atomic

FORMAT = 1


def save(path: Path, data: Mapping[str, Any]) -> None:
    write_atomic(path, json.dumps({"format": FORMAT, **data}, separators=(",", ":")).encode("ascii"))


@contextmanager
def loaded(path: Path) -> Iterator[dict[str, Any]]:
    """A file's data. Whatever is amiss in taking it apart, inside the block, is reported as damage."""
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT:
            found = f"this was written by a newer grader (format {data['format']}; this one knows {FORMAT})"
            raise GraderError(f"{found}; upgrade grader to open it", path)
        yield data
    except (ValueError, KeyError, IndexError, TypeError, AttributeError, RecursionError):
        raise GraderError("this file is damaged; restore it from a backup of the run folder", path) from None

"""A run's history on disk: a file for each command that changed anything, to which nothing is done later."""

import getpass
import os
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from grader.errors import GraderError
from grader.intake.scripts.uploads import Upload
from grader.runs.events import EVENTS, Event
from grader.runs.scans.events import SCAN_EVENTS
from grader.runs.stored import FORMAT, RECORDS, RESTORE, decoded, encoded, reading, require_known

HANDED_IN = "handed-in"
AT_THE_DESK = "review page"  # the command of an entry that holds decisions, and no marking
_HISTORY = "history"
_EVENTS = EVENTS | SCAN_EVENTS


@dataclass(frozen=True)
class HistoryEntry:
    time: str  # as ISO 8601 writes it; empty when it is not known
    user: str
    command: str
    events: Sequence[Event]


def entry_now(command: str, events: Sequence[Event]) -> HistoryEntry:
    try:
        user = getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account without a name
        user = ""
    return HistoryEntry(datetime.now().astimezone().isoformat(timespec="seconds"), user, command, events)


def entry_files(run: Path) -> list[Path]:
    files = numbered(run / RECORDS / _HISTORY, "jsonl")
    for number, path in enumerate(files, 1):
        if int(path.stem) != number:
            raise GraderError(f"this part of the history is missing; {RESTORE}", entry_file(run, number))
    return files


def read_entries(run: Path, only: type[Event] | None = None) -> Iterator[HistoryEntry]:
    """With `only`, the entries that hold such an event, and those events alone."""
    for path in entry_files(run):
        with reading(path), path.open("rb") as file:
            head = decoded(file.readline())
            require_known(head, path)
            if only and only.name not in head["holds"]:
                continue
            start = b'["%b",' % only.name.encode() if only else b""
            lines = (decoded(line) for line in file if line.startswith(start))
            events = [_EVENTS[name].restore(data) for name, data in lines]
            if not only and len(events) != head["events"]:
                raise ValueError
            entry = HistoryEntry(head["time"], head["user"], head["command"], events)
        yield entry


def append_entry(run: Path, entry: HistoryEntry, stage: Path, number: int | None = None) -> None:
    """It appears whole or not at all. A caller who knows its `number` is spared the counting."""
    head = {"format": FORMAT, "time": entry.time, "user": entry.user, "command": entry.command}
    head |= {"events": len(entry.events), "holds": sorted({event.name for event in entry.events})}
    with (stage / "entry").open("wb") as file:
        file.write(encoded(head) + b"\n")
        for event in entry.events:
            file.write(encoded([event.name, event.data()]) + b"\n")
    keep(stage / "entry", entry_file(run, number or len(entry_files(run)) + 1))


def next_archive(run: Path) -> str:
    earlier = numbered(run / RECORDS / HANDED_IN, "zip")
    return f"{HANDED_IN}/{int(earlier[-1].stem) + 1 if earlier else 1:04}.zip"


def pack_files(uploads: Sequence[Upload], stage: Path) -> Path:
    with zipfile.ZipFile(stage / "files.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number, upload in enumerate(uploads, 1):
            name = re.sub(r"[^\w.@ -]+", "_", upload.name)[-100:]
            archive.writestr(f"{number} {name}", upload.data)
    return stage / "files.zip"


def numbered(folder: Path, suffix: str) -> list[Path]:
    found = (path for path in folder.glob(f"*.{suffix}") if path.stem.isdecimal())
    return sorted(found, key=lambda path: int(path.stem))


def entry_file(run: Path, number: int) -> Path:
    return run / RECORDS / _HISTORY / f"{number:06}.jsonl"


def keep(staged: Path, target: Path) -> None:
    with staged.open("r+b") as file:
        os.fsync(file.fileno())
    target.parent.mkdir(parents=True, exist_ok=True)
    staged.replace(target)

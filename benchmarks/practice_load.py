"""How quickly `grader practice` answers a class. It starts its own server, on loopback, and stops it.

Each student keeps a connection open, as a browser does, and checks one more step every two seconds.
At the end of a problem they open another, with new numbers. Some answers are slips, some carry a unit,
and some checks ask for a hint or the working. A check is timed from when it was due, so that a slow reply
cannot hide the next.

    python benchmarks/practice_load.py [--students 200] [--seconds 30]
"""

import argparse
import contextlib
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException

from grader import load_bank
from grader.api import Bank

HOST = "127.0.0.1"
INTERVAL = 2.0
TARGET_MS = 100


@dataclass(frozen=True)
class Check:
    path: str
    body: bytes
    opens_page: bool


@dataclass(frozen=True)
class Timing:
    kind: str
    milliseconds: float
    error: str


def plan(bank: Bank, student: int, count: int) -> list[Check]:
    chance = random.Random(student)
    checks: list[Check] = []
    while len(checks) < count:
        problem, number = bank[chance.choice(sorted(bank))], chance.randint(1, 999_999)
        solution = problem.draw(f"practice-{number}").solution
        answers: dict[str, str] = {}
        hints: list[str] = []
        working: list[str] = []
        for step in problem.steps:
            answer = solution[step]
            answers[step] = answer.typed
            if not isinstance(answer.value, str):
                value = answer.value * (chance.choice((0.5, 1.3, 1000)) if chance.random() < 0.2 else 1)
                answers[step] = f"{value:.4g} {answer.unit if chance.random() < 0.3 else ''}"
            hints += [step] * (chance.random() < 0.2)
            working += [step] * (chance.random() < 0.1)
            body = json.dumps({"answers": answers, "hints": hints, "working": working}).encode()
            checks.append(Check(f"/problem/{problem.id}/{number}", body, len(answers) == 1))
    return checks[:count]


def timed(connection: HTTPConnection, path: str, body: bytes | None, since: float) -> Timing:
    try:
        connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/json"})
        response = connection.getresponse()
        response.read()
        error = "" if response.status == 200 else f"status {response.status} at {path}"
    except (OSError, HTTPException) as fault:
        connection.close()
        error = type(fault).__name__
    return Timing("checks" if body else "pages", 1000 * (time.perf_counter() - since), error)


def sit(port: int, checks: list[Check], start: float) -> list[Timing]:
    timings = []
    with contextlib.closing(HTTPConnection(HOST, port, timeout=5)) as connection:
        for index, check in enumerate(checks):
            due = start + index * INTERVAL
            if time.perf_counter() > due + 10:
                return [*timings, Timing("checks", 10_000, "gave up, ten seconds behind")]
            for body, when in [(None, due - INTERVAL / 2)] * check.opens_page + [(check.body, due)]:
                time.sleep(max(0.0, when - time.perf_counter()))
                timings.append(timed(connection, check.path, body, when))
    return timings


@contextlib.contextmanager
def server() -> Iterator[int]:
    """The port of a server that has answered once."""
    command = [sys.executable, "-m", "grader", "practice", "--host", HOST, "--port", "0", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as empty,
        subprocess.Popen(command, cwd=empty, stdout=subprocess.PIPE, encoding="utf-8") as process,
    ):
        try:
            assert process.stdout
            found = re.search(r":(\d+)/", process.stdout.readline())
            if not found:
                sys.exit("The server did not start.")
            with contextlib.closing(HTTPConnection(HOST, int(found[1]), timeout=60)) as connection:
                timed(connection, "/", None, 0)
            yield int(found[1])
        finally:
            process.terminate()


def report(timings: list[Timing]) -> bool:
    """Whether the target was met."""
    errors = Counter(timing.error for timing in timings if timing.error)
    met = not errors
    for kind in ("checks", "pages"):
        times = [timing.milliseconds for timing in timings if timing.kind == kind]
        cuts = statistics.quantiles(times, n=100, method="inclusive")
        print(
            f"{len(times):>6} {kind:<6}  median {cuts[49]:.1f} ms, 95th percentile {cuts[94]:.1f} ms, "
            f"99th {cuts[98]:.1f} ms, slowest {max(times):.1f} ms"
        )
        met = met and cuts[94] < TARGET_MS
    print(
        f"{errors.total():>6} errors",
        *(f"{count} x {error}" for error, count in errors.most_common(5)),
        sep="\n",
    )
    print(f"No errors and a 95th percentile under {TARGET_MS} ms: {'met' if met else 'MISSED'}")
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--students", type=int, default=200, help="2 to 500")
    parser.add_argument("--seconds", type=int, default=30, help="2 to 300")
    options = parser.parse_args()
    if not (2 <= options.students <= 500 and 2 <= options.seconds <= 300):
        parser.error("give from 2 to 500 students, and from 2 to 300 seconds")
    bank = load_bank()
    plans = [plan(bank, student, int(options.seconds / INTERVAL)) for student in range(options.students)]
    print(f"{options.students} students, a check every {INTERVAL:g} s each, for {options.seconds} s")
    with server() as port, ThreadPoolExecutor(options.students) as pool:
        first, chance = time.perf_counter() + INTERVAL, random.Random(0)
        sittings = [pool.submit(sit, port, checks, first + chance.uniform(0, INTERVAL)) for checks in plans]
        timings = [timing for sitting in sittings for timing in sitting.result()]
    sys.exit(0 if report(timings) else 1)


if __name__ == "__main__":
    main()

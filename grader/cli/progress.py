"""Showing progress: a bar in a terminal, a line anywhere else."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from grader.runs.progress import Advance


@contextmanager
def shown(label: str, total: int) -> Iterator[Advance]:
    if not sys.stderr.isatty():
        click.echo(f"{label}...", err=True)
        yield lambda count: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=total)
        yield lambda count: bar.advance(task, count)

"""Tuning of the garbage collector, for the processes that we start."""

import atexit
import gc


def collect_rarely() -> None:
    """A class is millions of small objects, which the collector would otherwise walk again and again."""
    gc.set_threshold(500_000, 50, 100)
    atexit.register(gc.freeze)  # and several times more on the way out


def leave_to_collector(large: object) -> None:
    """Spare a command that is about to end the time that freeing this, piece by piece, would take."""
    cycle = [large]
    cycle.append(cycle)

"""Tuning of the garbage collector, for the processes that we start."""

import atexit
import gc


def collect_rarely() -> None:
    """A class is millions of small objects, which the collector would otherwise walk again and again."""
    gc.set_threshold(500_000, 50, 100)
    atexit.register(gc.freeze)  # and several times more on the way out

"""Tuning of the garbage collector and of NumPy, for the processes that we start."""

import atexit
import gc
import os


def collect_rarely() -> None:
    """A class is millions of small objects, which the collector would otherwise walk again and again."""
    gc.set_threshold(500_000, 50, 100)
    atexit.register(gc.freeze)  # and several times more on the way out


def keep_numpy_to_one_core() -> None:
    """Its own threads would only spin, on cores that are busy. This must come before it is imported."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"


def leave_to_collector(large: object) -> None:
    """Spare a command that is about to end the time that freeing this, piece by piece, would take."""
    cycle = [large]
    cycle.append(cycle)

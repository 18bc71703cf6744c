"""How long work tells its caller where it has got to."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

Advance = Callable[[int], None]
Progress = Callable[[str, int], AbstractContextManager[Advance]]  # given what is being done, and how much


@contextmanager
def unseen(label: str, total: int) -> Iterator[Advance]:
    yield lambda count: None

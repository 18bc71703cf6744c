"""The one error that users see, and help in wording it."""

from collections.abc import Iterable
from os import PathLike


class GraderError(Exception):
    """A mistake in what the user gave us: the file, the place in it, and what to do."""

    def __init__(self, message: str, file: str | PathLike[str] = "", place: str = "") -> None:
        super().__init__(message, str(file), place)
        self.message = message
        self.file = str(file)
        self.place = place

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return f"{where}: {self.message}" if where else self.message

    def at(self, file: str | PathLike[str], place: str = "") -> "GraderError":
        """This error, located, unless it already knows its file."""
        if self.file:
            return self
        return GraderError(self.message, file, ", ".join(part for part in (place, self.place) if part))


def unknown(what: str, word: str, known: Iterable[str]) -> str:
    """A message such as "no problem 'muff-cupling'; did you mean 'muff-coupling'?"."""
    from difflib import get_close_matches

    options = list(known)
    by_folded = {option.casefold(): option for option in options}
    close = get_close_matches(word.casefold()[:100], by_folded, n=1)
    start = f"no {what} '{word[:100]}'"
    if close:
        return f"{start}; did you mean '{by_folded[close[0]]}'?"
    if 0 < len(options) <= 25:
        return f"{start}; choose from {', '.join(options)}"
    return start

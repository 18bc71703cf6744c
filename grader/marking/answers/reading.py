"""What a typed answer was read as, and the tidying that every reader begins with."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

LONGEST_ANSWER = 200  # characters in a number, a size or a verdict
LONGEST_TEXT = 10_000  # characters in a theory answer


class Reading(NamedTuple):
    """`values` are in the asked unit, likeliest first. With none, `trouble` tells the student why."""

    values: tuple[float | str, ...] = ()
    trouble: str = ""
    wrong_dimension: bool = False
    echo: str = ""


TOO_LONG = Reading(trouble=f"the answer is longer than {LONGEST_ANSWER} characters; give the result alone")
SEVERAL = Reading(trouble="there is more than one answer in the box; give just one")

_BLANKS = frozenset(("", "-", "--", "---", "n/a", "n.a.", "n.a", "na"))
_has_a_word = re.compile("[b-mo-z]").search  # letters that no blank has
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒―﹣", "-")
    | dict.fromkeys("’‘´′", "'")
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("⋅∙•", "·")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("✕✖⨯", "×")
    | {"∗": "*", "٫": ".", "٬": "'"}
    | {lowered: f"_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)


def is_blank(text: str) -> bool:
    """True for nothing but spaces and invisible characters, a lone dash, or n/a."""
    if text[:1].isdigit():
        return False
    return len(text) <= LONGEST_TEXT and not _has_a_word(text) and tidy(text).lstrip("'").lower() in _BLANKS


def tidy(text: str) -> str:
    """The text with one form of each sign and digit, single spaces, and nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        # NFKC alone would make 103 of 10³, and 11/2 of 1½.
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda run: "^" + run[0].translate(_RAISED), text)
        text = re.sub("(?=[¼-¾⅐-⅞])", " ", text)
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
        text = "".join(map(_plain_character, text))
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def _plain_character(character: str) -> str:
    is_seen = character.isspace() or unicodedata.category(character) not in ("Cf", "Cc")
    return str(unicodedata.decimal(character, character)) if is_seen else ""

"""Counting towards a target."""

from collections import defaultdict
from dataclasses import dataclass, field


@dataclass
class Tally:
    """A share that is to be `at_least` or `at_most` so many per cent. With neither, it is only reported."""

    title: str
    at_least: float | None = None
    at_most: float | None = None
    scripts: int = 0
    counted: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    out_of: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    examples: list[str] = field(default_factory=list)

    def add(self, where: str, counted: float, out_of: float = 1, example: str = "") -> None:
        self.scripts += 1
        self.counted[where] += counted
        self.out_of[where] += out_of
        if example:
            self.examples.append(f"{where}: {example}")

    @property
    def per_cent(self) -> float:
        return 100 * sum(self.counted.values()) / sum(self.out_of.values())

    @property
    def target(self) -> str:
        if self.at_least is not None:
            return f"at least {self.at_least:g} %"
        return "" if self.at_most is None else f"at most {self.at_most:g} %"

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.per_cent <= (100 if self.at_most is None else self.at_most)

    def worst(self, count: int) -> list[tuple[str, float]]:
        """Where the share lies furthest on the wrong side, leaving out wherever it is perfect."""
        shares = {where: 100 * self.counted[where] / whole for where, whole in self.out_of.items()}
        best = 0 if self.at_least is None else 100
        ranked = sorted(shares.items(), key=lambda pair: -abs(pair[1] - best))
        return [pair for pair in ranked[:count] if pair[1] != best]

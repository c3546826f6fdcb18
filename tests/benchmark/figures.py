"""Collects each round's figures and prints their medians."""

import random
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from driver import Outcome


@dataclass(frozen=True)
class Sizes:
    rounds: int = 5
    seconds: float = 5
    sessions: int = 1000
    challenges: int = 10_000
    applications: int = 10_000
    users: int = 1_000_000
    organizations: int = 10_000
    members: int = 100_000
    rows: int = 50_000


class Figures:
    def __init__(self) -> None:
        self.rounds: dict[tuple[str, str], list[float]] = defaultdict(list)

    def add(self, who: str, what: str, value: float) -> None:
        self.rounds[who, what].append(value)
        print(f"{who}, {what}: {number(value)}", file=sys.stderr)

    def add_run(self, who: str, work: str, outcome: Outcome) -> None:
        self.add(who, work, outcome.rate)
        self.add(who, f"{work} p99", outcome.p99_millis)

    def add_turns(
        self, work: str, senders: Mapping[str, Callable[[float], Outcome]], turns: int, total: float
    ) -> None:
        """Milliseconds per request. Each sender's `total` seconds alternate with the others'."""
        millis: dict[str, list[float]] = {who: [] for who in senders}
        for _ in range(turns):
            for who in random.sample(list(senders), len(senders)):
                millis[who].append(1000 / senders[who](total / turns).rate)
        for who, values in millis.items():
            self.add(who, work, median(values))

    def median(self, who: str, what: str) -> float:
        return median(self.rounds[who, what])

    def cell(self, who: str, what: str, unit: str = "/s") -> str:
        """The median, how far the farthest round lies from it, and the p99 if there is one."""
        middle = self.median(who, what)
        spread = max(abs(value - middle) for value in self.rounds[who, what]) / middle
        text = f"{number(middle)}{unit} ±{spread:.0%}"
        if (who, f"{what} p99") in self.rounds:
            text += f", p99 {number(self.median(who, f'{what} p99'))} ms"
        return text

    def compared(self, what: str, first: str, second: str, unit: str = "/s") -> list[str]:
        ratio = self.median(first, what) / self.median(second, what)
        return [what, self.cell(first, what, unit), self.cell(second, what, unit), times(ratio)]


def number(value: float) -> str:
    """To three digits."""
    return f"{float(f'{value:.3g}'):,g}"


def times(ratio: float) -> str:
    return f"{ratio:.2f}×"


def print_table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n| {' | '.join(heading)} |\n|{'---|' * len(heading)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)

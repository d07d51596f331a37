"""Side-by-side timing."""

import math
import time
from typing import Callable, Generic, Iterable, TypeVar

T = TypeVar("T")


def seconds(run: Callable[[], object], clock: Callable[[], float] = time.process_time) -> float:
    """Processor time, which is wall time for one thread on an idle machine."""
    start = clock()
    run()
    return clock() - start


def wall_seconds(run: Callable[[], object]) -> float:
    return seconds(run, time.perf_counter)


class Kept(Generic[T]):
    """A run that keeps its last result, so that checking it takes no further run."""

    result: T

    def __init__(self, run: Callable[[], T]) -> None:
        self.run = run

    def __call__(self) -> None:
        self.result = self.run()


def race(*runs: Callable[[], object], least: int = 3, budget: float = 0.5) -> list[float]:
    """The best time of each. They take turns, so that a slow spell of the machine hits them all,
    for `least` rounds and then until `budget` seconds are spent."""
    rounds: list[list[float]] = []
    while len(rounds) < least or budget > 0:
        rounds.append([seconds(run) for run in runs])
        budget -= sum(rounds[-1])
    return [min(times) for times in zip(*rounds)]


def geometric_mean(values: Iterable[float]) -> float:
    logs = [math.log(value) for value in values]
    return math.exp(sum(logs) / len(logs)) if logs else math.nan

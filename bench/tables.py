"""Tables of rows, and whole runs of `fairsmw cluster --table` on them."""

import csv
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

import numpy as np

import cache
import release
from command import Cost, csv_bytes, measure
from graphs import Array
from report import Report, figure, times
from setting import COMMAND, data_file

K = 8
ADULT, ADULT_SEX = "as-published/adult.data", 9  # the column counts from 0


@dataclass
class Table:
    points: Array  # the numbers, then the words
    categories: int
    groups: Array

    def one_hot(self) -> Array:
        """The same distances in plain coordinates. A missing word is all zeros."""
        numbers, words = np.hsplit(self.points, [self.points.shape[1] - self.categories])
        return np.hstack([numbers, *(word[:, None] == np.arange(word.max() + 1)
                                     for word in words.T)])

    def distinct(self) -> "Table":
        """Without repeated rows, which hnswlib would search for and we would not."""
        first = np.sort(np.unique(self.points, axis=0, return_index=True)[1])
        return Table(self.points[first], self.categories, self.groups[first])


def adult() -> Table:
    """Numbers are standardised, as the command does it."""
    with data_file(ADULT).open() as file:
        cells = np.array([row for row in csv.reader(file, skipinitialspace=True) if row])
    numbers, words = [], []
    for column in np.delete(cells, ADULT_SEX, axis=1).T:
        if np.char.isdigit(column).all():
            values = column.astype(float)
            numbers.append((values - values.mean()) / values.std())
        else:
            words.append(np.where(column == "?", -1, np.unique(column, return_inverse=True)[1]))
    groups = np.unique(cells[:, ADULT_SEX], return_inverse=True)[1]
    return Table(np.column_stack(numbers + words), len(words), groups.astype(np.int32))


def flat_blobs(n: int) -> Table:
    """Eight blobs in 30 columns, each spread along six directions of its own, plus noise."""
    random = np.random.default_rng(1)
    centres = 3 * random.standard_normal((8, 30))
    directions = random.standard_normal((8, 6, 30)) / np.sqrt(6)
    blob, spread = random.integers(8, size=n), random.standard_normal((n, 6))
    points = centres[blob] + 0.1 * random.standard_normal((n, 30))
    for each in range(8):
        points[blob == each] += spread[blob == each] @ directions[each]
    return Table(points, 0, (spread[:, 0] + random.standard_normal(n) > 0).astype(np.int32))


def run(command: Path, table: Path, group_column: object, rounds: int) -> Cost:
    """The fastest of some runs from the file to labels that meet the floors, on one thread."""
    words = [command, "cluster", "--table", table, "--group-column", group_column, "-k", K,
             "--threads", 1, "--quiet", "-o", "labels.csv"]
    with tempfile.TemporaryDirectory() as folder:
        return min((measure(words, Path(folder)) for _ in range(rounds)),
                   key=lambda cost: cost.seconds)


def blobs_file(n: int) -> Path:
    def text() -> bytes:
        table = flat_blobs(n)
        titles = [f"x{j}" for j in range(table.points.shape[1])]
        return csv_bytes(",".join(["group", *titles]), table.groups, *table.points.T)

    return cache.file(f"blobs-{n}.csv", text)


def growth(report: Report) -> None:
    rows: list[Sequence[object]] = []
    for n, rounds in ((20000, 3), (100000, 1)):
        small = run(COMMAND, blobs_file(n), "group", 3)
        large = run(COMMAND, blobs_file(10 * n), "group", rounds)
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        rows += [[n, figure(small.seconds), figure(small.megabytes), "", ""],
                 [10 * n, figure(large.seconds), figure(large.megabytes), times(time),
                  times(memory)]]
        report.at_most(f"time for a table of ten times {n:,} rows", time, 15)
        report.at_most(f"memory for a table of ten times {n:,} rows", memory, 11)
    report.table("table-growth", "rows | seconds | MB | growth in time | in memory", rows)


def against_release(report: Report) -> None:
    then = run(release.built(), data_file(ADULT), ADULT_SEX + 1, 1)
    now = run(COMMAND, data_file(ADULT), ADULT_SEX + 1, 3)
    report.table("table-release", "adult.data | seconds | MB",
                 [[name, figure(cost.seconds), figure(cost.megabytes)]
                  for name, cost in (("release 1.0.0", then), ("now", now))])
    report.at_least("adult.data from file to fair labels, against release 1.0.0",
                    then.seconds / now.seconds, 4)

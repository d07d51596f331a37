"""What a part found: Markdown tables and targets, printed as they come and kept as JSON."""

import hashlib
import json
import math
from dataclasses import asdict, dataclass, field
from typing import Iterable, Sequence

from setting import HERE, PARTS, RESULTS

NO_NUMBER = ("", "n/a", "not run", "unfinished")  # what may stand in a column of numbers


def figure(value: float, digits: int = 3) -> str:
    """To that many significant digits, with no exponent."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "n/a"
    rounded = float(f"{value:.{digits}g}")
    return f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(rounded))))}f}"


def ms(seconds: float) -> str:
    return figure(1e3 * seconds)


def times(ratio: float) -> str:
    return figure(ratio) + "×" if math.isfinite(ratio) else "n/a"


def percent(share: float, decimals: int = 0) -> str:
    return f"{share:.{decimals}%}"


def markdown(header: str, rows: Iterable[Sequence[object]]) -> str:
    """`header` is the column titles, parted by " | ". Columns of numbers are set to the right."""
    cells = [[f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row] for row in rows]
    rules = ["---:" if all(row[i][:1].isdigit() or row[i] in NO_NUMBER for row in cells)
             else "---" for i in range(header.count(" | ") + 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [[header], rules, *cells])


def header_digest() -> str:
    return hashlib.sha256((HERE.parent / "fairsmw.h").read_bytes()).hexdigest()


@dataclass
class Report:
    tables: dict[str, str] = field(default_factory=dict)
    targets: list[list[str]] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    failure: str = ""
    header: str = field(default_factory=header_digest)  # of the fairsmw.h that was measured

    def table(self, name: str, header: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            self.tables[name] = markdown(header, rows)
            print(f"\n### {name}\n\n{self.tables[name]}", flush=True)

    def at_least(self, what: str, value: float, bound: float, unit: str = "×") -> None:
        self.judge(what, "≥", bound, value, unit, value >= bound)

    def at_most(self, what: str, value: float, bound: float, unit: str = "×") -> None:
        self.judge(what, "≤", bound, value, unit, value <= bound)

    def judge(self, what: str, sign: str, bound: float, value: float, unit: str, met: bool) -> None:
        digits = 5 if figure(value) == figure(bound) else 3  # enough to show which side it is on
        shown = figure(value, digits) if unit else f"{value:g}"  # with no unit, it is a count
        outcome = [shown + unit, "met" if met else "**missed**"]
        self.targets.append([what, f"{sign} {bound:g}{unit}",
                             *(["n/a", "not measured"] if math.isnan(value) else outcome)])

    def skip(self, reason: Exception) -> None:
        if str(reason) not in self.skipped:
            self.skipped.append(str(reason))

    def save(self, part: str) -> None:
        RESULTS.mkdir(parents=True, exist_ok=True)
        (RESULTS / f"{part}.json").write_text(json.dumps(asdict(self), indent=1))


def saved(part: str) -> Report:
    return Report(**json.loads((RESULTS / f"{part}.json").read_text()))


def targets_table(targets: dict[str, list[list[str]]]) -> str:
    """From each part's targets."""
    return markdown("part | what | target | measured | verdict",
                    [[part, *target] for part in PARTS for target in targets.get(part, [])])

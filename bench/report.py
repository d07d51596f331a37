"""What a part found: Markdown tables and targets, printed as they come and kept as JSON."""

import json
import math
from dataclasses import asdict, dataclass, field
from typing import Iterable, Sequence

from setting import RESULTS


def figure(value: float) -> str:
    """Three significant digits, with no exponent."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "n/a"
    rounded = float(f"{value:.3g}")
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


def ms(seconds: float) -> str:
    return figure(1e3 * seconds)


def times(ratio: float) -> str:
    return figure(ratio) + "×" if math.isfinite(ratio) else "n/a"


def percent(share: float, decimals: int = 0) -> str:
    return f"{share:.{decimals}%}"


def markdown(header: str, rows: Iterable[Sequence[object]]) -> str:
    """`header` is the column titles, parted by " | ". Columns of numbers are set to the right."""
    cells = [[f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row] for row in rows]
    rules = ["---:" if all(row[i][:1].isdigit() or row[i] in ("", "n/a") for row in cells)
             else "---" for i in range(header.count(" | ") + 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [[header], rules, *cells])


@dataclass
class Report:
    tables: dict[str, str] = field(default_factory=dict)
    targets: list[list[str]] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    def table(self, name: str, header: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            self.tables[name] = markdown(header, rows)
            print(f"\n### {name}\n\n{self.tables[name]}", flush=True)

    def at_least(self, what: str, value: float, bound: float, unit: str = "×") -> None:
        self.judge(what, f"≥ {bound:g}{unit}", value, unit, value >= bound)

    def at_most(self, what: str, value: float, bound: float, unit: str = "×") -> None:
        self.judge(what, f"≤ {bound:g}{unit}", value, unit, value <= bound)

    def judge(self, what: str, target: str, value: float, unit: str, met: bool) -> None:
        outcome = [figure(value) + unit, "met" if met else "**missed**"]
        self.targets.append([what, target, *(["n/a", "not measured"] if math.isnan(value)
                                             else outcome)])

    def skip(self, reason: Exception) -> None:
        if str(reason) not in self.skipped:
            self.skipped.append(str(reason))

    def save(self, part: str) -> None:
        RESULTS.mkdir(parents=True, exist_ok=True)
        (RESULTS / f"{part}.json").write_text(json.dumps(asdict(self), indent=1))


def saved(part: str) -> Report:
    return Report(**json.loads((RESULTS / f"{part}.json").read_text()))


def targets_table(reports: Iterable[Report]) -> str:
    return markdown("what | target | measured | verdict",
                    [target for report in reports for target in report.targets])

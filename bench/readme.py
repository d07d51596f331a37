"""Rewrites the marked tables of README.md, and plots/, from the results of the last runs."""

import re
import shutil
import sys

from report import saved, targets_table
from setting import HERE, PARTS, RESULTS

BLOCK = re.compile(r"(<!-- table (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def fresh_tables() -> dict[str, str]:
    """Those of each part that ran in full. The targets need every part that has any."""
    reports = {part: saved(part) for part in PARTS if (RESULTS / f"{part}.json").exists()}
    reports = {part: report for part, report in reports.items() if not report.skipped}
    tables = {name: text for report in reports.values() for name, text in report.tables.items()}
    if set(PARTS) - set(reports) <= {"huge", "paper"}:
        tables["targets"] = targets_table(reports.values())
    return tables


def main() -> None:
    tables = fresh_tables()

    def refreshed(block: re.Match[str]) -> str:
        if block[2] not in tables:
            print(f"No full result for the table '{block[2]}': left as it was.", file=sys.stderr)
            return block[0]
        return f"{block[1]}{tables[block[2]]}\n{block[3]}"

    readme = HERE / "README.md"
    readme.write_text(BLOCK.sub(refreshed, readme.read_text("utf-8")), "utf-8")
    if "claims" in tables:
        for plot in RESULTS.glob("*.svg"):
            shutil.copy(plot, HERE / "plots")


if __name__ == "__main__":
    main()

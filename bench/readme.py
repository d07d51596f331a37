"""Rewrites the marked tables of the READMEs, and plots/, from the results of the last runs."""

import re
import shutil
import sys

from report import Report, header_digest, saved, targets_table
from setting import HERE, PARTS, RESULTS

PAGES = (HERE / "README.md", HERE.parent / "README.md")
BLOCK = re.compile(r"(<!-- table (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def complete_reports() -> dict[str, Report]:
    reports = {}
    for part in PARTS:
        if not (RESULTS / f"{part}.json").exists():
            continue
        report = saved(part)
        if report.failure or report.skipped:
            print(f"{part} is incomplete: {report.failure or report.skipped[0]}", file=sys.stderr)
            continue
        if report.header != header_digest():
            print(f"Note: fairsmw.h has changed since {part} was run.", file=sys.stderr)
        reports[part] = report
    return reports


def printed_targets() -> dict[str, list[list[str]]]:
    """Those on the page, by part, so that a part that has not been run again keeps its own."""
    blocks = {block[2]: block[0] for block in BLOCK.finditer(PAGES[0].read_text("utf-8"))}
    rows = [line[2:-2].split(" | ") for line in blocks["targets"].splitlines()]
    return {part: [row[1:] for row in rows if row[0] == part] for part in PARTS}


def main() -> None:
    reports = complete_reports()
    tables = {name: text for report in reports.values() for name, text in report.tables.items()}
    tables["targets"] = targets_table(
        printed_targets() | {part: report.targets for part, report in reports.items()})
    stale = []

    def refreshed(block: re.Match[str]) -> str:
        if block[2] not in tables:
            stale.append(block[2])
            return block[0]
        return f"{block[1]}{tables[block[2]]}\n{block[3]}"

    for page in PAGES:
        if page.exists():
            page.write_text(BLOCK.sub(refreshed, page.read_text("utf-8")), "utf-8")
    if "paper" in reports:
        (HERE / "plots").mkdir(exist_ok=True)
        for plot in RESULTS.glob("*.svg"):
            shutil.copy(plot, HERE / "plots")
    if stale:
        print(f"These tables were left as they were: {', '.join(stale)}.", file=sys.stderr)


if __name__ == "__main__":
    main()

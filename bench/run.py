"""Runs the parts named on the command line. The Makefile builds what they need and calls this."""

import os
import sys
import time
import traceback

from report import Report, targets_table
from setting import PARTS, Missing, optional


def run_part(part: str) -> Report:
    """A part that fails does not cost the others their run."""
    report, start = Report(), time.monotonic()
    module, function = PARTS[part].split(".")
    print(f"\nRunning {part}", file=sys.stderr, flush=True)
    try:
        optional("scipy", "python3-scipy")
        getattr(__import__(module), function)(report)
    except Missing as reason:
        report.skip(reason)
    except Exception as error:
        traceback.print_exc()
        report.failure = str(error) or type(error).__name__
    if not os.environ.get("ONLY"):
        report.save(part)
    print(f"\n{part} took {time.monotonic() - start:.0f} s", file=sys.stderr, flush=True)
    return report


def main(parts: list[str]) -> None:
    if not parts or not set(parts) <= set(PARTS):
        sys.exit(f"usage: run.py PART...\nparts: {' '.join(PARTS)}")
    # Read when NumPy loads, which is why the parts are imported late.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    reports = {part: run_part(part) for part in parts}
    targets = {part: report.targets for part, report in reports.items() if report.targets}
    if targets:
        print(f"\n### targets\n\n{targets_table(targets)}\n")
    for part, report in reports.items():
        for reason in report.skipped:
            print(f"Skipped in {part}: {reason}.")
        if report.failure:
            print(f"FAILED in {part}: {report.failure}")
    sys.exit(any(report.failure for report in reports.values()))


if __name__ == "__main__":
    main(sys.argv[1:])

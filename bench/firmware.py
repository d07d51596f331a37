"""The microcontroller's budgets, as examples/embedded/check.sh measures them."""

import os
import re
import subprocess

from report import Report
from setting import BUILD, HERE, program

# In KiB, by the name that the check prints.
BUDGETS = {"workspace": 128, "stack": 4, "library code and constants": 48, "library static data": 0}
SYMBOLS = ("heap", "stdio", "double-precision")


def run_check() -> dict[str, str]:
    """Its lines of the form `name: value`. Of those with one name, the largest value stays."""
    program("arm-none-eabi-gcc", "gcc-arm-none-eabi and libnewlib-arm-none-eabi")
    program("qemu-system-arm", "qemu-system-arm")
    make = [os.environ.get("MAKE", "make"), "-s", "embedded-check", f"BUILD={BUILD / 'examples'}"]
    check = subprocess.run(make, cwd=HERE.parent / "examples", stdout=subprocess.PIPE, text=True)
    lines = dict(sorted(re.findall(r"^(.+?): (.*)$", check.stdout, re.MULTILINE),
                        key=lambda line: (len(line[1]), line[1])))
    # The firmware reports its stack last, and only if its labels are right.
    if "stack, bytes" not in lines:
        raise RuntimeError(f"the firmware did not finish:\n{check.stdout}")
    return lines


def budgets(report: Report) -> None:
    lines = run_check()
    used = {name: int(lines[f"{name}, bytes"].split()[0]) for name in BUDGETS}
    flash, ram = map(int, re.findall(r"\d+", lines["whole firmware, bytes"]))
    report.table("embedded", "what | bytes",
                 [*used.items(), ("whole firmware, flash", flash), ("whole firmware, RAM", ram)])
    for name, budget in BUDGETS.items():
        report.at_most(f"Cortex-M4F, {name}", used[name] / 1024, budget, " KiB")
    linked = [word for kind in SYMBOLS for word in lines[f"{kind} symbols"].split()]
    report.at_most("Cortex-M4F, heap, stdio and double-precision symbols",
                   sum(word != "none" for word in linked), 0, "")

"""The hardware, the versions and the graphs behind the figures."""

import os
import platform
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import eigensolvers
import graphs
import ours
from report import Report
from setting import Missing

PEERS = ("libspectra-dev", "libeigen3-dev", "python3-scipy", "python3-sklearn", "python3-numpy",
         "libopenblas0-pthread", "metis", "python3-hnswlib")


def first_line(*command: str) -> str:
    if not shutil.which(command[0]):
        return ""
    return subprocess.run(command, capture_output=True, text=True).stdout.partition("\n")[0]


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", text, re.MULTILINE))
    if "model name" not in fields:
        return platform.machine()
    virtual = ", virtual" if "hypervisor" in fields.get("flags", "") else ""
    return (f"{fields['model name']} (family {fields.get('cpu family')}, "
            f"model {fields.get('model')}{virtual})")


def compiler(variable: str, default: str, flags: str) -> str:
    version = first_line(*shlex.split(os.environ.get(variable, default)), "--version")
    return f"{version or 'none'}, `{os.environ.get(flags, '')}`"


def version(package: str) -> str:
    return first_line("dpkg-query", "-Wf", "${source:Upstream-Version}", package) or "unknown"


def describe(report: Report) -> None:
    load = os.getloadavg()[0]
    names = (*graphs.REAL, "precincts-il", "reed", "schools/1", *graphs.MADE)
    report.table("graphs", "graph | nodes | edges | groups",
                 [[name, graph.n, graph.edges,
                   " + ".join(str(groups.max() + 1) for groups in graph.attributes)]
                  for name, graph in graphs.at_hand(report, names)])
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    kernel = ours.embed(graphs.mesh(4, 5), 2).kernel.decode()
    try:
        blas = eigensolvers.openblas_kernels()
    except Missing as reason:
        blas = "no"
        report.skip(reason)
    report.table("machine", "what | which", [
        ["machine", f"{processor()}, {os.cpu_count()} cores, {memory:.0f} GiB"],
        ["load average at the start", f"{load:.1f}"],
        ["fairsmw", f"{compiler('CC', 'cc', 'CFLAGS')}, {kernel} kernels"],
        ["Spectra", compiler("CXX", "c++", "PEER_FLAGS")],
        ["OpenBLAS", f"{blas} kernels"],
        ["peers", ", ".join(f"{package} {version(package)}" for package in PEERS)],
    ])

"""Builds the package around the repository's one header, of which a source archive gets a copy."""

import os
import re
import shutil
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
TOP = HERE if (HERE / "fairsmw.h").exists() else HERE.parent.parent
HEADER = TOP / "fairsmw.h"


def version() -> str:
    if not HEADER.exists():
        raise SystemExit(f"{HEADER} is missing: build in a whole checkout, or from an archive")
    return str(re.findall(r'#define FAIRSMW_VERSION "(.*)"', HEADER.read_text("utf-8"))[0])


class ArchiveWithHeader(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for name in ("fairsmw.h", "LICENSE"):
            if not Path(base_dir, name).exists():
                shutil.copy(TOP / name, base_dir)


class PackageWithLicence(build_py):
    def run(self) -> None:
        super().run()
        package = Path(self.build_lib, "fairsmw")
        package.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(TOP / "LICENSE", package / "LICENSE")


setup(
    version=version(),
    license="MIT",
    cmdclass={"sdist": ArchiveWithHeader, "build_py": PackageWithLicence},
    ext_modules=[Extension("fairsmw._native", ["native/module.c", "native/crew.c"],
                           include_dirs=[str(TOP)], depends=[str(HEADER), "native/crew.h"],
                           libraries=["m"] if os.name == "posix" else [])],
)

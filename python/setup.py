"""Builds libkith from the checkout above this folder, and puts it inside the package."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = "libkith.dylib" if sys.platform == "darwin" else "libkith.so"


def version() -> str:
    project = ROOT / "CMakeLists.txt"
    found = re.search(r"project\(kith VERSION (\S+)", project.read_text()) if project.exists() else None
    if not found:
        sys.exit("kith: this folder builds only inside a whole checkout, which has the C sources")
    return found[1]


def build_library(target: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        try:
            subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DKITH_LIBRARY_ONLY=ON"], check=True)
            subprocess.run(["cmake", "--build", folder, "--parallel", str(os.cpu_count() or 1)], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"kith: could not build libkith ({error}). It needs a C compiler, CMake and a few "
                     "libraries; scripts/run in the checkout installs them.")
        shutil.copyfile(Path(folder, LIBRARY), target)


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        # An editable install loads the package from this folder.
        target = Path("." if self.editable_mode else self.build_lib, "kith", LIBRARY)
        if "KITH_LIBRARY" in os.environ:
            shutil.copyfile(os.environ["KITH_LIBRARY"], target)
        else:
            build_library(target)


class BinaryDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The library is loaded through ctypes, so it depends on the platform and not on Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=version(), distclass=BinaryDistribution,
      cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})

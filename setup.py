"""Builds the Python package; CMake builds its native module."""
import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class CMakeBuild(build_ext):
    def build_extension(self, extension: Extension) -> None:
        build = Path(self.build_temp).resolve()
        subprocess.run(["cmake", "--preset", "release", "-B", str(build), "--log-level=WARNING",
                        "-DCACHENET_BUILD_PYTHON=ON", "-DCACHENET_BUILD_PROGRAM=OFF",
                        f"-DPython_EXECUTABLE={sys.executable}"], cwd=ROOT, check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        subprocess.run(["cmake", "--build", str(build), "--target", "cachenet_python", "--parallel", jobs],
                       check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(build / "python" / "cachenet" / target.name), str(target))


def project_version() -> str:
    return str(re.findall(r"project\(cachenet VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


setup(version=project_version(), ext_modules=[Extension("cachenet._core", sources=[])],
      cmdclass={"build_ext": CMakeBuild}, options={"build": {"build_base": "build-wheel"}})

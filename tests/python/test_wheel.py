"""pip builds the package with its library inside, and the manual's example runs outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import unittest

from harness import SOURCE, KithTest


@unittest.skipIf(os.environ.get("KITH_SANITIZE"), "pip makes its own build, without the sanitizer")
class Wheel(KithTest):
    def python(self, *arguments, **variables):
        environment = {key: value for key, value in os.environ.items() if key not in ("KITH_LIBRARY", "PYTHONPATH")}
        done = subprocess.run([sys.executable, *arguments], cwd=self.folder, env={**environment, **variables},
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_example_runs_from_an_installed_wheel(self):
        # A copy, since pip leaves files beside what it builds.
        checkout = self.folder / "checkout"
        for name in ("cmake", "include", "python", "src"):
            shutil.copytree(SOURCE / name, checkout / name, ignore=shutil.ignore_patterns("build", "libkith.*"))
        shutil.copy(SOURCE / "CMakeLists.txt", checkout)
        pip = ["-m", "pip", "--isolated", "--disable-pip-version-check", "--no-cache-dir"]
        self.python(*pip, "wheel", "--no-index", "--no-build-isolation", checkout / "python")
        shutil.rmtree(checkout)
        wheel, = self.folder.glob("kith-*-py3-none-*.whl")
        self.python(*pip, "install", "--no-index", "--target", "site", wheel)

        example = re.search(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.S)[1]
        self.assertIn("Rebels", self.python("-c", example, PYTHONPATH="site"))
        self.assertIn("Rebels", self.kith("community", "s.kith", "list").stdout)


if __name__ == "__main__":
    unittest.main()

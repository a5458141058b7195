"""The installed copy: program, demos, library, manual page and completions."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import KITH, SOURCE, KithTest

BUILD = os.environ.get("KITH_BUILD", str(Path(KITH).parent))
SANITIZERS = {"address": ["-fsanitize=address,undefined"], "thread": ["-fsanitize=thread"]}

# What libkith promises. A name may be added here, and none ever removed.
SYMBOLS = {
    "kith_version", "kith_network_read", "kith_network_create", "kith_network_free",
    "kith_network_id", "kith_network_warning", "kith_network_constrain", "kith_network_detect",
    "kith_result_free", "kith_result_members", "kith_result_score",
}


class Installed(KithTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="kith-install-")
        cls.addClassCleanup(folder.cleanup)
        subprocess.run(["cmake", "--install", BUILD, "--prefix", folder.name + "/first"],
                       check=True, stdout=subprocess.DEVNULL)
        # Nothing may depend on where it was installed.
        cls.prefix = Path(folder.name, "first").rename(folder.name + "/moved")
        cls.libraries = next(cls.prefix.rglob("libkith.so")).parent

    def output(self, *command, **variables):
        if not shutil.which(command[0]):
            self.skipTest(f"{command[0]} is not installed")
        done = subprocess.run(command, cwd=self.folder, env={**os.environ, **variables},
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def test_the_program_finds_the_installed_demos(self):
        shutil.copytree(self.prefix / "share/kith/data/karate", self.prefix / "share/kith/data/mine")
        (self.folder / "link").symlink_to(self.prefix / "bin/kith")
        done = subprocess.run([self.folder / "link", "demo", "nothing"], cwd=self.folder,
                              capture_output=True, text=True)
        self.assertRegex(done.stderr, "countries.*mine")

    def build_example(self, name):
        flags = self.output("pkg-config", "--cflags", "--libs", "kith",
                            PKG_CONFIG_PATH=str(self.libraries / "pkgconfig")).stdout.split()
        self.output("cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-o", "example",
                    self.prefix / f"share/doc/kith/examples/{name}.c", *flags,
                    *SANITIZERS.get(os.environ.get("KITH_SANITIZE"), []))

    def test_the_example_builds_against_the_library(self):
        self.build_example("communities")
        graph = self.prefix / "share/kith/data/karate/edges.csv"
        done = self.output(self.folder / "example", graph, "1", "2", LD_LIBRARY_PATH=str(self.libraries))
        self.write("apart.csv", "node_a,node_b,constraint\n1,2,cannot-link\n")
        self.assertEqual(done.stdout, self.kith("detect", graph, "--constraints", "apart.csv").stdout)

    def test_the_session_example_runs_a_whole_session(self):
        self.build_example("session")
        graph = self.prefix / "share/kith/data/karate/edges.csv"
        done = subprocess.run([self.folder / "example", graph, "s.kith", "c.csv", "1", "Teacher", "2", "Teacher"],
                              cwd=self.folder, env={**os.environ, "LD_LIBRARY_PATH": str(self.libraries)},
                              input="y\nn\nu\ns\nq\n", capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"Teacher: \d+ members, 2 confirmed")
        info = self.rows("info", "s.kith")[0]
        self.assertEqual([info[key] for key in ("strategy", "must_links", "cannot_links", "skipped")],
                         ["guided", 1, 0, 1])
        exported = self.kith("export", "s.kith", "communities", "--format", "csv").stdout
        self.assertEqual([line.split(",")[:3] for line in (self.folder / "c.csv").read_text().splitlines()],
                         [line.split(",")[:3] for line in exported.splitlines()])

    def test_the_library_shows_only_its_promises(self):
        listing = self.output("nm", "-D", "--defined-only", self.libraries / "libkith.so").stdout
        shown = set(re.findall(r" (kith_\w+)", listing))
        headers = "".join(path.read_text() for path in (SOURCE / "include" / "kith").iterdir())
        declared = set(re.findall(r"\b(kith_\w+)\(", headers)) - {"kith_progress_callback"}
        self.assertEqual(shown, declared)
        self.assertLessEqual(SYMBOLS, shown)

    def test_the_manuals_name_every_command_and_flag(self):
        done = self.output("man", "--warnings", "-l", self.prefix / "share/man/man1/kith.1.gz")
        self.assertEqual(done.stderr, "")
        manual = (SOURCE / "docs/commands.md").read_text()
        for command in re.findall(r"^  (\w+)", self.kith("-h").stdout.split("Commands:")[1], re.M):
            self.assertIn(f"kith {command}", done.stdout)
            self.assertRegex(manual, rf"`kith \[?{command}\b")
            for flag in re.findall(r"--[a-z-]+", self.kith(command, "-h").stdout):
                self.assertIn(flag, done.stdout)

    def complete(self, *words):
        script = ('source "$0"; COMP_WORDS=(kith "$@"); COMP_CWORD=$#; _kith;'
                  'echo "${COMPREPLY[@]}"')
        completion = self.prefix / "share/bash-completion/completions/kith"
        return self.output("bash", "-c", script, completion, *words).stdout.split()

    def test_bash_completes(self):
        self.write("details.csv", "")
        self.assertEqual(self.complete("det"), ["detect", "details.csv"])
        self.assertEqual(self.complete("detect", "--ig"), ["--ignore-answers", "--ignore"])
        self.assertEqual(self.complete("g.csv", "--bl"), ["--blind"])
        self.assertEqual(self.complete("detect", "--detector", "k"), ["ksim"])
        self.assertEqual(self.complete("detect", "--detector", "=", "k"), ["ksim"])
        self.assertEqual(self.complete("--seed", "=", "2", "generate", "-o", "x", "c"), ["caveman"])
        self.assertEqual(self.complete("detect", "det"), [])
        self.assertEqual(self.complete("community", "s.kith", "un"), ["unnest", "unlock"])
        self.assertEqual(self.complete("place", "s.kith", "--skip", "--ann"), ["--annotator"])

    def test_zsh_completes(self):
        # Completion runs only in an interactive shell, so zsh drives one of its own on a terminal.
        script = """
            zmodload zsh/zpty
            zpty shell zsh -fi
            zpty -w shell "fpath=($1 \\$fpath); autoload compinit; compinit -u -D"
            zpty -w shell 'kith() { print -r -- "$*" >> typed }'
            for line in $@[2,-1]; do zpty -w shell "kith $line"$'\\t'; done
            zpty -w shell exit
            zpty -r shell > /dev/null || true"""
        self.write("graph.csv", "")
        typed = {"simu": "simulate", "gra": "graph.csv", "generate c": "generate caveman",
                 "export x his": "export x history", "detect --detector=k": "detect --detector=ksim",
                 "score gra": "score graph.csv", "graph.csv --bl": "graph.csv --blind"}
        self.output("zsh", "-fc", script, "zsh", self.prefix / "share/zsh/site-functions", *typed,
                    TERM="xterm")
        self.assertEqual((self.folder / "typed").read_text().splitlines(), list(typed.values()))

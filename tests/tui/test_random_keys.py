"""Seeded random keys, commands and resizes, sent straight down a pseudo-terminal."""

import fcntl
import os
import pty
import random
import select
import signal
import struct
import subprocess
import termios
import time

from harness import KITH, SANITIZED, KithTest
from networks import FOREIGN, HOSTILE, LETTERS, table
from terminal import PATIENCE, environment

KEYS = int(os.environ.get("KITH_RANDOM_KEYS", 20_000 if SANITIZED else 3_000))
SEED = int(os.environ.get("KITH_RANDOM_SEED", 1))

# No key, name or file here has a slash or a tilde, so a command can name only files in the test's
# folder. There is no q either: it would end the run.
NAMES = [name.replace("/", "") for name in LETTERS + FOREIGN + HOSTILE] + list(map(str, range(36)))
LETTER_KEYS = "1234512345yyynnnsurcxaAm#v[]+-0ptoeiSbI:?hjklgGttTwRMLD<>fE6789 \"\\=.東é"
OTHER_KEYS = ["\r", "\r", "\r", "\t", "\x7f", "\x1b[Z", "\x1b[A", "\x1b[B", "\x1b[B", "\x1b[C",
              "\x1b[D", "\x1bOH", "\x1bOF", "\x1bOP", "\x01", "\x04", "\x05", "\x0b", "\x0c",
              "\x14", "\x15", "\x17", "\x19", "\x1b"]
COMMANDS = ["find a", "find 1", "search a", "same \t \t", "different 1 2", "ask 3 4", "name 東京",
            "note x", "filter \t\t", "goto 2", "detector \t\t", "strategy \t\t", "set \t \t3",
            "budget 40", "budget none", "annotator other", "annotator me", "guideline be kind",
            "export constraints c.csv", "export communities m.txt", "export report r.html",
            "import c.csv", "truth m.txt", "cover m.txt", "requeue", "blind off", "strategy sort",
            "strategy audit", "place 1 \t\t", "place 2 new", "place 3", "community merge 1 2",
            "community nest 2 3", "find kind:a", "tick-where 1", "focus off", "ignore kind", "use all",
            "import m.txt --communities", "filter disputed"]


class RandomKeys(KithTest):
    def write_network(self, chance):
        links = [(a, b) for i, a in enumerate(NAMES) for j, b in enumerate(NAMES[:i])
                 if chance.random() < (0.5 if i % 5 == j % 5 else 0.02)]
        self.write("g.csv", table([("source", "target"), *links]))
        self.write("n.csv", table([("id", "kind"), *((name, chance.choice(NAMES)) for name in NAMES)]))
        self.kith("new", "g.csv", "--nodes", "n.csv", "--session", "s.kith")

    def launch(self):
        self.master, self.slave = pty.openpty()
        self.addCleanup(os.close, self.master)
        self.addCleanup(os.close, self.slave)
        self.resize(80, 24)
        with open(self.folder / ".errors", "wb") as errors:
            self.process = subprocess.Popen(
                [KITH, "s.kith", "--threads", "1"], cwd=self.folder, stdin=self.slave,
                stdout=self.slave, stderr=errors, start_new_session=True,
                env=environment(self.folder, TERM="xterm-256color"))
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)
        self.drain_until(lambda: not termios.tcgetattr(self.slave)[3] & termios.ICANON)

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def errors(self):
        return (self.folder / ".errors").read_text(errors="replace")

    def drain_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, "kith hangs")
            if select.select([self.master], [], [], 0.0005)[0]:
                os.read(self.master, 1 << 16)

    def send(self, key):
        """One key at a time: several at once would be taken for a paste."""
        os.write(self.master, key.encode())
        self.drain_until(lambda: self.process.poll() is not None
                         or not select.select([self.slave], [], [], 0)[0])
        self.assertIsNone(self.process.poll(), self.errors())

    def events(self, chance):
        while True:
            roll = chance.random()
            if roll < 0.02:
                tiny = chance.random() < 0.05
                yield (chance.randint(1, 59), chance.randint(1, 17)) if tiny else \
                    (chance.randint(60, 170), chance.randint(18, 50))
                if tiny:
                    yield from ["y", (80, 24)]
            elif roll < 0.1:
                place = f"{chance.randint(1, 170)};{chance.randint(1, 16)}"  # above "q quit"
                yield from (f"\x1b[<{button};{place}{ending}" for button, ending in chance.choice(
                    [["0M", "0m"], [(32, "M")], [(64, "M")], [(65, "M")]]))
            elif roll < 0.13:
                yield from ["\x1b", ":", *chance.choice(COMMANDS), "\r"]
            else:
                yield chance.choice(LETTER_KEYS if roll < 0.68 else OTHER_KEYS)

    def test_random_keys_and_resizes(self):
        chance = random.Random(SEED)
        self.write_network(chance)
        self.launch()
        for _, event in zip(range(KEYS), self.events(chance)):
            if isinstance(event, str):
                self.send(event)
            else:
                self.resize(*event)
                self.process.send_signal(signal.SIGWINCH)
        self.process.terminate()
        self.drain_until(lambda: self.process.poll() is not None)
        self.assertEqual(self.process.returncode, 0, self.errors())
        history = self.kith("export", "s.kith", "history").stdout
        self.assertGreater(history.count("\n"), KEYS // 200, "the keys did not reach the views")

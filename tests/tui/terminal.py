"""Runs the real program in a tmux server of the test's own, and reads its screen."""

import os
import re
import shlex
import shutil
import subprocess
import time

from harness import KITH, KithTest

PATIENCE = float(os.environ.get("KITH_PATIENCE", 60))
VIEWS = ["Ask", "Communities", "Map", "Scores", "Answers"]
QUESTION = "Do these two belong"

# The shell outlives kith, to report its exit status and the state of the terminal.
WRAPPER = """trap : INT; stty -g > .before
sh -c 'echo $$ >> .pids; exec "$@"' sh "$@"
status=$?; stty -g > .after; echo "exit status $status"; exec cat > /dev/null"""


def environment(folder, **changes):
    kept = {name: value for name, value in os.environ.items()
            if not re.match("LC_|LANG|NO_COLOR$|TMUX|LINES$|COLUMNS$", name)}
    return {**kept, "LANG": "C.UTF-8", "HOME": str(folder),
            "KITH_SESSIONS": str(folder / "sessions"), **changes}


def running(pid):
    try:
        return bool(os.listdir(f"/proc/{pid}/fd"))
    except OSError:
        return False


class ScreenTest(KithTest):
    def setUp(self):
        super().setUp()
        if not shutil.which("tmux"):
            self.skipTest("tmux is not installed")
        self.windows = 0
        self.addCleanup(self.close_all)

    def close_all(self):
        """kith writes to its session as it ends, which must be before the folder is removed."""
        self.tmux("kill-server", check=False)
        self.until(lambda: not any(map(running, self.pids())))

    def tmux(self, *arguments, check=True):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", self.folder / ".tmux", *arguments]
        return subprocess.run(command, cwd=self.folder, env=environment(self.folder), check=check,
                              capture_output=True, encoding="utf-8").stdout

    def start(self, *arguments, size=(80, 24), until=QUESTION, through=(), **variables):
        """Starts kith in a new window, at which the other methods then aim."""
        self.windows += 1
        self.target = f"w{self.windows}:"
        settings = [f"{name}={value}" for name, value in {"TERM": "screen-256color",
                                                          **variables}.items()]
        command = ["env", *settings, "sh", "-c", WRAPPER, "sh", *through, KITH,
                   *map(str, arguments)]
        self.tmux("new-session", "-d", "-s", self.target[:-1], "-x", str(size[0]), "-y",
                  str(size[1]), "exec " + shlex.join(command), ";", "set", "-g", "status", "off",
                  ";", *self.resizing(*size))
        return self.see(until)

    def resizing(self, columns, rows):
        return "resize-window", "-t", self.target, "-x", str(columns), "-y", str(rows)

    def resize(self, columns, rows):
        self.tmux(*self.resizing(columns, rows))

    def screen(self, *options):
        """A whole picture. tmux takes a large one in pieces, and shows each piece at once.

        kith ends a picture by sending its hidden cursor to the corner. With the cursor anywhere
        else, the text has to stay the same for a while.
        """
        previous, readings = None, 0
        while True:
            cursor, _, text = self.tmux(
                "display", "-p", "-t", self.target, "#{cursor_flag} #{cursor_x} #{cursor_y}", ";",
                "capture-pane", "-p", *options, "-t", self.target).partition("\n")
            readings = readings + 1 if text == previous else 1
            if cursor == "0 0 0" or readings >= (3 if cursor.startswith("1") else 100):
                return text
            previous = text

    def wait(self, condition, what):
        """Returns the first screen that meets the condition."""
        deadline = time.monotonic() + PATIENCE
        while not condition(screen := self.screen()):
            if time.monotonic() > deadline:
                self.fail(f"waited in vain for {what}:\n{screen}")
            time.sleep(0.02)
        return screen

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, "waited in vain")
            time.sleep(0.01)

    def see(self, *texts):
        return self.wait(lambda screen: all(text in screen for text in texts), texts)

    def match(self, pattern):
        return re.search(pattern, self.wait(re.compile(pattern).search, pattern))

    def keys(self, *keys):
        self.tmux("send-keys", "-t", self.target, *keys)

    def press(self, key, *texts):
        self.keys(key)
        return self.see(*texts)

    def type(self, text):
        self.keys("-H", *(f"{byte:x}" for byte in text.encode()))

    def command(self, line, *texts):
        self.type(f":{line}\r")
        return self.see(*texts)

    def paste(self, text, *options):
        self.tmux("set-buffer", text, ";", "paste-buffer", *options, "-t", self.target)

    def place_of(self, text):
        """The column and the row, from 1, at which the text first shows."""
        return next((line.index(text) + 1, row) for row, line in
                    enumerate(self.see(text).splitlines(), 1) if text in line)

    def mouse(self, button, place, ending="M"):
        self.type(f"\x1b[<{button};{place[0]};{place[1]}{ending}")

    def click(self, text, *texts):
        place = self.place_of(text)
        self.mouse(0, place)
        self.mouse(0, place, "m")
        return self.see(*texts)

    def mode(self, name):
        return self.tmux("display", "-p", "-t", self.target, f"#{{{name}}}").strip() == "1"

    def at_rest_see(self, *texts):
        """The screen once no detector is running."""
        return self.wait(lambda screen: "updating" not in screen
                         and all(text in screen for text in texts), texts)

    def pair(self):
        """The two names on the Ask view, without their ids."""
        found = self.match(QUESTION + r"(?:.*\n)+? (\S.*?) +│ (\S.*)")
        return tuple(re.sub(r"  +id .*", "", name) for name in found.groups())

    def count(self):
        return int(self.match(r"saved . (\d+) answer")[1])

    def answer(self, key):
        count = self.count() + 1
        self.see(QUESTION)
        self.keys(key)
        self.match(rf"saved . {count} answer")

    def pids(self):
        listed = self.folder / ".pids"
        return list(map(int, listed.read_text().split())) if listed.exists() else []

    def pid(self):
        return self.pids()[-1]

    def ended(self, status=0):
        """Waits for kith to end, checks that the terminal is as it was, and returns its text."""
        self.assertEqual(int(self.match(r"exit status (\d+)")[1]), status, self.screen())
        self.assertEqual((self.folder / ".after").read_text(), (self.folder / ".before").read_text())
        modes = self.tmux("display", "-p", "-t", self.target,
                          "#{alternate_on} #{cursor_flag} #{keypad_cursor_flag} #{mouse_any_flag}")
        self.assertEqual(modes.strip(), "0 1 0 0")
        return self.screen("-J")

    def quit(self):
        self.keys("q")
        return self.ended()

    def constraints(self, session):
        """The exported constraints, as a set of (pair, constraint)."""
        lines = self.kith("export", session, "constraints", "--format", "tsv").stdout.splitlines()
        return {(frozenset(cells[:2]), cells[2]) for cells in (line.split("\t") for line in lines[1:])}

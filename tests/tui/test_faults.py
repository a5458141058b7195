"""Errors and signals: a clear message, nothing lost, and the terminal as it was."""

import os
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

from terminal import QUESTION, ScreenTest, running

SESSION = "sessions/countries.kith"
WITHOUT_ROOTS_POWERS = ["setpriv", "--bounding-set=-dac_override"]


class Faults(ScreenTest):
    def refused(self, *arguments, **variables):
        self.start(*arguments, until="exit status", **variables)
        return self.ended(1)

    def test_files_that_cannot_be_opened(self):
        self.write("empty.csv", "")
        self.write("broken.graphml", '<?xml version="1.0"?><graphml><graph><node id=')
        self.write("fake.kith", "a,b\n")
        for name, cause in [("missing.csv", "o such file"), ("empty.csv", "empty"),
                            ("broken.graphml", "line 1"), ("fake.kith", "not a kith session")]:
            self.assertRegex(self.refused(name), f"{name}.*{cause}")
        self.assertEqual(list(self.folder.glob("sessions/*")), [])

    def test_without_a_terminal(self):
        self.assertIn("kith next", self.kith("demo", status=1).stderr)
        self.assertIn("type 'dumb'", self.refused("demo", TERM="dumb"))

    def test_a_second_writer_is_told_and_the_first_goes_on(self):
        self.start("demo")
        self.answer("y")
        first = self.target
        self.assertIn("another", self.refused(SESSION))
        self.target = first
        self.answer("n")
        self.assertEqual(len(self.constraints(SESSION)), 2)

    def test_a_read_only_session(self):
        through = WITHOUT_ROOTS_POWERS if os.geteuid() == 0 else []
        if through and (not shutil.which("setpriv") or subprocess.call([*through, "true"])):
            self.skipTest("root can write to any file")
        self.start("demo")
        self.quit()
        (self.folder / SESSION).chmod(0o444)
        self.assertRegex(self.refused(SESSION, through=through), "read-only|ermission denied")

    def test_an_answer_that_cannot_be_saved_is_said_so_and_the_question_stays(self):
        self.start("demo")
        self.answer("y")
        pair = self.pair()
        limits = resource.prlimit(self.pid(), resource.RLIMIT_FSIZE)
        resource.prlimit(self.pid(), resource.RLIMIT_FSIZE, (0, limits[1]))
        self.press("n", "NOT SAVED, and nothing has changed", "NOT SAVED · 1 answer")
        self.assertEqual(self.pair(), pair)
        self.press("C-s", "the last change was not saved")
        resource.prlimit(self.pid(), resource.RLIMIT_FSIZE, limits)
        self.press("n", "saved · 2 answers")
        self.quit()
        self.assertIn((frozenset(pair), "cannot-link"), self.constraints(SESSION))

    def test_signals_leave_the_terminal_sane(self):
        for count, (keys, number) in enumerate([("C-c", None), ("?", signal.SIGTERM),
                                                (":", signal.SIGHUP)], 1):
            self.start("demo")
            self.answer("y")
            self.keys(keys)
            if number:
                self.wait(lambda screen: "? help" not in screen, "the help or the command line")
                os.kill(self.pid(), number)
            self.assertRegex(self.ended(), f"{count} answers? saved")

    def test_ctrl_z_lends_the_terminal_to_the_shell(self):
        job = '"$@"; stty -g > .stopped; echo lent; read reply; fg'
        self.start("demo", through=["sh", "-mc", job, "sh"])
        self.answer("y")
        self.press("C-z", "lent")
        self.assertEqual((self.folder / ".stopped").read_text(), (self.folder / ".before").read_text())
        self.press("Enter", QUESTION)
        self.press("C-s", "saved already")
        self.paste("y", "-p")
        self.see("Pasted text is ignored")
        self.answer("n")
        self.assertIn("2 answers saved", self.quit())

    def test_a_closed_window_or_a_kill_loses_nothing(self):
        for count, end in enumerate([lambda: self.tmux("kill-session", "-t", self.target),
                                     lambda: os.kill(self.pid(), signal.SIGKILL)], 1):
            self.start("demo")
            self.tmux("new-session", "-d", "cat")  # keeps the server up
            self.answer("y")
            pair = self.pair()
            end()
            self.until(lambda: not running(self.pid()))
            self.start("demo", until=f"Resumed with {count} answer")
            self.assertEqual(self.pair(), pair)
            self.quit()

    def at_rest(self):
        def work_done():
            tasks = Path(f"/proc/{self.pid()}/task").iterdir()
            return [(task / "schedstat").read_text() for task in tasks]

        try:
            before = work_done()
            time.sleep(0.5)
            return work_done() == before
        except (FileNotFoundError, ProcessLookupError):  # a thread has just ended
            return False

    def test_a_picture_reaches_the_terminal_in_one_piece(self):
        def writes():
            self.until(self.at_rest)
            return int(re.search(r"syscw: (\d+)", Path(f"/proc/{self.pid()}/io").read_text())[1])

        if not Path("/proc/self/io").exists():
            self.skipTest("this kernel does not count a process's writes")
        self.start("demo")
        before = writes()
        self.press("5", "Answers]")
        self.assertEqual(writes() - before, 1)

    def test_idle_it_never_wakes(self):
        self.start("demo", size=(140, 40))
        self.answer("y")
        self.until(self.at_rest)
        self.press("3", "belong together?")
        self.until(self.at_rest)
        self.press("1", QUESTION)

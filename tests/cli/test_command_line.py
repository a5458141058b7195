"""What every command has in common: parsing, help, exit statuses and safe output."""

import re
import subprocess

from harness import KITH, KithTest

TRIANGLES = "a b\nb c\na c\nd e\ne f\nd f\nc d\n"


class CommandLine(KithTest):
    def setUp(self):
        super().setUp()
        self.write("g.txt", TRIANGLES)

    def refusal(self, *arguments):
        done = self.kith(*arguments, status=2)
        self.assertEqual(done.stdout, "")
        return done.stderr

    def test_every_command_has_help_that_fits_the_screen(self):
        overview = self.kith("--help").stdout
        commands = re.findall(r"^  (\w+)", overview.split("Commands:")[1], re.M)
        self.assertLessEqual({"detect", "score", "compare", "generate"}, set(commands))
        for command in commands:
            text = self.kith(command, "--help").stdout
            self.assertTrue(text.startswith(f"Usage: kith {command}"))
            self.assertLessEqual(max(map(len, (overview + text).splitlines())), 80, command)
        self.assertEqual(self.kith("help", "score").stdout, self.kith("score", "-h").stdout)

    def test_version(self):
        self.assertRegex(self.kith("--version").stdout, r"^kith \d+\.\d+\.\d+\n$")

    def test_flags_go_anywhere_and_in_either_spelling(self):
        self.write("-g.txt", TRIANGLES)
        for arguments in (["detect", "g.txt", "--detector", "ksim"],
                          ["--detector", "ksim", "detect", "g.txt"],
                          ["detect", "--detector=ksim", "-o-", "--", "-g.txt"],
                          ["detect", "g.txt", "--detector", "lpa", "--detector", "ksim"]):
            self.assertEqual(self.kith(*arguments).stdout, "a\tb\tc\nd\te\tf\n")

    def test_a_slip_gets_a_suggestion(self):
        self.assertIn("did you mean 'detect'", self.refusal("detcet", "g.txt"))
        self.assertIn("did you mean --detector", self.refusal("detect", "g.txt", "--detecter=x"))
        self.assertIn("did you mean --seed", self.refusal("detect", "g.txt", "-seed", "1"))
        self.assertIn("did you mean --output", self.refusal("detect", "g.txt", "-output", "x"))
        self.assertIn("put -- before it", self.refusal("detect", "-g.txt"))
        self.assertIn("no command or file 'zzzzzz'", self.refusal("zzzzzz"))

    def test_wrong_usage_names_its_cause(self):
        for arguments, cause in ((["score", "g.txt"], "too few"),
                                 (["detect", "g.txt", "extra"], "'extra' is one too many"),
                                 (["detect", "g.txt", "--seed"], "--seed needs a value"),
                                 (["detect", "g.txt", "-o", "--json"], "--output needs a value"),
                                 (["detect", "g.txt", "-o", ""], "empty file name"),
                                 (["detect", "g.txt", "--seed", "-1"], "whole number"),
                                 (["detect", "g.txt", "--seed", "1" * 21], "whole number"),
                                 (["detect", "g.txt", "--threads", "1.5"], "from 0 to 1024"),
                                 (["detect", "g.txt", "--json=no"], "takes no value"),
                                 (["detect", "g.txt", "--noise", "0"], "has no flag '--noise'"),
                                 (["generate", "gn", "--mixing", "nan"], "from 0 to 1"),
                                 (["score", "-", "-"], "only one input")):
            self.assertIn(cause, self.refusal(*arguments))

    def test_an_input_is_never_written_over(self):
        self.write("c.csv", "node_a,node_b,constraint\na,b,must-link\n")
        self.assertIn("would be lost", self.refusal("detect", "g.txt", "-o", "./g.txt"))
        self.refusal("detect", "g.txt", "--constraints", "c.csv", "-o", "c.csv")
        self.assertEqual((self.folder / "g.txt").read_text(), TRIANGLES)

    def test_json_describes_a_network_that_went_to_a_file(self):
        self.write("has.csv", "item,feature\na,x\nb,x\nc,y\n")
        self.assertEqual(self.rows("build", "has.csv", "-o", "out.csv"), [{"nodes": 3, "edges": 1, "layers": 1}])
        self.assertEqual(self.rows("generate", "gn", "-o", "out.csv")[0]["communities"], 4)
        for arguments in (["build", "has.csv"], ["generate", "gn", "-o", "out.csv", "--truth", "-"]):
            self.assertIn("to a file with -o", self.refusal(*arguments, "--json"))

    def test_a_missing_file_is_a_failure_not_wrong_usage(self):
        self.assertIn("absent.txt", self.kith("detect", "absent.txt", status=1).stderr)

    def test_a_failed_write_is_a_failure(self):
        for arguments in (["--help"], ["detect", "g.txt"], ["compare", "g.txt", "--json"],
                          ["compare", "g.txt"], ["generate", "gn"]):
            with open("/dev/full", "w") as full:
                done = subprocess.run([KITH, *arguments], cwd=self.folder, stdout=full,
                                      stderr=subprocess.PIPE, text=True)
            self.assertEqual(done.returncode, 1, arguments)
            self.assertIn("standard output", done.stderr)

    def test_controls_never_reach_the_terminal(self):
        name = "c\x1b[2J\x9b\u202e.txt"
        self.write(name, "a b c\nd e f\n")
        arguments = ["compare", "g.txt", name, "--detector", "lpa"]
        for text in (self.refusal("detect", "--" + name), self.kith(*arguments).stdout,
                     self.kith(*arguments, "--json").stdout):
            self.assertNotRegex(text, "[\x1b\x9b\u202e]")
        self.assertEqual(self.rows(*arguments)[0]["detector"], name)

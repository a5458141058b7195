"""Each view at each size, in each kind of terminal, with awkward names."""

import re
import subprocess

from networks import FOREIGN, HOSTILE, table, two_cliques
from terminal import QUESTION, VIEWS, ScreenTest

SIZES = [(80, 24), (140, 40)]
SIGNS = {"Ask": QUESTION, "Communities": "member", "Map": "Whole network",
         "Scores": "predicted you", "Answers": "remarks"}
COLOUR = re.compile(r"\x1b\[(?:\d+;)*(?:3[0-8]|4[0-8])(?:;\d+)*m")


class Appearance(ScreenTest):
    def framed(self, view, size):
        """Waits until the view fills exactly this size: a line that overran would displace it."""
        def fits(screen):
            lines = screen.splitlines()
            return (len(lines) == size[1] and f" {view}]" in lines[0] and SIGNS[view] in screen
                    and len(lines[1]) == len(lines[-1]) == size[0] - 1
                    and lines[-1].endswith("q quit"))
        return self.wait(fits, f"{view} at {size}")

    def tour(self):
        """Yields each view's screen at each size, through resizes."""
        for size in SIZES:
            self.resize(*size)
            for key, view in enumerate(VIEWS, 1):
                self.keys(str(key))
                yield self.framed(view, size)

    def open_demo(self, **variables):
        self.start("demo", **variables)
        for key in "yny":
            self.answer(key)

    def open_named(self, names, **variables):
        self.write("g.csv", two_cliques(names))
        self.write("n.csv", table([("id", names[0]), *zip(names, reversed(names))]))
        self.write("c.csv", table([("node_a", "node_b", "constraint", "annotator", "note"),
                                   *((names[i], names[i + 1], "same", names[i], names[i])
                                     for i in range(0, len(names), 2))]))
        self.kith("new", "g.csv", "--nodes", "n.csv", "--session", "s.kith", "--strategy", "random")
        self.kith("import", "s.kith", "c.csv")
        self.start("s.kith", **variables)

    def test_every_view_in_colour(self):
        self.open_demo()
        screens = [self.screen("-e") for _ in self.tour()]
        self.assertTrue(all(map(COLOUR.search, screens)))
        self.assertRegex(screens[2], "[\u2801-\u28ff]")
        self.assertIn("Around the pair", screens[5])

    def test_no_color(self):
        self.open_demo(NO_COLOR="1")
        for _ in self.tour():
            self.assertNotRegex(self.screen("-e"), COLOUR)

    def test_a_terminal_with_no_colours_or_eight(self):
        for kind in "vt220", "screen":
            self.start("demo", "--session", kind, TERM=kind)
            self.press("2", "strength")
            self.assertEqual(bool(COLOUR.search(self.screen("-e"))), kind == "screen")

    def test_a_terminal_with_direct_colours_gets_the_same_ones(self):
        if subprocess.call(["infocmp", "xterm-direct"], stdout=subprocess.DEVNULL):
            self.skipTest("there is no description of xterm-direct")
        self.start("demo", TERM="xterm-direct")
        self.assertRegex(self.screen("-e"), "38;2;0;135;215m.*kith")

    def test_the_legend_gives_whole_names(self):
        self.start("demo")
        self.press("3", "Whole network")
        legend = "".join(self.at_rest_see("in several").splitlines()[17:20])
        self.assertGreater(len(re.findall("[●■▲◆▼✚►✦◄□△◇] ", legend)), 7)
        self.assertNotIn("…", legend)

    def test_the_c_locale_draws_in_ascii(self):
        self.open_demo(LANG="C")
        for screen in [*self.tour(), self.press("?", "Help"), self.press("q", "remarks"),
                       self.press("e", "Export")]:
            self.assertTrue(screen.isascii(), screen)
            self.assertNotIn("^v ", screen)
            self.assertNotIn("\\", screen, "a drawing character has no stand-in")

    def test_foreign_names_in_the_c_locale_stay_distinct(self):
        self.open_named(FOREIGN, LANG="C")
        screens = "".join(self.tour())
        self.assertTrue(screens.isascii())
        self.assertIn("Cote d'Ivoire", screens)
        self.assertIn(r"\u6771\u4eac", screens)

    def test_cjk_and_very_long_names(self):
        self.open_named(FOREIGN)
        screens = "".join(self.tour())
        for shown in "東京", "京都大学附属図書館", "서울특별시", "xxxxxxxx…", "長い名前長い名前":
            self.assertIn(shown, screens)
        self.command("find 京都", "Found 京都大学附属図書館")
        self.command(f"ask {FOREIGN[6]} {FOREIGN[5]}", "your own pair")
        self.resize(80, 24)
        self.assertRegex(self.framed("Ask", (80, 24)), "長い名前長?い?名?… ? │ x+…")
        self.command(f"ask 東京 {FOREIGN[7]}", "in full", " end")

    def test_hostile_names_stay_text(self):
        self.open_named(HOSTILE, NO_COLOR="1")
        screens = "".join(self.screen("-e") for _ in self.tour())
        for shown in [*HOSTILE[:4], r"red\x1b[31mtext", r"bell\x07\x1b]0;", "%s%n%d", r"flip\u202eped"]:
            self.assertIn(shown, screens)
        self.assertNotRegex(screens, COLOUR)
        self.type(":ask red\t%\t")
        self.see(r":ask red\x1b[31mtext %s%n%d")
        self.press("Enter", "your own pair")
        self.assertEqual(self.pair(), (r"red\x1b[31mtext", "%s%n%d"))
        self.assertNotIn("title", self.tmux("display", "-p", "-t", self.target, "#{pane_title}"))

    def test_a_tall_window_has_the_drawing_too(self):
        self.start("demo", size=(80, 44))
        self.assertNotIn("predicted you", self.see("Around the pair", "Communities "))
        self.answer("y")
        self.see("Around the pair", "predicted you")

    def test_a_narrow_window_says_that_all_is_saved(self):
        self.start("demo")
        for columns in 60, 64, 70:
            self.resize(columns, 18)
            self.wait(lambda screen: len(screen.splitlines()[1]) == columns - 1
                      and re.search(r"5 Answers +saved", screen.splitlines()[0]), columns)

    def test_a_share_of_an_attribute_is_whole_or_absent(self):
        self.start("demo")
        self.keys("2")
        for row in range(3, 11):
            def whole(screen):
                shares = re.findall(r"│ (?:continent|coast|languages): (.*%.*)", screen)
                return (screen.splitlines()[row].startswith(" ▸")
                        and all(values.endswith("%") for values in shares))
            self.wait(whole, "whole shares")
            self.keys("Down")

    def test_a_window_too_small_takes_no_answer(self):
        self.start("demo")
        self.resize(30, 8)
        self.see("too small")
        self.keys("y", "q")
        self.assertIn("exit status 0", self.see("exit status"))
        self.assertEqual(self.constraints("sessions/countries.kith"), set())

    def test_a_resize_keeps_the_command_line(self):
        self.start("demo")
        self.type(":find Pe")
        self.see(":find Pe")
        self.resize(120, 30)
        self.wait(lambda screen: screen.splitlines()[29:] == [" :find Pe"], "the line at the foot")
        self.type("ru\r")
        self.see("Found Peru")

"""Clicks, the wheel and drags, as a terminal reports them."""

from networks import LETTERS, two_cliques
from terminal import QUESTION, ScreenTest

DRAG, WHEEL_UP, WHEEL_DOWN = 32, 64, 65


class Mouse(ScreenTest):
    def open(self, **options):
        self.write("g.csv", two_cliques(LETTERS))
        self.start("g.csv", "--strategy", "random", **options)

    def test_tabs_keys_rows_and_choices_are_clicked(self):
        for kind in "screen-256color", "xterm-256color":
            with self.subTest(kind):
                self.open(TERM=kind, KITH_SESSIONS=kind)
                self.click("n different", "1 answer")
                self.click("u undo", "0 answers")
                self.click("4 Scores", "predicted you")
                self.click("ssclpa", "▸   ssclpa")
                self.click("S strategy", "How should")
                self.click("guided", "▸ guided")
                self.click("guided", "guided chooses the questions")
                self.click("q quit")
                self.ended()

    def test_a_window_covers_the_keys_under_it(self):
        self.open()
        self.press("I", "This session")
        self.click("y same")
        self.click("Esc close")
        self.wait(lambda screen: "This session" not in screen, "the window to close")
        self.press("5", "No answers yet")

    def test_the_wheel_scrolls_a_list(self):
        self.write("g.csv", "".join(f"n{node},n{node + 1}\n" for node in range(40)))
        self.write("c.csv", "node_a,node_b,constraint\n" + "".join(
            f"n{node},n{node + 1},same\n" for node in range(40)))
        self.start("g.csv", "--strategy", "random")
        self.command("import c.csv", "Imported 40")
        self.press("5", "▸  40 ")
        self.mouse(WHEEL_DOWN, (20, 8))
        self.assertNotIn(" 38 n37", self.see("▸  37 "))
        self.mouse(WHEEL_UP, (20, 8))
        self.see("▸  40 ")

    def test_the_map_is_dragged_zoomed_and_clicked(self):
        self.open(size=(140, 40))
        self.command("ask Ann Hal", "your own pair")
        self.press("3", "Whole network")
        column, row = self.place_of("[Ann]")
        self.mouse(0, (50, 20))
        self.mouse(DRAG, (51, 20))
        self.mouse(DRAG, (53, 22))
        self.mouse(0, (53, 22), "m")
        self.until(lambda: self.place_of("[Ann]") == (column + 3, row + 2))
        self.assertNotIn("Ann · 3 links", self.screen())
        self.click("[Ann]", "Ann · 3 links")
        self.mouse(WHEEL_UP, (50, 20))
        self.see("zoom 1.4×")

    def test_no_byte_of_a_report_passes_for_a_key(self):
        self.open(size=(140, 40))
        self.keys("-H", *"1b 5b 4d 20 79 30 1b 5b 4d 23 79 30 1b 5b 4d 22 f0 6e".split())
        self.type("\x1b[<2;5;5M\x1b[<0;5y\x1b[<32;-4;99999999999M")
        self.press("5", "No answers yet", "0 answers")

    def test_the_mouse_can_be_left_to_the_terminal(self):
        self.open()
        self.assertTrue(self.mode("mouse_button_flag"))
        self.command("mouse off", "left to the terminal")
        self.assertFalse(self.mode("mouse_any_flag"))
        self.command("mouse on", "selects, scrolls and pans")
        self.assertTrue(self.mode("mouse_button_flag"))
        self.quit()
        self.start("g.csv", KITH_MOUSE="off", until=QUESTION)
        self.assertFalse(self.mode("mouse_any_flag"))

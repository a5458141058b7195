"""The Map view, through the real program."""

import re

from terminal import ScreenTest

BRAILLE = re.compile("[\u2801-\u28ff]")
COLOURED_MARK = re.compile(r"38;5;(\d+)m[●■▲◆▼✚►✦◄□△◇]")


def place(screen, text):
    return next((row, line.index(text)) for row, line in enumerate(screen.splitlines())
                if text in line)


class MapTest(ScreenTest):
    def test_the_demo_can_be_explored(self):
        self.start("demo", "--strategy", "ac-slpa", size=(140, 40))
        a, b = self.pair()
        self.see("Around the pair", f"[{a}]", f"[{b}]")
        whole = self.press("3", "Whole network · 197 nodes · 420 links", "& co.", f"[{a}]",
                           f"[{b}]")
        self.wait(lambda screen: len(BRAILLE.findall(screen)) > 300, "the links")
        self.wait(lambda _: len(set(COLOURED_MARK.findall(self.screen("-e")))) > 6, "the colours")
        row, column = place(whole, f"[{a}]")
        self.keys("Down")
        self.wait(lambda screen: f"[{a}]" not in screen.splitlines()[row], "the map to move")
        self.press("+", "zoom 1.4×")
        self.press("p", f"Around {a} and {b}")
        self.keys("0")
        self.wait(lambda screen: screen.splitlines()[row][column:].startswith(f"[{a}]"),
                  "the first picture")
        self.command("find Portugal", "Around Portugal", "<Portugal>", "Portugal · 1 link", "Spain")
        self.press("Enter", "Inside", "members")
        self.resize(80, 24)
        self.wait(lambda screen: len(screen.splitlines()) == 24 and "Portugal>" in screen, "80x24")
        self.quit()

    def test_a_large_network_is_entered_through_its_communities(self):
        self.write("edges.txt", "".join(f"g{group}-{a} g{group}-{b}\n" for group in range(130)
                                        for a in range(5) for b in range(a)))
        self.start("edges.txt", "--strategy", "random")
        self.press("3", "Overview · communities 1 to 30 of 130")
        self.press("NPage", "communities 31 to 60 of 130")
        self.press("Tab", "g30-0 & co. · 5 members")
        self.press("Enter", "Inside", *(f"g30-{member}" for member in range(5)))
        self.press("BSpace", "communities 31 to 60 of 130")
        self.press("b", "Around g")
        self.wait(lambda screen: "& co." not in screen, "the communities to be hidden")
        self.quit()

    def test_without_colour_or_unicode_marks_and_brackets_remain(self):
        self.start("demo", "lesmis", "--strategy", "ac-slpa", LANG="C", NO_COLOR="1")
        self.keys("3")
        a, b = self.match(r"Do (\w+) and (\w+) belong").groups()
        screen = self.see("Whole network - 77 nodes", "& co.", f"[{a}]", f"[{b}]")
        self.assertTrue(screen.isascii())
        self.wait(lambda screen: len(set("".join(screen.splitlines()[3:18])) & set("*#^%")) > 2,
                  "three kinds of mark")
        self.assertNotRegex(self.screen("-e"), r"\x1b\[3[0-8]")
        self.quit()

    def test_odd_names_stay_text(self):
        names = ["e\x1b[31m", "東京都", "<script>x</script>", "long " * 80 + "name", "=1+1"]
        self.write("edges.csv", "source,target\n" + "".join(
            f"{a},{b}\n" for a, b in zip(names, names[1:] + names[:1])))
        self.start("edges.csv", "--strategy", "random", size=(140, 40))
        self.keys("3")
        wanted = ["e\\x1b[31m", "東京都", "<script>x</script>", "long long long", "=1+1"]
        self.wait(lambda screen: "Whole network" in screen and all(
            name in "".join(screen.splitlines()[3:-5]) for name in wanted), wanted)
        self.quit()

    def test_long_names_leave_room_for_every_answer_key(self):
        names = [f"{letter} with a name that is far too long for the line" for letter in "ABCDE"]
        self.write("edges.csv", "source,target\n" + "".join(
            f"{a},{b}\n" for a, b in zip(names, names[1:] + names[:1])))
        self.start("edges.csv", "--strategy", "random", size=(80, 24))
        self.press("3", "Whole network", "belong together?  y/n/s")
        self.resize(160, 24)
        self.see("the line belong together?  y same  n different  s skip")
        self.quit()

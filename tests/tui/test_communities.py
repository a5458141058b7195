"""The Communities view: each action, and its undo."""

import re

from towns import LIMA, OSLO, RIGA, TownsTest


class Actions(TownsTest):
    def setUp(self):
        super().setUp()
        self.open()
        self.fix_towns()
        self.name_towns()

    def member(self, name):
        self.command(f"find {name}", f"Found {name}")

    def town(self, name):
        self.member(name)
        self.press("Left", "R review")

    def row(self, name, size, rest=""):
        return self.match(rf"{name} folk[^|│\n]* {size} +{rest}")

    def test_members_are_confirmed_removed_moved_and_added(self):
        self.member("Bob")
        self.press("y", "Confirmed: Bob in Riga folk", "6% confirmed" if self.size[0] < 100 else
                   "1 of 16 nodes confirmed")
        self.match(r"Bob +confirmed")
        self.assertEqual(self.confirmed(), {("Bob", "Riga")})
        self.assertNotRegex(self.undo(), r"Bob +confirmed")

        self.press("x", "Removed: Bob not in Riga folk")
        self.row("Riga", 5)
        self.undo()
        self.row("Riga", 6)

        self.member("Bob")
        self.choose("o", "osl", "Moved: Bob")
        self.assertEqual((self.members("Riga"), self.members("Oslo")),
                         (RIGA - {"Bob"}, OSLO | {"Bob"}))
        self.undo()
        self.row("Oslo", 5)

        self.member("Zed")
        self.see("1 node in no community")
        self.choose("+", "Nia", "Added: Zed in Lima folk")
        self.row("Lima", 5)
        self.undo()
        self.assertEqual(self.stated(), set())
        self.press("r", "Redone")
        self.assertEqual(self.members("Lima"), LIMA | {"Zed"})

    def test_several_are_ticked_and_taken_in_one_step(self):
        self.town("Ann")
        self.press("Enter", "t tick")
        self.keys("Home", "t", "Down", "Down")
        self.see("1 ticked")
        ticked = re.findall(r"\[x\] (\w+)", self.press("T", "4 ticked"))
        self.press("y", "Confirmed: 4 nodes in Riga folk", "4 confirmed")
        self.assertEqual(self.confirmed(), {(name, "Riga") for name in ticked})
        self.undo()
        self.assertEqual(self.stated(), set())

        self.press("a", "6 ticked")
        self.keys("a")
        self.wait(lambda screen: "[x]" not in screen, "no ticks")
        self.command("tick-where age:>=30", "Ticked the 2 of 6")
        self.choose("o", "Elders", "Moved: 2 nodes")
        self.assertLessEqual({"Cy", "Fay"}, self.members("Elders"))
        self.undo("3 communities")
        self.assertNotIn("Elders", self.communities())

        self.command("find town:lima age:<30", "2 nodes with")
        self.press("a", "2 ticked")
        self.choose("+", "riga", "Added: 2 nodes in Riga folk")
        self.assertEqual(self.confirmed(), {("Max", "Riga"), ("Nia", "Riga")})

    def test_communities_are_merged_split_nested_locked_and_dissolved(self):
        self.town("Hal")
        self.choose("M", "lima", "Saved", "2 communities")
        self.assertEqual(self.members("Oslo"), OSLO | LIMA)
        screen = self.press("s", "Split Oslo folk", "stay", "leave")
        self.assertIn(set(re.search(r"leave +([\w, ]*\w)", screen)[1].split(", ")), [OSLO, LIMA])
        self.press("Enter", "Saved", "3 communities")
        self.undo("2 communities")
        self.undo("3 communities")
        self.assertEqual(self.members("Lima"), LIMA)

        self.town("Max")
        self.choose(">", "oslo", "Saved")
        self.match(r"Oslo folk.* 9 .*\n.*[└+] . Lima")
        self.assertEqual(self.communities()["Lima"]["parent"], self.communities()["Oslo"]["community"])
        self.keys("<")
        self.wait(lambda screen: not re.search(r"[└+] . Lima", screen), "no nesting")
        self.undo()
        self.match(r"[└+] . Lima")
        self.keys("u")
        self.wait(lambda screen: not re.search(r"[└+] . Lima", screen), "no nesting")

        self.town("Bob")
        self.press("L", "6 members, locked", "confirms 6 inferred members too")
        self.member("Bob")
        self.press("x", "\n ! ", "6 members, locked")
        self.undo()
        self.assertFalse(self.communities()["Riga"]["locked"])

        self.town("Bob")
        self.press("D", "Saved")
        self.assertNotIn("Riga", self.communities())
        self.undo()
        self.row("Riga", 6)

        self.command("name Baltic", "Named Baltic")
        self.undo()
        self.row("Riga", 6)


class LargeWindow(Actions):
    size = (140, 40)


class Ascii(Actions):
    variables = {"LANG": "C", "NO_COLOR": "1"}

    def see(self, *texts):
        screen = super().see(*texts)
        self.assertTrue(screen.isascii() and "\\u" not in screen, screen)
        return screen


class Details(TownsTest):
    def setUp(self):
        super().setUp()
        self.open()
        self.fix_towns()
        self.name_towns()

    def test_a_review_shows_each_card_least_sure_first(self):
        self.write("graded.csv", "node,community,strength\n" + "".join(
            f"{name},Riga,0.{9 - place}\n" for place, name in enumerate(sorted(RIGA))))
        self.command("cover graded.csv graded", "Done, but note")
        self.keys("Enter")
        self.press("Enter", "graded is the lead")
        self.command("find Ann", "Found Ann")
        screen = self.press("R", "least sure first", "Where it is, and why", "links lead there")
        strengths = list(map(int, re.findall(r"\[ \] \w+ .*? (\d+)% .*│", screen)))
        self.assertEqual(strengths, [40, 50, 60, 70, 80, 90])
        self.assertRegex(screen, r"town +Riga")
        for name in re.findall(r"\[ \] (\w+)", screen):
            self.see(f"│ {name}")
            self.press("y", f"Confirmed: {name} in")
        self.see("All are confirmed now")
        self.assertEqual(self.confirmed(), {(name, "Riga") for name in RIGA})

    def test_a_mistyped_name_offers_its_near_matches_before_a_new_community(self):
        self.command("place Zed Olso folk", "Which community?", "a new community, “Olso folk”")
        self.match(r"▸ . Oslo folk")
        self.press("Enter", "Saved: Zed in Oslo folk")
        self.command("place Jo Ray Skiers", "Saved: Jo Ray in Skiers")
        self.command("community merge Nobody Skiers", "there is no community 'Nobody'")

    def test_enter_and_pasted_text_state_nothing(self):
        self.command("find Bob", "Found Bob")
        self.paste("oh yes\n")
        self.see("Pasted text is ignored")
        self.press("o", "Move Bob to")
        self.keys("Enter")
        self.paste("Oslo folk\n", "-p")
        self.see("> Oslo folk")
        self.press("Escape", "Cancelled")
        self.assertEqual(self.stated(), set())

    def test_the_commands_of_the_shell_work_here_too(self):
        self.command("place Zed Lima folk, Oslo folk --only", "Saved: Zed in")
        self.command('place Bob "Riga folk" --not', "Saved: Bob not in Riga folk")
        self.command("place Cy --none", "Saved: Cy")
        self.command("community nest Lima folk Oslo folk", "└")
        self.command("community nest Oslo folk Lima folk", "\n ! ")
        self.command("community split Riga folk Ann Di", "2 leave")
        self.keys("Down", "Enter")
        self.see("The ticked would leave", "2 ticked")
        self.command("community lock Lima folk", "5 members, locked")
        self.command("community unlock Lima folk", "5 members, 5 confirmed")
        self.command("export constraints c.csv --implied", "Exported")
        self.assertIn("Zed", (self.folder / "c.csv").read_text())
        self.command("export nodes nodes.out tsv", "Exported the nodes")
        self.assertIn("\t", (self.folder / "nodes.out").read_text())

    def test_known_communities_are_imported_in_one_step(self):
        self.write("known.gmt", "Skiers\tna\tAnn\tGus\tZed\n")
        self.command("import known.gmt --communities --lock", "Imported", "on 1 community")
        self.match(r"Skiers +3 +locked")
        self.undo("3 communities")

    def test_the_mouse_ticks_opens_and_acts(self):
        self.click("Oslo folk", "5 members")
        self.click("[ ] Ida", "1 ticked")
        self.click("o move", "Move Ida to")
        row = self.place_of("Esc cancel")[1]
        lines = self.screen().splitlines()
        row = max(number for number in range(row) if "Lima folk" in lines[number]) + 1
        for _ in range(2):
            self.mouse(0, (20, row))
            self.mouse(0, (20, row), "m")
        self.see("Moved: Ida")
        self.click("u undo", "Undone")
        self.click("Hal", "▸ [ ] Hal")
        self.click("Hal", "Where it is, and why")
        self.assertEqual(self.stated(), set())

    def test_every_statement_is_listed_noted_and_retracted(self):
        self.command("find Bob", "Found Bob")
        self.keys("a", "y")
        self.see("Confirmed: 6 nodes")
        self.press("5", "[all 4]")
        self.match(r"▸ +4 6 nodes +Riga folk +in")
        self.command("note seen at the fair", "Noted")
        self.press("Enter", "[all 9]")
        self.press("n", "Changed", "not in")
        self.assertEqual(len(self.confirmed()), 5)
        self.undo()
        self.press("Escape", "[all 4]")
        self.press("x", "Withdrawn", "[all 3]")
        self.assertEqual(self.stated(), set())
        self.undo("[all 4]", "seen at the fair")
        self.keys("End", "x")
        self.see("Withdrawn", "[all 3]")
        self.assertNotIn("Riga folk", self.press("2", "3 communities").split("Withdrawn")[0][:1400])

    def test_questions_keep_to_the_focus(self):
        self.command("focus Lima folk", "Asking only about Lima folk")
        for _ in range(4):
            self.assertTrue(LIMA & set(self.pair()))
            self.answer("s")
        self.assertNotIn("Asking only", self.press("f", "whole network again"))
        self.command("focus Zed", "Asking only around Zed")
        self.until(lambda: "Zed" in self.pair())

    def test_columns_are_ignored_and_used_again(self):
        self.command("ignore age", "No longer evidence: age")
        self.press("E", "What counts as evidence")
        self.match(r"town +category +evidence.*\n.*age +\w+ +ignored")
        self.keys("Down", "Enter")
        self.match(r"age +\w+ +evidence")
        self.press("q", "? help")
        self.command("use none", "count as evidence: none")
        self.command("use height", "\n ! ", "height")

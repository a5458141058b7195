"""What a new user does, with only the screen to go by."""

import csv
import re

from harness import SOURCE
from networks import LETTERS, two_cliques
from terminal import QUESTION, ScreenTest


class Walkthrough(ScreenTest):
    def communities(self):
        """The list of the Communities view, once the detectors are at rest."""
        self.press("2", "communities by")
        screen = self.wait(lambda screen: "updating" not in screen, "the detectors to rest")
        self.press("1", QUESTION)
        return re.findall(r"^ . (. .*?) +(\d+)\b.*│", screen, re.M)

    def walk_through(self, opening, graph, session):
        before = self.communities()
        asked = []
        for key in "yynyn" * 4:
            asked.append(self.pair())
            self.answer(key)
        self.assertEqual(len({frozenset(pair) for pair in asked}), 20)
        self.keys("u", "u", "u")
        self.see("17 answers", "Undone")
        self.assertEqual(self.pair(), asked[17])
        after = self.communities()
        self.assertTrue(before and after)
        self.assertNotEqual(before, after)
        self.assertIn("17 answers saved", self.quit())

        self.start(*opening, until="Resumed with 17 answers")
        self.assertEqual(self.pair(), asked[17])
        self.press("r", "18 answers")
        self.press("u", "17 answers")
        self.command("export constraints out.csv", "Exported the constraints")
        self.quit()

        self.kith("new", *graph, "--session", "second.kith")
        self.start("second.kith")
        self.command("import out.csv", "Imported 17 answers")
        self.quit()
        self.assertEqual(len(self.constraints(session)), 17)
        self.assertEqual(self.constraints("second.kith"), self.constraints(session))

    def test_twenty_answers_on_the_demo(self):
        self.start("demo")
        self.walk_through(["demo"], [SOURCE / "data/countries/edges.csv"], "sessions/countries.kith")

    def test_twenty_answers_on_dolphins(self):
        graph = [self.shared("networks/dolphins/edges.txt"), "--nodes",
                 self.shared("networks/dolphins/nodes.csv")]
        self.start(*graph, until="62 nodes, 159 links")
        self.press("Enter", QUESTION, "ac-slpa")
        self.walk_through(graph, graph, "sessions/dolphins.kith")

    def offered(self, label):
        """The key that the foot of the screen gives for this label."""
        return self.match(rf"(\S+) {label}\b.*(\n.*)?\? help")[1]

    def test_each_task_is_offered_on_the_screen(self):
        self.start("demo")
        for _ in range(6):
            self.answer("y")

        self.press("2", "communities by")
        self.press(self.offered("name"), ":name")
        self.type("Old World\r")
        self.see("Named Old World")
        self.match(r"▸ . Old World")

        self.press(self.offered("find node"), ":find")
        self.type("zeal\r")
        self.see("│ ▸ [ ] New Zealand")

        self.keys("5", "Down", "Down")
        self.match(r"▸ +5 .* same")
        self.press(self.offered("set different"), "Changed")
        self.match(r"▸ +5 .* different")

        self.press("4", "predicted you")
        self.keys("Down")
        lead = self.match(r"▸   (\S+)")[1]
        self.press(self.offered("make lead"), f"{lead} is the lead")
        self.press("2", f"communities by {lead}")

        self.press("1", QUESTION)
        self.press(self.offered("export"), "report")
        self.click("report  ", "▸ report")
        self.keys("Enter")
        self.see(":export report countries-report.html")
        self.press("Enter", "Exported the report")
        self.quit()
        self.assertIn(lead, (self.folder / "countries-report.html").read_text())
        rows = list(csv.DictReader(
            self.kith("export", "sessions/countries.kith", "constraints").stdout.splitlines()))
        self.assertEqual([row["constraint"] for row in rows].count("cannot-link"), 1)


class Tutorial(ScreenTest):
    def test_the_second_demo_ends_in_named_and_confirmed_communities(self):
        self.start("demo", "animals", until="Where does this one belong?")
        self.assertNotRegex(self.see("most like it are there"), r"\d links")
        self.press("y", "Last: ", "It belongs in")
        self.press("N", ":name")
        self.type("First\r")
        self.see("Named First")
        for search, name in ("covering:feathers", "Birds"), ("legs:6", "Insects"), ("*:", "Animals"):
            self.command(f"find {search}", f"with “{search}”")
            self.press("a", " ticked")
            self.press("+", "Esc cancel")
            self.type(name)
            self.see(f"a new community, “{name}”")
            self.keys("End", "Enter")
            self.see("Added: ", f"in {name}")
        self.command("community nest Birds Animals", "Birds nested in Animals")
        self.command("community lock Birds", "Birds locked", "100% confirmed")
        self.command("export summary summary.csv", "Exported the summary")
        rows = {row["name"]: row for row in csv.DictReader(
            (self.folder / "summary.csv").read_text().splitlines())}
        self.assertEqual(rows["Birds"]["parent"], rows["Animals"]["community"])
        self.assertEqual(rows["Birds"]["confirmed"], rows["Birds"]["size"])


class Opening(ScreenTest):
    def test_the_picker_offers_demos_and_then_their_sessions(self):
        self.start(until="Try a demo")
        self.press("Enter", QUESTION, "countries")
        self.answer("y")
        pair = self.pair()
        self.quit()
        self.write("sessions/zz.kith", "not a session")
        self.start(until="Carry on with a session")
        self.match(r"countries.kith +1 answer")
        self.see("cannot be read")
        if "▸ zz.kith" not in self.screen():
            self.press("Down", "▸ zz.kith")
        self.press("Enter", "not a kith session")
        if "▸ countries.kith" not in self.screen():
            self.press("Down", "▸ countries.kith")
        self.press("Enter", "Resumed with 1 answer")
        self.assertEqual(self.pair(), pair)

    def test_the_start_screen_offers_the_strategies(self):
        self.write("g.csv", two_cliques(LETTERS) + "Ann,Ann\r\n")
        self.start("g.csv", until="was understood")
        self.see("8 nodes, 13 links", "1 self-link dropped", "▸ ac-slpa", "guided", "random")
        self.quit()
        self.assertFalse((self.folder / "sessions/g.kith").exists())
        self.start("g.csv", until="was understood")
        self.keys("y", "Down", "Enter")
        self.see(QUESTION, "· guided", "0 answers")

    def test_the_start_screen_says_when_the_file_is_a_table_of_items(self):
        self.write("items.csv", "name,colour,weight,height\n" + "".join(
            f"item {row},{['red', 'blue'][row % 2]},{row % 2 * 9 + row / 50},{row % 7}.5\n"
            for row in range(40)))
        self.start("items.csv", until="was understood")
        self.see("40 items, a row each", "no links")

    def test_a_changed_graph_is_noticed_and_its_answers_carried_over(self):
        self.write("g.csv", two_cliques(LETTERS))
        self.start("g.csv", "--strategy", "random", "--guideline", "Friends go together.")
        self.command("same Ann Bob", "1 answer")
        self.command("different Ann Hal", "2 answers")
        self.quit()
        self.write("g.csv", two_cliques(LETTERS[:-1] + ["Ivy"]))
        self.start("sessions/g.kith", until="The graph file has changed")
        self.quit()
        self.start("g.csv", until="the network has changed")
        self.press("Enter", "Carried over 1 answer", "Friends go together.", "· random")
        self.quit()
        self.assertEqual(self.constraints("sessions/g-2.kith"),
                         {(frozenset(["Ann", "Bob"]), "must-link")})
        self.assertEqual(len(self.constraints("sessions/g.kith")), 2)

    def test_the_start_screen_says_what_each_strategy_is_good_for_and_quotes_no_score(self):
        screen = self.start(self.write("net.txt", "a b\nb c\n"), until="q quit")
        for strategy in "ac-slpa", "guided", "random":
            self.assertRegex(screen, strategy + " +Pairs.*Good .*\\.\n")
        self.assertNotRegex(screen, r"0\.\d\d")

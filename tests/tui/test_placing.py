"""The questions about one node, disputes, and a session file that is overwritten."""

import re
import shutil

from towns import TownsTest

SORT, AUDIT = "Where does this one belong?", "Does kith have this one right?"


class Sorting(TownsTest):
    def node(self, question=SORT):
        return self.match(re.escape(question) + r".*\n(?: *\n)* (\S+(?: Ray)?)")[1]

    def options(self):
        return dict(re.findall(r"([6-90]) \[.\] . (\w+) folk", self.see("It belongs in")))

    def ask(self, name):
        self.command(f"place {name}", "your own choice", "It belongs in")

    def test_each_key_of_the_card_and_its_undo(self):
        self.open()
        self.fix_towns()
        self.name_towns()
        self.ask("Fay")
        self.assertEqual(self.options(), {"6": "Riga", "7": "Oslo"})
        self.see("links lead there", "6 7 take one")
        self.keys("Enter")
        self.paste("y", "-p")
        self.see("Pasted text is ignored", "0 answers")
        for keys, homes in [(["y"], ["Riga"]), (["7"], ["Oslo"]), (["Down", "y"], ["Oslo"]),
                            (["t", "Down", "t", "y"], ["Riga", "Oslo"]), (["x"], [])]:
            self.ask("Fay")
            for key in keys:
                self.keys(key)
            self.see("[2 Communities]", "Last: Fay")
            self.assertEqual(self.confirmed(), {("Fay", town) for town in homes})
            self.assertEqual({name for name, community in self.communities().items()
                              if "Fay" in community["members"]}, set(homes))
            self.undo()
            self.at_rest_see("Undone")

        self.ask("Fay")
        self.press("N", ":name Riga folk")
        self.type("s\r")
        self.see("Named Riga folks", "It belongs in")
        self.undo("It belongs in")
        self.press("n", "Last: Fay not in Riga folk", "your own choice")
        self.assertEqual(self.options(), {"6": "Oslo"})
        self.press("o", "Which community?")
        self.type("lim")
        self.see("> lim")
        self.keys("Tab")
        self.match(r"\[x\] . Lima folk")
        self.choose("+", "Poets", "[2 Communities]")
        self.assertEqual(self.confirmed(), {("Fay", "Lima"), ("Fay", "Poets")})
        self.undo()
        self.assertEqual(self.confirmed(), set())


class SortingLarge(Sorting):
    size = (140, 40)


class SortingAscii(Sorting):
    variables = {"LANG": "C"}


class Strategies(TownsTest):
    node = Sorting.node

    def test_sort_asks_one_node_after_another(self):
        self.open("sort", until=SORT)
        asked = []
        for count in range(1, 5):
            asked.append(self.node())
            self.keys("s" if asked[-1] == "Zed" or count == 2 else "y")
            self.see(f" {count} answer", SORT)
        self.assertEqual(len(set(asked)), 4)
        self.undo(" 3 answers")
        self.assertEqual(self.node(), asked[-1])
        self.press("3", f"Where does {asked[-1]} belong?")
        self.press("y", "press 1", " 3 answers")

    def test_the_card_takes_the_mouse(self):
        self.open()
        self.fix_towns()
        self.name_towns()
        self.command("place Fay", "It belongs in")
        self.click("[ ] ", "[x]")
        self.click("6 [", "Last: Fay")
        self.assertEqual(self.confirmed(), {("Fay", "Riga"), ("Fay", "Oslo")})

    def test_an_audit_gives_its_interval_and_its_corrections_count_at_the_end(self):
        self.open()
        self.fix_towns()
        self.name_towns()
        self.command("strategy audit", "audit chooses")
        self.press("1", AUDIT, "drawn at random")
        self.press("y", "1 of 1 audited")
        if self.node(AUDIT) == "Zed":
            self.press("s", "Last: Zed, skipped")
        wrong = self.node(AUDIT)
        self.press("n", "Where does it belong, then?")
        self.press("s", "would leave this mistake out")
        self.press("n", "1 of 2 audited", "Where does it belong, then?", f"Last: {wrong} not in")
        self.undo("1 of 1 audited", AUDIT)
        self.press("n", "Where does it belong, then?")
        self.choose("+", "Poets", "1 of 2 audited", "95%")
        self.press("2", "3 communities", "fixed for the audit")
        self.command("strategy random", "random chooses")
        self.assertIn(wrong, self.members("Poets"))


class Team(TownsTest):
    def test_a_reviewer_rules_on_each_dispute(self):
        self.open()
        for name, word in ("ana", "same"), ("ben", "different"), ("cho", "same"):
            self.write("c.csv", f"node_a,node_b,constraint,annotator\nAnn,Bob,same,{name}\n"
                       f"Fay,Gus,{word},{name}\nKim,Lee,{word},{name}\n")
            self.command("import c.csv", "Imported 3 answers")
            self.press("z", "does nothing")
        kappa = re.search(r"kappa (\S+)\)", self.command("filter disputed", "[disputed 2]"))[1]
        self.match(r"annotator +ana +ben +cho *\n says +same +different +same *\n"
                   r" error rate +about \S+% +about \S+% +about")
        self.see("Kim and Lee?", "town", "Lima")
        self.press("n", "Ruled", "[disputed 1]", "Fay and Gus?", f"kappa {kappa}")
        self.undo("[disputed 2]")
        self.press("r", "[disputed 1]")
        self.command("filter all", "ruling")
        self.match(r"Kim +Lee +different +me +.*ruling")
        self.assertIn((frozenset(["Kim", "Lee"]), "cannot-link"), self.constraints("s.kith"))

    def test_a_correction_of_a_colleague_is_a_ruling_in_my_name(self):
        self.open()
        self.write("c.csv", "node_a,node_b,constraint,annotator\nFay,Gus,same,ana\n")
        self.command("import c.csv", "Imported 1 answer")
        self.press("5", "[all 1]")
        self.press("n", "by a ruling in your name")
        self.match(r"different +me +.*ruling")
        self.match(r"same +ana")

    def overwrite(self):
        self.open()
        self.answer("y")
        self.at_rest_see("1 answer")
        shutil.copy(self.folder / "s.kith", self.folder / "older")
        self.answer("n")
        self.at_rest_see("2 answers")
        shutil.copyfile(self.folder / "older", self.folder / "s.kith")
        self.press("y", "NOT SAVED", "save elsewhere")

    def test_leaving_an_overwritten_session_loses_nothing(self):
        self.overwrite()
        self.press("Escape", "? help", "NOT SAVED, and nothing has changed")
        self.assertIn("saved under a new name", self.quit())
        self.assertEqual(len(self.constraints("s-2.kith")), 2)

    def test_an_overwritten_session_is_not_saved_and_can_be_saved_elsewhere(self):
        self.overwrite()
        self.press("Enter", ":save s-2.kith")
        self.press("Enter", "goes on in s-2.kith", "saved · 2 answers")
        self.answer("y")
        self.quit()
        self.assertEqual((len(self.constraints("s.kith")), len(self.constraints("s-2.kith"))), (1, 3))

"""The keys and commands, one at a time."""

import itertools

from networks import LETTERS, table, two_cliques
from terminal import QUESTION, ScreenTest


class SmallNetwork(ScreenTest):
    def open(self, *arguments, **options):
        self.write("g.csv", two_cliques(LETTERS))
        self.start("g.csv", "--session", "s.kith", "--strategy", "random", "--annotator", "me",
                   *arguments, **options)


class Asking(SmallNetwork):
    def test_enter_pasted_text_and_stray_sequences_never_answer(self):
        self.open()
        self.paste("yyy\nnnn\n", "-p")
        self.see("Pasted text is ignored")
        self.press("z", "does nothing here")
        self.paste("yes, surely\n")
        self.see("Pasted text is ignored")
        self.type("\r\x1bOy\x1b[1;5n\x1by")
        self.press("5", "No answers yet", "0 answers")

    def test_the_help_gives_a_key_to_the_action_that_has_it_in_this_view(self):
        self.open(size=(140, 40))
        self.assertRegex(self.press("?", "Help"), r"A a +ask all skipped")
        self.press("q", "Why ask")
        self.press("5", "No answers yet")
        screen = self.press("?", "Help", "find a node")
        self.assertRegex(screen, r"A +ask all skipped")
        self.assertRegex(screen, r"/ +list the answers")
        self.assertNotRegex(screen, r"/ +find a node")

    def test_ctrl_s_never_freezes_the_screen(self):
        self.open()
        self.press("C-s", "saved already", "s.kith")
        self.press(":", "Tab ")
        self.keys("C-s", "i", "n", "f")
        self.see(":inf")
        self.press("C-c", "? help")
        self.press("C-s", "saved already")
        self.quit()

    def test_skipped_pairs_can_be_had_back(self):
        self.open()
        skipped = self.pair()
        self.answer("s")
        self.answer("y")
        self.press("a", "1 skipped question will be asked again")
        self.assertEqual(self.pair(), skipped)

    def test_the_budget_and_then_the_pairs_run_out(self):
        self.write("g.csv", "a,b\nb,c\nc,d\n")
        self.start("g.csv", "--strategy", "random", "--budget", "2", until="question 1 of 2")
        self.answer("n")
        self.press("n", "budget of answers is used up", "export", "go on")
        self.press("y", "no question to answer", "2 answers")
        self.press("m", QUESTION)
        for _ in range(4):
            self.answer("n")
        self.see("No questions are left", "6 different")
        self.assertIn("6 answers saved", self.quit())

    def test_blind_mode_hides_the_detectors_opinion(self):
        self.start("demo", size=(140, 40))
        self.see("now in", "Why ask", "Europe (")
        screen = self.press("b", "Blind mode is on")
        for opinion in "now in", "Why ask", "Europe (":
            self.assertNotIn(opinion, screen)
        self.assertNotIn("Europe (", self.press("2", "Blind mode hides", "b show them"))
        self.command("filter doubtful", "not honoured ?", "[doubtful ?]", "Blind mode hides")
        self.quit()
        self.assertNotIn("now in", self.start("demo"))

    def test_a_reason_says_when_it_is_older_than_the_communities(self):
        self.start("demo", "--strategy", "ac-slpa")
        self.see("1 of ", "Why ask: ")
        self.answer("y")
        self.see("2 of ", "Why ask (as the round began): ")

    def test_many_communities_leave_the_links_in_sight(self):
        groups = [[f"member {group}{place}" for place in range(4)] for group in "abcdef"]
        self.write("g.csv", table([("source", "target"), *(
            pair for group in groups for pair in itertools.combinations(["hub", *group], 2))]))
        self.write("n.csv", table([("id", *"ABCDE"), ("hub", *"vwxyz")]))
        self.write("cover.txt", "".join("\t".join(["hub", *group]) + "\n" for group in groups))
        self.start("g.csv", "--nodes", "n.csv", "--strategy", "random")
        self.command("cover cover.txt given", "a row of their own")
        self.press("Enter", "given is the lead")
        self.command("ask hub member f0", "your own pair")
        self.match(r"now in +(. [^+]*& co\.) +\+\d +│.*\n 24 links")
        self.assertNotIn("scroll", self.screen())

    def test_long_attributes_scroll(self):
        story = " ".join(f"word{number}" for number in range(150))
        self.write("n.csv", table([("id", "story"), *((name, story) for name in LETTERS)]))
        self.open("--nodes", "n.csv")
        self.assertNotIn("word149", self.see("word0 ", "scroll"))
        self.press("End", "word149", "links")

    def test_the_end_of_a_huge_text_and_of_many_columns_can_be_reached(self):
        columns = [f"c{number}" for number in range(4000)]
        self.write("n.csv", table([("id", "story", *columns),
                                   ("Ann", "word " * 20_000 + "finis", *[""] * 4000),
                                   ("Bob", "", *range(4000))]))
        self.open("--nodes", "n.csv")
        self.command("ask Ann Cy", "your own pair", "word word")
        self.press("End", "finis")
        self.command("ask Bob Cy", "c1 ")
        self.press("End", "c3999")

    def test_the_stop_hint_comes_when_answers_change_nothing(self):
        self.open()
        for _ in range(24):
            a, b = (LETTERS.index(name) // 4 for name in self.pair())
            self.answer("y" if a == b else "n")
        self.see("You could stop here")
        self.resize(60, 24)
        self.keys("4")
        self.match(r"answers\s+to\s+move\s+\d+\.")

    def test_a_slip_is_doubted_and_asked_again_as_a_recheck(self):
        self.write("g.csv", two_cliques([f"n{number}" for number in range(16)]))
        self.kith("new", "g.csv", "--session", "s.kith", "--strategy", "guided")
        for a, b, word in [(0, 2, "same"), (1, 2, "same"), (0, 3, "same"), (1, 3, "same"),
                           (0, 1, "different")]:
            self.kith("answer", "s.kith", f"n{a}", f"n{b}", word)
        self.start("s.kith")
        self.command("filter doubtful", "[doubtful 1]", "a slip?")
        self.press("1", QUESTION)
        for _ in range(120):
            a, b = (int(name[1:]) for name in self.pair())
            if {a, b} == {0, 1}:
                break
            self.answer("y" if a // 8 == b // 8 else "n")
        self.see("re-check")


class CommandLine(SmallNetwork):
    def test_completion_editing_and_history(self):
        self.open()
        self.type(":diff\tflo\t")
        self.see(':different "Flo Ray"')
        self.type("an\t\r")
        self.see("Saved: Flo Ray and Ann, different")
        self.keys(":", "Up", "C-w", "B", "o", "x", "BSpace", "b", "Enter")
        self.see("Saved: Flo Ray and Bob, different")
        self.command("same flo ray gus", "Saved: Flo Ray and Gus, same")
        self.write("their answers.csv", "node_a,node_b,constraint\nCy,Di,same\n")
        self.type(":import th\t\r")
        self.see("Imported 1 answer")
        self.type(":same Ann Cy")
        self.see(":same Ann Cy")
        self.press("C-c", "? help", "4 answers")

    def test_a_paste_is_typed_and_not_run(self):
        self.open()
        self.type(":guideline ")
        self.paste("two\nlines 東京\n", "-p")
        self.see(":guideline two lines 東京")
        self.press("Enter", "shown with every question", " two lines 東京")

    def test_a_long_note_is_kept_whole(self):
        note = " ".join(f"w{number}" for number in range(10_000))
        self.write("note.txt", note)
        self.open()
        self.answer("y")
        self.press("c", ":note")
        self.tmux("load-buffer", "note.txt", ";", "paste-buffer", "-p", "-t", self.target)
        self.see("w9999")
        self.press("Enter", "Noted")
        self.quit()
        self.assertIn(note, self.kith("export", "s.kith", "constraints").stdout)

    def test_mistakes_are_named(self):
        self.open()
        for line, message in [("exprot", "did you mean 'export'?"), ("same Ann", "name two nodes"),
                              ("same Ann Zebra", "no node 'Zebra'"), ("budget", ":budget N"),
                              ("same Ann Ann", "two different nodes"), ("undo", "nothing of yours"),
                              ("detector x", "no detector 'x'"), ("import no.csv", "no.csv"),
                              ("export constraints s.kith", "is a session"),
                              ("export constraints -", "not a file"), ("goto 9", "number '9'"),
                              ("export graph g.csv png", "graphml")]:
            self.command(line, message, "\n ! ", "saved · 0 answers")

    def test_an_export_asks_before_it_replaces_a_file(self):
        self.open()
        self.write("out.csv", "precious")
        self.command("export constraints out.csv", "The file exists")
        self.press("Enter", "Cancelled")
        self.assertEqual((self.folder / "out.csv").read_text(), "precious")
        self.command("export constraints out.csv", "The file exists")
        self.keys("Down", "Enter")
        self.see("Exported")
        self.assertIn("node_a", (self.folder / "out.csv").read_text())

    def test_a_report_need_not_wait_for_a_slow_detector(self):
        self.kith("generate", "gn", "--nodes", "8000", "--degree", "40", "-o", "g.txt")
        self.start("g.txt", "--strategy", "random")
        self.command("set slpa iterations=1000", "slpa now has")
        self.command("export report r.html", "Esc export without waiting")
        self.press("C-c", "Cancelled")
        self.assertFalse((self.folder / "r.html").exists())
        self.command("export report r.html", "Esc export without waiting")
        self.press("Escape", "Exported the report", "some detectors are behind")
        self.assertIn("pc-slpa (lead)", (self.folder / "r.html").read_text())


class Workbench(SmallNetwork):
    def test_the_answers_open_on_the_latest_after_a_new_one(self):
        self.open()
        self.answer("y")
        self.answer("y")
        self.keys("5", "Down", "1", "5")
        self.match(r"▸ +1 ")
        self.keys("Enter", "n")
        self.match(r"▸ +1 .*different")
        self.press("1", QUESTION)
        self.answer("n")
        self.keys("5")
        self.match(r"▸ +3 ")

    def test_changes_name_who_moved_and_never_show_a_wrong_count(self):
        self.write("g.csv", "".join(f"{node},{node + 1}\n" for node in range(700)))
        for name, first, end in ("one", 0, 500), ("two", 0, 499), ("three", 100, 700):
            self.write(name, "\t".join(map(str, range(first, end))) + "\n")
        self.start("g.csv", "--strategy", "random")
        for name, width, *shown in [
                ("one", 80, "500 members"), ("two", 140, "499 lost node 499", "│ lost 1: 499"),
                ("three", 80, "600 grew", "gained 201: 499, 500,", "lost 100: 0, 1, 2,")]:
            self.resize(width, 24)
            self.command(f"cover {name} {name}", "Done, but note")
            self.keys("Enter")
            self.press("Enter", f"{name} is the lead")
            self.press("2", *shown)
            self.press("1", QUESTION)
            self.answer("y")  # changes are told from one answer to the next

    def test_answers_are_searched_noted_retracted_and_filtered(self):
        self.open()
        for line in "same Ann Bob", "skip Cy Di", "different Ann Hal":
            self.command(line, "Saved: " + " and ".join(line.split()[1:]))
        self.press("5", "[all 3]", "skipped 1")
        self.type("/bob\r")
        self.see("[all 1]")
        self.type("csisters\r")
        self.match(r"Bob .*same +sisters")
        self.press("Escape", "[all 3]")
        self.press("x", "Withdrawn", "[all 2]")
        self.press("u", "[all 3]")
        self.assertNotIn("Bob ", self.press("Right", "[skipped 1]"))
        self.press("y", "Nothing was skipped")
        self.quit()
        self.assertIn("sisters", self.kith("export", "s.kith", "constraints").stdout)
        self.assertEqual(len(self.constraints("s.kith")), 3)

    def test_a_colleagues_answers_bring_agreement_and_disputes(self):
        self.open()
        self.kith("new", "g.csv", "--session", "other.kith")
        for pair, mine, theirs in [("Ann Bob", "same", "same"), ("Ann Hal", "different", "different"),
                                   ("Cy Di", "same", "same"), ("Di Eve", "same", "different")]:
            self.kith("answer", "other.kith", *pair.split(), theirs, "--annotator", "colleague")
            self.command(f"{mine} {pair}", "Saved: " + " and ".join(pair.split()))
        self.command("import other.kith", "Imported 4 answers", "75%", "kappa 0.50")
        self.command("filter disputed", "[disputed 1]", "colleague", "tied")

    def test_answers_on_unknown_nodes_can_be_passed_over(self):
        self.open()
        self.write("c.csv", "node_a,node_b,constraint\nCy,Di,same\nCy,Zebra,same\n")
        self.command("import c.csv", "Nothing was imported", "Zebra", "0 answers")
        self.keys("Down", "Enter")
        self.see("Imported 1 answer")

    def test_two_members_are_paired_by_the_user(self):
        self.open()
        self.press("2", "2 communities")
        self.type("/ann\rm/hal\rm")
        self.see("your own pair")
        self.assertEqual(self.pair(), ("Ann", "Hal"))
        self.press("n", "[2 Communities]", "Last: Ann and Hal, different")

    def test_a_search_with_several_matches_offers_them(self):
        self.open()
        self.press("2", "2 communities")
        self.type("/a\r")
        self.see("Which node?", "▸ Ann", "Flo Ray", "Hal")
        self.keys("End", "Enter")
        self.see("Found Hal")

    def test_earlier_communities_can_be_stepped_through(self):
        self.open()
        self.press("2", "2 communities")
        self.command("different Ann Bob", "1 answer")
        self.wait(lambda screen: "No change lately" not in screen or "2 communities" not in screen,
                  "a change")
        self.press("[", "As they were after 0 answers", "2 communities")
        self.keys("]")
        self.wait(lambda screen: "As they were" not in screen, "the latest communities")

    def test_a_setting_is_changed_from_the_scores(self):
        self.open()
        self.keys("4", "o")
        key, value = self.match(r"▸ (\w+)=(\d+)").groups()
        self.keys("Enter", *["BSpace"] * len(value), "7", "Enter")
        self.see(f"pc-slpa now has {key}=7")
        self.press("o", f"▸ {key}=7 ")

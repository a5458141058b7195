"""Questions about nodes, focus, sharing the work, and the audit."""

from itertools import combinations

from annotating import SessionTest
from harness import SANITIZED

STRATEGIES = ("ac-slpa", "guided", "random", "sort")


class Questions(SessionTest):
    def setUp(self):
        super().setUp()
        self.truth = self.generate("gn", "--nodes", 120, "--communities", 6, "--degree", 10,
                                   "--mixing", 0.4)
        self.write("n.csv", "id,size,class\n" + "".join(
            f"{node},{int(node) % 3},c{i}\n" for i, nodes in enumerate(self.truth) for node in nodes))

    def new(self, strategy, *flags):
        self.kith("new", "g.txt", "--session", f"{strategy}.kith", "--strategy", strategy, *flags)
        return f"{strategy}.kith"

    def simulate(self, *flags):
        return self.rows("simulate", "g.txt", "--truth", "truth.txt", *flags)

    def test_a_question_carries_its_chances_and_attributes_but_not_the_truth(self):
        for strategy in STRATEGIES:
            session = self.new(strategy, "--nodes", "n.csv", "--truth", "class")
            for question in self.rows("next", session, "--count", 3):
                if strategy == "sort":
                    self.assertEqual(question["kind"], "node")
                    self.assertEqual(question["attributes"], {"size": str(int(question["node"]) % 3)})
                    chances = [it["chance"] for it in question["suggested"]]
                    self.assertEqual(chances, sorted(chances, reverse=True))
                    names = {row["community"]: name for name, row in self.communities(session).items()}
                    self.assertLessEqual({it["community"] for it in question["suggested"]}, set(names))
                else:
                    self.assertEqual(question["kind"], "pair")
                    self.assertEqual(question["b_attributes"], {"size": str(int(question["b"]) % 3)})
                    chances = [question["chance"]]
                self.assertTrue(chances and all(0 <= chance <= 1 for chance in chances))

    def test_the_suggestions_of_a_batch_can_all_be_taken(self):
        session = self.new("sort")
        asked = set()
        for _ in range(2):
            for question in self.rows("next", session, "--count", 5):
                self.kith("place", session, question["node"], question["suggested"][0]["community"])
                asked.add(question["node"])
        self.assertEqual((len(asked), self.info(session)["answers"]), (10, 10))

    def test_a_focus_keeps_to_its_community_for_one_call(self):
        self.write("one.csv", "node,community\n" + "".join(f"{n},One\n" for n in self.truth[0][:8]))
        for strategy in STRATEGIES:
            with self.subTest(strategy=strategy):
                session = self.new(strategy)
                self.kith("import", session, "one.csv", "--communities")
                members = self.communities(session)["One"]["members"]

                def is_about_it(question):
                    if question["kind"] == "pair":
                        return bool({question["a"], question["b"]} & members)
                    return question["node"] in members or "One" in [it["name"] for it in question["suggested"]]
                focused = self.rows("next", session, "--count", 5, "--focus", "One")
                self.assertTrue(focused and all(map(is_about_it, focused)), focused)
                self.assertNotEqual(self.rows("next", session, "--count", 5), focused)

    def test_each_membership_costs_one_answer(self):
        truth = self.generate("lfr", "--nodes", 150, "--degree", 10, "--overlap", 0.5, "--memberships", 3)
        rows = self.simulate("--strategy", "sort", "--budget", "0,1,2,3,40", "--session", "s.kith")
        self.assertEqual([row["answers"] for row in rows], [0, 1, 2, 3, 40])
        self.assertTrue(0 < rows[-1]["first_right"] <= rows[-1]["top3_right"] <= 1)
        placed = {}
        for row in self.table("s.kith", "memberships"):
            if row["relation"] == "in":
                placed.setdefault(row["community"], set()).add(row["node"])
        self.assertLess(rows[-1]["placed"], sum(map(len, placed.values())))
        for nodes in placed.values():
            self.assertTrue(any(nodes <= set(members) for members in truth))

    def test_a_node_that_the_truth_leaves_out_is_skipped_for_free(self):
        self.write("truth.txt", "".join(" ".join(nodes) + "\n" for nodes in self.truth[:3]))
        row = self.simulate("--strategy", "sort", "--budget", 20, "--session", "s.kith")[0]
        self.assertTrue(row["answers"] == 20 and row["skipped"] > 0, row)
        self.assertLessEqual({row["node"] for row in self.table("s.kith", "memberships")},
                             {node for nodes in self.truth[:3] for node in nodes})

    def test_noise_misplaces_its_share(self):
        self.simulate("--strategy", "sort", "--budget", 80, "--noise", 0.3, "--session", "s.kith")
        first = {}
        for row in self.table("s.kith", "history"):
            if row["answer"] == "in":
                first.setdefault(row["node_a"], row["community"])
        right = sum(max(sum(first.get(node) == number for node in nodes) for number in set(first.values()))
                    for nodes in self.truth)
        self.assertAlmostEqual(1 - right / len(first), 0.3, delta=0.15)

    def test_shares_differ_but_for_the_overlap_and_merge_again(self):
        for strategy in STRATEGIES:
            with self.subTest(strategy=strategy):
                session = self.new(strategy)
                made = self.rows("share", session, "--among", "A, B,C", "--overlap", 0.2, "-o", strategy)
                self.assertEqual([row["session"] for row in made], [f"{strategy}/{n}.kith" for n in "ABC"])
                asked = [{self.reply(row["session"], question, self.truth) for _ in range(2)
                          for question in self.rows("next", row["session"], "--count", 5)} for row in made]
                self.assertEqual([len(a & b) for a, b in combinations(asked, 2)], [2, 2, 2])
                for row in made:
                    self.kith("import", session, row["session"])
                info = self.info(session)
                self.assertEqual((info["annotators"], info["answers"], info["disputed"], info["agreement"]),
                                 (3, sum(map(len, asked)), 0, 1))

    def test_a_share_is_written_whole_or_not_at_all(self):
        session = self.new("random")
        (self.folder / "team").mkdir()
        self.write("team/B.kith", "taken")
        for among, status, cause in (("A,B", 1, "B.kith"), ("A", 2, "two or more"), ("A,a", 2, "twice"),
                                     ("A,../C", 2, "cannot name"), ("A,,C", 2, "cannot name")):
            self.assertIn(cause, self.refusal("share", session, "--among", among, "-o", "team", status=status))
            self.assertEqual([path.read_text() for path in (self.folder / "team").iterdir()], ["taken"])

    def test_disputes_on_placements_are_listed(self):
        session = self.new("sort")
        self.kith("place", session, "1", "One", "--annotator", "first")
        self.kith("place", session, "2", "One", "--annotator", "first")
        self.kith("place", session, "1", "One", "--not", "--annotator", "second")
        info = self.info(session)
        self.assertEqual((info["disputed"], info["disputed_statements"]),
                         (1, ["first: 1 in One; second: 1 not in One"]))
        other = self.new("random")
        self.kith("place", other, "2", "--none", "--annotator", "second")
        self.kith("import", session, other)
        self.assertIn("first: 2 in One; second: not there", self.info(session)["disputed_statements"])

    def test_info_says_which_column_the_answers_follow(self):
        self.simulate("--nodes", "n.csv", "--strategy", "sort", "--budget", 30, "--session", "s.kith")
        info = self.info("s.kith")
        self.assertRegex(info["evidence"], r"^Your answers follow [^;]*`class`.*; `size` tells nothing\.$")
        self.assertAlmostEqual(sum([*info["link_shares"].values(), *info["column_shares"].values()]), 1, 2)

    def test_a_placement_or_two_in_each_of_many_communities_does_no_harm(self):
        if SANITIZED:
            self.skipTest("it only measures, and takes long under a sanitizer")
        folder = self.shared("networks/lfr-5k-small-mu10-on50-om2")
        before, after = self.rows("simulate", folder / "edges.txt", "--truth", folder / "truth.txt",
                                  "--strategy", "sort", "--budget", "0,420")
        self.assertGreater(after["onmi_lfk"], before["onmi_lfk"] - 0.02)

    def test_an_audit_fixes_the_communities_and_its_corrections_count_afterwards(self):
        session = self.new("guided")
        self.kith("place", session, "1", "Known")
        before = self.communities(session)
        questions = self.rows("next", session, "--strategy", "audit", "--count", 10)
        for question in questions:
            self.assertEqual({it["name"] for it in question["suggested"]},
                             {name for name in before if question["node"] in before[name]["members"]})
        for question in questions[:8]:
            numbers = [it["community"] for it in question["suggested"]]
            self.kith("place", session, question["node"], *numbers, "--only" if numbers else "--none")
        self.kith("place", session, questions[8]["node"], "--skip")
        self.kith("place", session, questions[9]["node"], "Elsewhere", "--only")
        undrawn = min(set(self.truth[0]) - {question["node"] for question in questions} - {"1"})
        self.kith("place", session, undrawn, "Elsewhere")

        def audit():
            info = self.info(session)
            return [round(info[f"audit_{key}"], 4) for key in ("answers", "right", "low", "high")]
        self.assertEqual(audit(), [9, 0.8889, 0.5175, 0.9972])
        self.assertEqual({name: row["members"] for name, row in self.communities(session).items()},
                         {name: row["members"] for name, row in before.items()})
        for command in ("undo", "undo"):
            self.kith(command, session)
        self.assertEqual(audit(), [8, 1, 0.6306, 1])
        self.assertEqual(self.rows("next", session)[0]["node"], questions[9]["node"])
        self.kith("redo", session)
        self.kith("next", session, "--strategy", "guided")
        self.assertIn(questions[9]["node"], self.communities(session)["Elsewhere"]["members"])
        self.assertEqual(audit(), [9, 0.8889, 0.5175, 0.9972])
        self.assertFalse(self.info(session)["audit_running"])

    def test_a_simulated_audit_of_every_node_finds_the_true_share(self):
        for strategy in ("ac-slpa", "sort"):
            rows = self.simulate("--strategy", strategy, "--budget", "0,10", "--audit", 1000)
            self.assertEqual(rows[-1]["audit_answers"], 110 if strategy == "sort" else 120)
            self.assertAlmostEqual(rows[-1]["audit_right"], rows[-1]["true_right"])
            self.assertEqual(rows[-1]["f1"], self.simulate("--strategy", strategy, "--budget", "0,10")[-1]["f1"])

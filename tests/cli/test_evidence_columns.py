"""A column that is ignored, or that holds the truth, shapes nothing, whenever that is said."""

import random

from annotating import SessionTest


class EvidenceColumns(SessionTest):
    def setUp(self):
        super().setUp()
        draw = random.Random(1)
        self.write("t.csv", "id,kind,shade,weight\n" + "".join(
            f"i{i},{'abc'[i % 3]}x,{draw.choice(['red', 'blue', 'green', 'pink'])},{draw.random():.3f}\n"
            for i in range(60)))
        self.kith("new", "t.csv", "--session", "s.kith")

    def links(self, session, *flags):
        return self.kith("export", session, "graph", "--format", "edges", *flags).stdout

    def scores(self, *arguments):
        rows = self.rows("compare", *arguments, "--truth", "kind", "--detector", "leiden,affiliation")
        return [{key: value for key, value in row.items() if key != "seconds"} for row in rows]

    def test_a_reopened_table_credits_its_columns_and_not_its_links(self):
        self.assertNotIn("the links", self.info("s.kith")["evidence"])

    def test_ignoring_a_column_later_makes_the_links_again(self):
        self.kith("new", "t.csv", "--session", "without.kith", "--ignore", "kind")
        before, wanted = self.links("s.kith"), self.links("without.kith")
        self.assertNotEqual(before, wanted)
        self.assertEqual(self.links("s.kith", "--ignore", "kind"), wanted)
        self.assertEqual(self.links("s.kith"), before)
        self.kith("next", "s.kith", "--ignore", "kind")
        self.assertEqual(self.links("s.kith"), wanted)

    def test_the_communities_follow_the_new_links(self):
        self.kith("new", "t.csv", "--session", "without.kith", "--ignore", "kind")
        self.kith("next", "s.kith")
        found = [sorted(self.kith("export", *call, "communities").stdout.splitlines())
                 for call in (["s.kith", "--ignore", "kind"], ["without.kith"])]
        self.assertEqual(*found)

    def test_a_table_keeps_its_links_when_no_column_would_be_left(self):
        before = self.links("s.kith")
        self.assertIn("no column", self.refusal("next", "s.kith", "--use", "none", status=1))
        self.assertEqual(self.links("s.kith"), before)
        self.assertEqual(self.info("s.kith")["columns_used"], ["kind", "shade", "weight"])

    def test_a_truth_given_later_is_no_evidence(self):
        self.assertEqual(self.scores("s.kith"), self.scores("t.csv"))

    def test_nor_is_it_beside_real_links(self):
        self.write("g.txt", "".join(f"i{i} i{(i + 3 * step) % 60}\ni{i} i{i * 7 % 60}\n"
                                    for i in range(60) for step in (1, 2)))
        self.kith("new", "g.txt", "--nodes", "t.csv", "--session", "g.kith")
        self.assertEqual(self.scores("g.kith"), self.scores("g.txt", "--nodes", "t.csv"))

    def test_nor_is_the_class_of_suggest(self):
        found = [self.rows("suggest", source, "--class", "kind", "--detector", "lmfls")
                 for source in ("s.kith", "t.csv")]
        self.assertEqual(*found)

    def test_function_words_name_no_community(self):
        self.write("g.txt", "".join(f"n{a} n{b}\n" for a in range(30) for b in range(a) if a // 15 == b // 15))
        self.write("n.csv", "id,story\n" + "".join(
            f"n{i},{'hunts at the night' if i < 15 else 'basks on a stone'} w{i}x v{i}y\n" for i in range(30)))
        self.kith("new", "g.txt", "--nodes", "n.csv", "--session", "g.kith", "--column-type", "story=text")
        self.assertCountEqual([set(name.split(", ")) for name in self.communities("g.kith")],
                              [{"hunts", "night"}, {"basks", "stone"}])

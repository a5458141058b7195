"""place, community, undo, redo, and the import and export of what they state."""

import json
import sqlite3
from contextlib import closing

from annotating import SessionTest

# Three cliques of five, joined in a chain.
GROUPS = [[f"{letter}{i}" for i in range(1, 6)] for letter in "abc"]
EDGES = "".join(f"{a} {b}\n" for group in GROUPS for a in group for b in group if a < b)
EDGES += "a5 b1\nb5 c1\n"
NODES = "id,label,team,floor\n" + "".join(
    f"{node},{node.upper()} Smith,{'Red' if node < 'b' else 'Blue' if node < 'c' else ''},{node[1]}\n"
    for group in GROUPS for node in group)


class Statements(SessionTest):
    def setUp(self):
        super().setUp()
        self.write("g.txt", EDGES)
        self.write("n.csv", NODES)
        self.new("s.kith")

    def new(self, session):
        self.kith("new", "g.txt", "--nodes", "n.csv", "--session", session, "--detector", "lmfls")

    def community(self, *arguments):
        return self.rows("community", "s.kith", *arguments)[0]

    def name_all(self):
        for row in self.rows("community", "s.kith", "list"):
            self.community("name", row["community"], "Team " + row["members"][0][0].upper())

    def members(self, session="s.kith"):
        return {name: row["members"] for name, row in self.communities(session).items()}

    def stated(self, session="s.kith"):
        return sorted((row["node"], row["name"], row["relation"], row["annotator"], row["note"])
                      for row in self.table(session, "memberships"))

    def test_the_table_of_nodes_gives_the_communities_back_with_their_names(self):
        self.write("n.csv", "id,cluster,strength,name\n" + "".join(
            f"{node},{node[1]},{node[1]}0,kind {int(node[1]) % 2}\n" for group in GROUPS for node in group))
        self.new("t.kith")
        names = {"a": "Reds; and pinks", "b": "=Blues, 'dark'", "c": "Зелёные"}
        for row in self.rows("community", "t.kith", "list"):
            self.kith("community", "t.kith", "name", row["community"], names[row["members"][0][0]])
        self.kith("place", "t.kith", "a1", names["a"], names["b"])
        self.kith("place", "t.kith", "b2", names["b"], names["c"])
        wanted = self.members("t.kith")
        self.assertEqual(set(wanted), set(names.values()))
        for ending in ("csv", "tsv", "json", "jsonl", "xlsx"):
            with self.subTest(ending):
                self.kith("export", "t.kith", "nodes", "-o", f"nodes.{ending}")
                self.new(f"{ending}.kith")
                self.kith("import", f"{ending}.kith", f"nodes.{ending}", "--communities", "--lock")
                self.assertEqual(self.members(f"{ending}.kith"), wanted)

    def test_a_damaged_session_is_imported_with_its_locks_and_nestings(self):
        self.name_all()
        self.community("nest", "Team A", "Team B")
        self.community("lock", "Team C")
        self.kith("answer", "s.kith", "a1", "c1", "different")
        before = self.communities("s.kith")
        with closing(sqlite3.connect(self.folder / "s.kith")) as database, database:
            database.execute("UPDATE blobs SET data = substr(data, 2) WHERE name = 'network'")
        content = (self.folder / "s.kith").read_bytes()
        for name, damaged in (("network", content), ("start", bytes(4096) + content[4096:])):
            with self.subTest(name):
                (self.folder / "s.kith").write_bytes(damaged)
                self.assertIn("kith import NEW.kith s.kith", self.kith("undo", "s.kith", status=1).stderr)
                self.new(f"{name}.kith")
                self.assertIn("s.kith is damaged", self.kith("import", f"{name}.kith", "s.kith").stderr)
                after = self.communities(f"{name}.kith")
                self.assertEqual(after["Team A"]["parent"], after["Team B"]["community"])
                self.assertTrue(after["Team C"]["locked"])
                self.assertEqual(self.members(f"{name}.kith"), {key: row["members"] for key, row in before.items()})
                self.assertEqual(len(self.table(f"{name}.kith", "constraints")), 1)
                self.assertEqual((self.folder / "s.kith").read_bytes(), damaged)

    def test_tied_placements_are_not_exported_as_being_in_none(self):
        self.kith("place", "s.kith", "a1", "West", "--only", "--annotator", "first")
        self.kith("place", "s.kith", "a1", "East", "--only", "--annotator", "second")
        self.assertEqual(self.stated(), [])

    def test_two_who_said_only_outvote_a_later_placement_elsewhere(self):
        for annotator in ("first", "second"):
            self.kith("place", "s.kith", "a1", "West", "--only", "--annotator", annotator)
        self.kith("place", "s.kith", "a1", "Orient", "--annotator", "third")
        self.assertEqual({(name, annotator) for _, name, _, annotator, _ in self.stated() if name},
                         {("West", "first"), ("West", "second")})
        self.assertEqual([name for name, nodes in self.members().items() if "a1" in nodes], ["West"])

    def test_nesting_in_a_locked_community_does_not_empty_the_child(self):
        self.name_all()
        self.community("lock", "Team A")
        self.assertIn("Team A is locked", self.refusal("community", "s.kith", "nest", "Team B", "Team A"))

    def test_a_proposed_split_leaves_a_nested_community_alone(self):
        self.name_all()
        self.community("nest", "Team B", "Team A")
        self.kith("place", "s.kith", "a1", "Team A")
        self.assertIn("Team B, which is nested", self.refusal("community", "s.kith", "split", "Team A"))

    def test_what_a_lock_leaves_over_stays_dissolved(self):
        self.write("g.txt", "".join(f"n{a} n{b}\n" for a in range(10) for b in range(a)))
        self.write("known.txt", "n0 n1 n2 n3 n4 n5\n")
        self.kith("new", "g.txt", "--session", "k.kith", "--detector", "leiden")
        self.kith("import", "k.kith", "known.txt", "--communities", "--lock")
        [rest] = [row for row in self.rows("community", "k.kith", "list") if not row["locked"]]
        self.kith("community", "k.kith", "dissolve", rest["community"])
        self.assertEqual([row["size"] for row in self.rows("community", "k.kith", "list")], [6])

    def test_a_statement_during_an_audit_says_that_it_waits(self):
        self.kith("next", "s.kith", "--strategy", "audit")
        self.assertIn("once the audit ends", self.kith("community", "s.kith", "merge", 1, 2).stderr)

    def test_a_part_that_was_split_off_can_be_nested_in_the_rest(self):
        self.name_all()
        self.community("merge", "Team A", "Team B")
        self.community("name", self.community("split", "Team A")["created"], "Part")
        part = self.members()["Part"]
        self.community("nest", "Part", "Team A")
        self.assertEqual(self.members()["Part"], part)
        self.assertEqual(self.members()["Team A"], set(GROUPS[0] + GROUPS[1]))

    def test_the_list_has_the_promised_keys(self):
        rows = self.rows("community", "s.kith", "list")
        self.assertEqual(sorted(row["members"] for row in rows), GROUPS)
        self.assertEqual({key: rows[0][key] for key in ("size", "confirmed", "locked", "parent")},
                         {"size": 5, "confirmed": 0, "locked": False, "parent": None})
        self.assertRegex(self.kith("community", "s.kith").stdout, r"^community +name .* members\n")

    def test_a_new_name_makes_a_community_and_a_known_one_finds_it(self):
        made = self.rows("place", "s.kith", "a1", "Lannisters")[0]["communities"]
        found = self.rows("place", "s.kith", "C1 Smith", "lannisters")[0]["communities"]
        self.assertEqual([(it["name"], it["new"]) for it in made + found],
                         [("Lannisters", True), ("Lannisters", False)])
        self.kith("place", "s.kith", "b3", made[0]["community"])
        shown = self.rows("community", "s.kith", "show", "Lannisters")
        self.assertEqual({row["node"] for row in shown if row["confirmed"]}, {"a1", "b3", "c1"})
        self.assertEqual(self.info("s.kith")["confirmed_nodes"], 3)

    def test_in_not_only_and_none_hold(self):
        self.name_all()
        self.kith("place", "s.kith", "a1", "Team B")
        self.kith("place", "s.kith", "a2", "Team B", "Team C", "--only")
        self.kith("place", "s.kith", "a3", "Team A", "--not")
        self.kith("--none", "place", "s.kith", "a4")
        self.kith("--skip", "place", "s.kith", "a5")
        members = self.members()
        where = {node: {name for name in members if node in members[name]} for node in GROUPS[0]}
        self.assertIn("Team B", where["a1"])
        self.assertEqual(where["a2"], {"Team B", "Team C"})
        self.assertNotIn("Team A", where["a3"])
        self.assertEqual(where["a4"], set())
        self.assertEqual(self.info("s.kith")["skipped"], 1)

    def test_slips_get_near_matches_and_change_nothing(self):
        self.kith("place", "s.kith", "a1", "Lannisters")
        for arguments, cause in (
                (["place", "s.kith", "a2", "Lanisters"], "did you mean 'Lannisters'"),
                (["place", "s.kith", "a2", "Fresh", "Lanisters"], "--new"),
                (["place", "s.kith", "a2", "Lanister", "--not"], "Lannisters"),
                (["place", "s.kith", "a2", "99"], "99"),
                (["place", "s.kith", "a2"], "--none"),
                (["place", "s.kith", "a2", "Lannisters", "--none"], "takes no community"),
                (["place", "s.kith", "a2", "Lannisters", "--not", "--only"], "not both"),
                (["community", "s.kith", "lock", "Lanisters"], "Lannisters"),
                (["community", "s.kith", "lokc", "1"], "did you mean 'lock'"),
                (["community", "s.kith", "name", "1", "Two", "words"], "quotes"),
                (["next", "s.kith", "--focus", "Lanisters"], "Lannisters"),
                (["import", "s.kith", "team", "--lock"], "--communities")):
            self.assertIn(cause, self.refusal(*arguments))
        self.assertIn("A2 Smith", self.refusal("place", "s.kith", "A2 Smyth", "Lannisters", status=1))
        self.assertIn("session comes first", self.kith("community", "list", "s.kith", status=2).stderr)

    def test_a_script_can_make_names_that_are_alike(self):
        names = ["Conference 1", "Conference 2", "Slovenes", "Slovenis"]
        for node, name in zip(GROUPS[0], names):
            self.kith("place", "s.kith", node, name, *["--new"] * (name == "Slovenis"))
        self.assertLessEqual(set(names), set(self.members()))

    def test_each_verb_holds_and_is_undone_and_redone(self):
        self.name_all()
        a, b, c = map(set, GROUPS)
        for arguments, holds in (
                (["name", "Team A", "Alphas"], lambda now: now["Alphas"]["members"] == a),
                (["merge", "Team A", "Team B"],
                 lambda now: now["Team A"]["members"] == a | b and "Team B" not in now),
                (["split", "Team A", "a1", "a2"], lambda now: now["Team A"]["members"] == a - {"a1", "a2"}),
                (["split", "Team A"], lambda now: len(now) == 4 and now["Team A"]["members"] < a),
                (["nest", "Team A", "Team C"], lambda now: now["Team C"]["members"] == a | c
                 and now["Team A"]["parent"] == now["Team C"]["community"]),
                (["lock", "Team B"], lambda now: now["Team B"]["locked"] and now["Team B"]["confirmed"] == 5),
                (["dissolve", "Team C"], lambda now: all(row["members"] != c for row in now.values()))):
            with self.subTest(arguments=arguments):
                before = self.communities("s.kith")
                statement = self.community(*arguments)["statement"]
                self.assertTrue(holds(self.communities("s.kith")), self.communities("s.kith"))
                self.assertEqual(self.rows("undo", "s.kith")[0]["statement"], statement)
                self.assertEqual(self.communities("s.kith"), before)
                self.kith("redo", "s.kith")
                self.assertTrue(holds(self.communities("s.kith")))
                self.kith("undo", "s.kith")

    def test_a_cycle_or_a_statement_against_a_lock_is_explained(self):
        self.name_all()
        self.community("nest", "Team A", "Team B")
        self.assertIn("Team A", self.refusal("community", "s.kith", "nest", "Team B", "Team A"))
        self.community("unnest", "Team A")
        self.community("nest", "Team B", "Team A")
        self.community("lock", "Team C")
        self.assertIn("locked", self.refusal("place", "s.kith", "a1", "Team C"))
        self.assertIn("locked", self.refusal("place", "s.kith", "c1", "--none"))
        self.community("unlock", "Team C")
        self.kith("place", "s.kith", "a1", "Team C")

    def test_undo_goes_over_your_own_steps(self):
        self.kith("place", "s.kith", "a1", "Mine", "Ours", "--only", "--annotator", "first")
        self.kith("place", "s.kith", "b1", "Theirs", "--annotator", "second")
        self.assertIn("Undone: A1 Smith", self.kith("undo", "s.kith", "--annotator", "first").stderr)
        self.assertEqual(self.stated(), [("b1", "Theirs", "in", "second", "")])
        self.assertIn("nothing", self.refusal("undo", "s.kith", "--annotator", "first"))

    def test_known_communities_come_from_a_cover_gmt_or_a_column(self):
        self.write("known.csv", "node,community\n" + "".join(
            f"{node},{name}\n" for name, group in zip(("Red", "Blue"), GROUPS) for node in group))
        self.write("known.gmt", "".join(
            "\t".join([name, "a description", *group]) + "\n" for name, group in zip(("Red", "Blue"), GROUPS)))
        for source in ("known.csv", "known.gmt", "team"):
            session = source + ".kith"
            self.new(session)
            self.assertEqual(self.rows("import", session, source, "--communities", "--lock")[0]["communities"], 2)
            now = self.communities(session)
            self.assertEqual([(now[name]["members"], now[name]["locked"]) for name in ("Red", "Blue")],
                             [(set(group), True) for group in GROUPS[:2]])
            self.assertEqual(self.rows("import", session, source, "--communities", "--lock")[0]["added"], 0)

    def test_memberships_go_out_and_come_back(self):
        self.kith("place", "s.kith", "a1", "=Left", "Right", "--annotator", "first", "--note", 'a "note", too')
        self.kith("place", "s.kith", "b1", "Right", "--only", "--annotator", "second")
        self.kith("place", "s.kith", "c1", "Right", "--not", "--annotator", "second")
        self.kith("place", "s.kith", "c2", "--none", "--annotator", "second")
        self.assertEqual(list(self.table("s.kith", "memberships")[0]),
                         "node,community,name,relation,annotator,answered_at,note".split(","))
        self.assertEqual(self.stated(), [
            ("a1", "'=Left", "in", "first", 'a "note", too'), ("a1", "Right", "in", "first", 'a "note", too'),
            ("b1", "", "only", "second", ""), ("b1", "Right", "in", "second", ""),
            ("c1", "Right", "not in", "second", ""), ("c2", "", "only", "second", "")])
        for path in ("m.csv", "m.tsv", "m.jsonl", "m.json"):
            self.kith("export", "s.kith", "memberships", "-o", path)
            self.assertEqual(self.rows("import", "s.kith", path)[0]["added"], 0)
            self.new(path + ".kith")
            self.kith("import", path + ".kith", "-", input=(self.folder / path).read_text())
            self.assertEqual(self.stated(path + ".kith"), self.stated())

    def test_a_bad_row_keeps_the_whole_file_out(self):
        self.write("m.csv", "node,community,relation\na1,Left,in\nz9,Left,in\n")
        self.assertIn("z9", self.refusal("import", "s.kith", "m.csv", status=1))
        self.kith("import", "s.kith", "m.csv", "--skip-unknown")
        self.assertEqual([row[:3] for row in self.stated()], [("a1", "Left", "in")])

    def test_a_cover_or_a_column_without_its_flag_gets_a_hint(self):
        self.write("cover.txt", "a1 a2 a3\nb1 b2 b3\n")
        self.kith("export", "s.kith", "communities", "-o", "cover.csv")
        for source in ("cover.txt", "cover.csv", "team"):
            self.assertIn("--communities", self.refusal("import", "s.kith", source, status=1))

    def test_implied_pairs_are_true_and_grow_with_the_nodes(self):
        truth = self.generate("gn", "--nodes", 400, "--communities", 2)
        self.kith("new", "g.txt", "--session", "large.kith")
        self.kith("import", "large.kith", "truth.txt", "--communities", "--lock")
        self.assertEqual(self.table("large.kith", "constraints"), [])
        pairs = self.table("large.kith", "constraints", "--implied")
        self.assertTrue(398 <= len(pairs) <= 10 * 400, len(pairs))
        for pair in pairs:
            self.assertEqual((pair["node_a"] in truth[0]) == (pair["node_b"] in truth[0]),
                             pair["constraint"] == "must-link")

    def test_every_command_that_writes_takes_json(self):
        self.write("cover.txt", "a1 a2\n")
        for arguments, key in ((["new", "g.txt", "--session", "t.kith"], "session"),
                               (["answer", "t.kith", "a1", "b1", "same"], "answers"),
                               (["undo", "t.kith"], "statement"), (["redo", "t.kith"], "statement"),
                               (["import", "t.kith", "cover.txt", "--as-cover", "other"], "cover"),
                               (["export", "t.kith", "memberships", "-o", "m.csv"], "file")):
            self.assertIn(key, json.loads(self.kith(*arguments, "--json").stdout))

    def test_the_choice_of_columns_is_kept_and_can_be_changed(self):
        self.assertEqual(self.info("s.kith")["column_types"]["team"], "category")
        for flags, used in ((["--use", "team"], ["team"]), ([], ["team"]), (["--use", "none"], []),
                            (["--use", "all", "--ignore", "team"], ["floor"])):
            self.kith("next", "s.kith", *flags)
            self.assertEqual(self.info("s.kith")["columns_used"], used)
        typed = self.rows("info", "g.txt", "--nodes", "n.csv", "--column-type", "floor=category",
                          "--column-type", "team=text")[0]["column_types"]
        self.assertEqual((typed["floor"], typed["team"]), ("category", "text"))
        self.assertIn("floor", self.refusal("next", "s.kith", "--use", "flor"))
        self.assertNotIn("team", self.rows("info", "g.txt", "--nodes", "n.csv", "--truth", "team")[0]["columns_used"])

    def test_detect_on_a_session_heeds_its_statements_and_the_flags(self):
        self.write("known.txt", "a1 b2 c3\n")
        self.write("more.csv", "node_a,node_b,constraint\na2,a3,must-link\n")
        self.kith("import", "s.kith", "known.txt", "--communities", "--lock")
        for flags in ([], ["--constraints", "more.csv"]):
            self.assertIn(["a1", "b2", "c3"], self.rows("detect", "s.kith", *flags)[0]["communities"])
        self.assertIn("floor", self.refusal("detect", "s.kith", "--ignore", "flor"))

    def test_a_read_only_session_can_be_listed(self):
        (self.folder / "s.kith").chmod(0o444)
        self.assertEqual(len(self.communities("s.kith")), 3)


class Conferences(SessionTest):
    """Two communities are imported locked, two nodes of others share a new one, and a fifth is
    nested in another. All of it holds under any lead, and wherever the statements travel."""

    def state(self, session, annotator, part):
        if part == 1:
            self.write("known.csv", "node,community\n" + "".join(
                f"{node},Conference {i}\n" for i in (0, 1) for node in self.truth[i]))
            self.kith("import", session, "known.csv", "--communities", "--lock", "--annotator", annotator)
            for i in (2, 3):
                self.kith("place", session, self.truth[i][0], "Rivals", "--annotator", annotator)
        else:
            self.write("more.csv", "node,community\n" + "".join(f"{node},Inner\n" for node in self.truth[4]))
            self.kith("import", session, "more.csv", "--communities", "--annotator", annotator)
            self.kith("place", session, self.truth[5][0], "Outer", "--annotator", annotator)
            self.kith("community", session, "nest", "Inner", "Outer", "--annotator", annotator)

    def assert_holds(self, session):
        known = {row["detector"] for row in self.rows("detect", "--list")}
        for lead in known & {"affiliation", "pc-slpa", "lmfls", "leiden"}:
            with self.subTest(session=session, lead=lead):
                now = self.communities(session, "--detector", lead)
                for i in (0, 1):
                    self.assertEqual(now[f"Conference {i}"]["members"], set(self.truth[i]))
                    self.assertTrue(now[f"Conference {i}"]["locked"])
                self.assertLessEqual({self.truth[2][0], self.truth[3][0]}, now["Rivals"]["members"])
                self.assertLessEqual(set(self.truth[4]), now["Inner"]["members"])
                self.assertLessEqual(now["Inner"]["members"] | {self.truth[5][0]}, now["Outer"]["members"])
                self.assertEqual(now["Inner"]["parent"], now["Outer"]["community"])
                exported = self.table(session, "communities", "--detector", lead)
                for name in ("Conference 0", "Rivals", "Outer"):
                    self.assertEqual({row["node"] for row in exported if row["name"] == name},
                                     now[name]["members"])

    def play(self):
        for session in ("one.kith", "first.kith", "second.kith"):
            self.kith("new", "g.txt", "--session", session)
        for part in (1, 2):
            self.state("one.kith", "first", part)
        self.assert_holds("one.kith")
        for command in ["undo"] * 6:
            self.kith(command, "one.kith", "--annotator", "first")
        self.assertEqual([row for row in self.communities("one.kith").values() if row["named"]], [])
        for command in ["redo"] * 6:
            self.kith(command, "one.kith", "--annotator", "first")
        self.assert_holds("one.kith")

        self.state("first.kith", "first", 1)
        self.state("second.kith", "second", 2)
        self.kith("import", "first.kith", "second.kith")
        self.assert_holds("first.kith")

        edges = (self.folder / "g.txt").read_text().splitlines()[10:]
        self.write("g.txt", "\n".join(edges + [f"0new\t{node}" for node in self.truth[0]]) + "\n")
        self.kith("new", "g.txt", "--session", "changed.kith")
        self.kith("import", "changed.kith", "first.kith", "--skip-unknown")
        self.assert_holds("changed.kith")

    def test_on_a_generated_network(self):
        self.truth = self.generate("gn", "--nodes", 96, "--communities", 8, "--degree", 10)
        self.play()

    def test_on_football(self):
        folder = self.shared("networks/football")
        self.write("g.txt", "".join("\t".join(line.split()) + "\n"
                                    for line in (folder / "edges.txt").read_text().splitlines()))
        self.truth = [line.split() for line in (folder / "truth.txt").read_text().splitlines()]
        self.play()

"""A session of each released format version opens whole, and can be worked on."""

import csv
import json
import shutil
import sqlite3
from contextlib import closing

from harness import SOURCE, KithTest

FIXTURES = SOURCE / "tests" / "fixtures"


class ReleasedFormats(KithTest):
    def copy(self, path):
        return shutil.copyfile(path, self.folder / path.name)

    def export(self, session, what, *columns):
        lines = self.kith("export", session, what, "--format", "csv").stdout.splitlines()
        return [tuple(row[column] for column in columns) for row in csv.DictReader(lines)]

    def test_each_version_up_to_the_present_has_a_fixture(self):
        self.kith("new", self.write("net.txt", "a b\n"), "--session", "new.kith")
        with closing(sqlite3.connect(self.folder / "new.kith")) as database:
            present = database.execute("PRAGMA user_version").fetchone()[0]
        self.assertEqual({path.name for path in FIXTURES.glob("format-*.kith")},
                         {f"format-{version}.kith" for version in range(1, present + 1)})

    def test_version_1_keeps_its_network_and_choices(self):
        session = self.copy(FIXTURES / "format-1.kith")
        wanted = {"nodes": 11, "edges": 22, "layer_names": ["lunch", "work"], "weighted": True,
                  "attributes": ["floor"], "truth_communities": 2, "strategy": "guided", "seed": 7,
                  "budget": 50, "guideline": "Same if they share a floor.", "answers": 8,
                  "skipped": 1, "annotators": 2, "disputed_pairs": ["Cy and Fay: tied"]}
        info = self.rows("info", session)[0]
        self.assertEqual({key: info[key] for key in wanted}, wanted)
        self.assertIn(("Eli", "Fay", "0.5", "work"),
                      self.export(session, "graph", "source", "target", "weight", "layer"))

    def test_version_1_keeps_its_answers(self):
        session = self.copy(FIXTURES / "format-1.kith")
        self.assertEqual(
            self.export(session, "constraints", "node_a", "node_b", "constraint", "annotator", "note"),
            [("Ana", "Bo", "must-link", "second", 'a "note", with a comma'),
             ("Ana", "Bo", "must-link", "first", ""),
             ("Dé", "東京", "cannot-link", "second", ""),
             ("Eli", "007", "must-link", "first", ""),
             ("Bo", "'=1+1", "cannot-link", "first", "changed my mind")])
        history = self.export(session, "history", "action", "undone", "answered_at")
        self.assertEqual(history[0][2], "2026-01-02T03:04:05Z")
        self.assertEqual([row[:2] for row in history[7:]],
                         [("answer", "false"), ("answer", "true"), ("undo", "false"),
                          ("undo", "false"), ("redo", "false"), ("note", "false")])

    def test_version_1_keeps_its_communities_and_scores(self):
        session = self.copy(FIXTURES / "format-1.kith")
        named = [node for node, name in self.export(session, "communities", "node", "name")
                 if name == "Ground floor"]
        self.assertEqual(named, ["Ana", "Bo", "Cy", "Dé", "Eli"])
        added = self.kith("export", session, "communities", "--detector", "other").stdout
        self.assertIn("Ana\tBo\tCy\n", added)
        params = self.kith("export", session, "communities", "--detector", "pc-slpa", "--format", "json")
        self.assertEqual(json.loads(params.stdout)["params"]["threshold"], 0.2)
        self.assertIn(("affiliation", "3"), self.export(session, "scores", "detector", "answers"))

    def test_version_1_goes_on_from_its_question(self):
        session = self.copy(FIXTURES / "format-1.kith")
        question = self.rows("next", session)[0]
        self.assertEqual((question["a"], question["b"]), ("Dé", "Fay"))
        self.kith("answer", session, "Dé", "Fay", "different")
        self.assertEqual(len(self.rows("next", session, "--count", 3)), 3)
        self.assertEqual(self.rows("info", session)[0]["answers"], 9)

    def test_version_1_opens_whole_when_read_only_and_is_migrated_by_a_write(self):
        session = self.copy(FIXTURES / "format-1.kith")
        before = session.read_bytes()
        session.chmod(0o444)
        listed = self.rows("community", session, "list")
        self.assertIn("Ground floor", [row["name"] for row in listed])
        self.assertEqual(session.read_bytes(), before)
        session.chmod(0o644)
        with closing(sqlite3.connect(session)) as database:
            views = [sorted(database.execute(f"SELECT * FROM {view}")) for view in ("answers", "constraints")]
        self.kith("next", session)
        with closing(sqlite3.connect(session)) as database:
            self.assertEqual(database.execute("PRAGMA user_version").fetchone()[0], 2)
            self.assertEqual([sorted(database.execute(f"SELECT * FROM {view}"))
                              for view in ("answers", "constraints")], views)
        self.assertEqual(self.rows("community", session, "list"), listed)
        self.kith("community", session, "name", "Ground floor", "Lobby")
        self.assertEqual(self.rows("info", session)[0]["disputed"], 1)

    def test_the_names_of_version_1_travel_with_an_import(self):
        self.kith("new", self.write("net.txt", "Ana Bo\nBo Cy\nCy Ana\nCy x\nx y\ny z\nz x\n"), "--session", "new.kith")
        self.kith("import", "new.kith", self.copy(FIXTURES / "format-1.kith"), "--skip-unknown")
        named = [row for row in self.rows("community", "new.kith", "list") if row["name"] == "Ground floor"]
        self.assertLessEqual({"Ana", "Bo"}, set(named[0]["members"]))

    def test_version_2_keeps_every_kind_of_statement(self):
        session = self.copy(FIXTURES / "format-2.kith")
        self.assertEqual(
            {row["community"]: (row["named"] and row["name"], row["parent"], row["locked"], row["confirmed"],
                                " ".join(row["members"])) for row in self.rows("community", session, "list")},
            {1: ("Ants", 7, True, 5, "a1 a2 a3 a4 a5"),
             2: ('Bées, "busy"', None, False, 0, "b1 b2 b3 b4 b5 c1 c2 c3 c5"),
             4: (False, None, False, 0, "d1 d2 d5"),
             6: (False, None, False, 2, "d3 d4"),
             7: ("Insects", None, False, 6, "a1 a2 a3 a4 a5 d1")})
        info = self.rows("info", session)[0]
        self.assertEqual([info[key] for key in ("seed", "detector", "skipped", "disputed")], [7, "ksim", 1, 1])
        self.assertIn(("c4", "only", "first"), self.export(session, "memberships", "node", "relation", "annotator"))
        question = self.rows("next", session)[0]
        self.assertEqual((question["a"], question["b"]), ("d3", "d2"))
        self.kith("undo", session, "--annotator", "second")
        self.assertIn(("b3", "Insects"), self.export(session, "communities", "node", "name"))

    def test_the_example_session_opens(self):
        session = self.copy(SOURCE / "sessions" / "example.kith")
        self.assertEqual(self.rows("info", session)[0]["nodes"], 197)
        self.assertEqual(set(self.export(session, "constraints", "annotator")), {("model",)})

"""The Python package, over the library of this build."""

import gc
import os
import re
import signal
import threading
import unittest
import warnings

import igraph
import kith
import networkx
import pandas
import scipy.sparse
from harness import SOURCE, KithTest


def cliques():
    """Three cliques of six, in a ring."""
    return networkx.ring_of_cliques(3, 6)


CLIQUES = [set(range(first, first + 6)) for first in (0, 6, 12)]


class Detect(KithTest):
    def test_every_kind_of_graph_gives_the_callers_own_nodes(self):
        graph = cliques()
        graphs = [graph, networkx.DiGraph(graph), igraph.Graph(list(graph.edges)), list(graph.edges),
                  networkx.to_pandas_edgelist(graph), pandas.DataFrame(list(graph.edges)),
                  scipy.sparse.csr_matrix(networkx.to_numpy_array(graph))]
        for given in graphs:
            with self.subTest(type(given)):
                found = kith.detect(given, "lmfls")
                self.assertCountEqual(found, CLIQUES)
                self.assertEqual({type(node) for members in found for node in members}, {int})
        tuples = networkx.relabel_nodes(graph, lambda node: (node // 6, f"é,{node}"))
        self.assertCountEqual(kith.detect(tuples, "lpa"), [{n for n in tuples if n[0] == c} for c in range(3)])

    def test_a_file_gives_what_the_command_gives(self):
        path = SOURCE / "data/karate/edges.csv"
        lines = self.kith("detect", path, "--detector", "ksim", "--set", "k=3").stdout.splitlines()
        self.assertEqual(kith.detect(path, "ksim", k=3), [set(line.split()) for line in lines])

    def test_weights_and_constraints_count(self):
        square = [("a", "b", 9), ("b", "c", 1), ("c", "d", 9), ("d", "a", 1)]
        self.assertCountEqual(kith.detect(square, "lpa"), [{"a", "b"}, {"c", "d"}])
        apart = kith.detect(cliques(), "pc-slpa", constraints=[(1, 2, "different")])
        self.assertFalse(any({1, 2} <= members for members in apart))
        with self.assertWarnsRegex(kith.KithWarning, "no links"):
            found = kith.detect([("a", "b", 1), ("b", "c", -0.7)], "lpa")
        self.assertIn({"a", "b"}, found)

    def test_bad_input_is_an_exception_that_names_the_cause(self):
        for error, words, graph, detector in [
                (kith.UsageError, "lmfls", cliques(), "nonesuch"),
                (kith.FileError, "absent.csv", self.folder / "absent.csv", "lpa"),
                (kith.InputError, "written alike", [(1, "1")], "lpa"),
                (kith.InputError, "not a number", [(1, 2, "heavy")], "lpa"),
                (kith.UsageError, "null character", [("a\0b", "c")], "lpa"),
                (kith.UsageError, "'source' and 'target'", pandas.DataFrame({"x": [1], "y": [2], "z": [3]}), "lpa"),
                (kith.InputError, "square", scipy.sparse.csr_matrix((2, 3)), "lpa")]:
            with self.subTest(words), self.assertRaisesRegex(error, words):
                kith.detect(graph, detector)


class Sessions(KithTest):
    def test_any_collection_of_nodes_is_placed_at_once(self):
        with kith.Session.create(None, cliques(), detector="lmfls") as session:
            for nodes in (range(2), (0, 1), pandas.Series([0, 1]), pandas.Series([0, 1]).to_numpy()):
                session.place(nodes, "First")
                self.assertEqual([c.confirmed for c in session.communities() if c.named], [{0, 1}])
                session.undo()

    def test_an_empty_table_has_its_columns(self):
        with kith.Session.create(None, cliques()) as session:
            self.assertEqual(list(session.frame("constraints").columns)[:3], ["node_a", "node_b", "constraint"])

    def test_an_id_with_spaces_around_it_comes_back_from_an_export(self):
        graph = networkx.relabel_nodes(cliques(), {0: " padded "})
        with kith.Session.create(None, graph) as first, kith.Session.create(None, graph) as second:
            first.place(" padded ", "First")
            first.export("memberships", self.folder / "m.csv")
            second.import_file(self.folder / "m.csv")
            self.assertEqual(list(second.frame("memberships")["node"]), [" padded "])

    def test_a_graph_without_edges_is_no_table(self):
        with kith.Session.create(None, networkx.empty_graph(3), detector="lmfls") as session:
            self.assertEqual(list(session.frame()["node"]), [0, 1, 2])

    def test_an_open_session_can_be_read(self):
        with kith.Session.create(self.folder / "s.kith", cliques()) as session:
            session.place(0, "First")
            with kith.Session.open(self.folder / "s.kith", read_only=True) as reader:
                self.assertEqual(list(reader.frame("memberships")["name"]), ["First"])

    def test_a_session_is_kept_and_the_program_opens_it(self):
        path = self.folder / "s.kith"
        table = pandas.DataFrame({"id": range(18), "colour": ["red"] * 6 + ["green"] * 6 + [None] * 6})
        with kith.Session.create(path, cliques(), nodes=table, strategy="guided") as session:
            question = session.next(1)[0]
            self.assertEqual(question.kind, "pair")
            self.assertTrue(question.why and 0 <= question.chance <= 1)
            session.answer(question.a, question.b, question.a // 6 == question.b // 6)
            session.place([0, 1], "First")
            first = next(c for c in session.communities() if c.name == "First")
            self.assertTrue(first.named and first.confirmed == {0, 1} and first.members >= {0, 1})
        with self.assertRaisesRegex(kith.UsageError, "closed"):
            session.next()
        self.assertIn("First", self.kith("community", path, "list").stdout)
        with kith.Session.open(path) as session:
            self.assertIn({"0", "1"}, [c.confirmed for c in session.communities()])
        with kith.Session.open(path, graph=cliques()) as session:
            self.assertIn(first, session.communities())

    def test_each_statement_holds_and_can_be_undone(self):
        def find(name):
            return next((c for c in session.communities() if c.name == name), None)

        with kith.Session.create(None, cliques(), detector="lmfls") as session:
            for name, members in zip("ABC", CLIQUES):
                session.name(next(c for c in session.communities() if c.members == members), name)
            session.move(0, "A", "B")
            self.assertEqual((0 in find("A").members, 0 in find("B").confirmed), (False, True))
            session.undo()
            self.assertEqual(find("A").members, CLIQUES[0])
            session.redo()
            session.exclude(1, "A")
            session.lock("A")
            self.assertEqual((find("A").locked, find("A").confirmed), (True, {2, 3, 4, 5}))
            with self.assertRaisesRegex(kith.Error, "locked"):
                session.place(7, "A")
            session.unlock("A")
            session.nest("A", "B")
            self.assertEqual(find("A").parent, find("B").id)
            session.unnest("A")
            session.merge("B", "C")
            self.assertTrue(find("C") is None and find("B").members >= {7, 13})
            session.name(session.split("B", CLIQUES[2]), "D")
            self.assertEqual(find("D").members, CLIQUES[2])
            with self.assertWarnsRegex(kith.KithWarning, "gives way"):
                session.dissolve("D")
            self.assertIsNone(find("D"))
            with self.assertRaisesRegex(kith.Error, "no node"):
                session.place(99, "A")

    def test_a_table_of_items_is_sorted(self):
        items = pandas.DataFrame({"size": [i % 3 * 10 + i / 50 for i in range(30)]}, index=[f"i{i}" for i in range(30)])
        with kith.Session.create(None, None, nodes=items, strategy="sort") as session:
            for _ in range(9):
                question = session.next()[0]
                self.assertEqual(question.kind, "node")
                session.place(question.node, f"kind {int(question.node[1:]) % 3}", only=True)
            self.assertTrue(session.next()[0].suggested[0].name.startswith("kind"))
            self.assertEqual({c.name: c.members for c in session.communities()},
                             {f"kind {k}": {f"i{i}" for i in range(k, 30, 3)} for k in range(3)})

    def test_tables_files_and_the_figure(self):
        known = self.write("known.gmt", "Left\t\t0\t1\t2\n")
        with kith.Session.create(None, cliques(), nodes={0: {"note": "=1+1"}}) as session:
            self.assertGreater(session.import_file(known, communities=True, lock=True), 0)
            nodes = session.frame().set_index("node")
            self.assertEqual(list(nodes.index), list(range(18)))
            self.assertEqual(nodes.loc[0, "note"], "=1+1")
            self.assertIn("Left", nodes.loc[0, "names"])
            self.assertIn("Left", list(session.frame("summary")["name"]))
            self.assertIn("Left", session.figure()._repr_svg_())
            session.export("communities", self.folder / "out.gmt")
        self.assertIn("Left", (self.folder / "out.gmt").read_text())

    def test_a_data_frame_can_describe_a_graph_in_a_file(self):
        table = pandas.DataFrame({"node": ["1", "2"], "mood": ["calm, mostly", "cross"]})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", kith.KithWarning)
            with kith.Session.create(None, SOURCE / "data/karate/edges.csv", nodes=table) as session:
                self.assertEqual(session.frame().set_index("node").loc["1", "mood"], "calm, mostly")

    def test_the_flags_of_new_are_options(self):
        with self.assertRaises(kith.UsageError) as refused:
            kith.Session.create(None, cliques(), nonesuch=1)
        options = set(re.findall(r"[a-z-]+", str(refused.exception)))
        flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", self.kith("new", "--help").stdout, re.M))
        self.assertIn("negative-weights", flags)
        self.assertLessEqual(flags - options, {"session", "json", "list", "blind", "set"})

    def test_a_forgotten_session_lets_go_of_its_file(self):
        kith.Session.create(self.folder / "s.kith", cliques()).answer(0, 1, "same")
        gc.collect()
        self.kith("answer", "s.kith", "0", "2", "same")

    def test_ctrl_c_cancels_and_the_session_goes_on(self):
        armed = []

        def interrupt(stage, done):
            if armed and armed.pop():
                os.kill(os.getpid(), signal.SIGINT)

        with kith.Session.create(None, networkx.ring_of_cliques(200, 6), progress=interrupt) as session:
            armed.append(True)
            with self.assertRaises(KeyboardInterrupt):
                session.communities()
            self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)
            self.assertGreater(len(session.communities()), 100)

    def test_other_threads_run_during_a_call(self):
        """The call cannot end before this thread has written to the pipe that it reads."""
        pipe, found = self.folder / "edges.txt", []
        os.mkfifo(pipe)
        reader = threading.Thread(target=lambda: found.extend(kith.detect(pipe, "lpa")))
        reader.start()
        pipe.write_text("a b\nb c\nc a\n")
        reader.join()
        self.assertEqual(found, [{"a", "b", "c"}])


if __name__ == "__main__":
    unittest.main()

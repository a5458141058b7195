"""What `kith export` writes, as other programs read it."""

import csv
import importlib
import io
import json
import xml.etree.ElementTree as tree
from html.parser import HTMLParser

from harness import SOURCE, KithTest

HOSTILE = ["<script>x</script>", "=1+1", 'a,"b"', "'; drop table x; --", "e\x1b[31m"]
PLAIN = ["007", "7", "東京", "#hash", "R&D"]
NAMES = HOSTILE + PLAIN


def as_markup(name):
    return name.replace("\x1b", "\\x1b")


def table(text, **options):
    return list(csv.DictReader(io.StringIO(text), **options))


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts.append(data)


class ExportTest(KithTest):
    def library(self, name):
        try:
            return importlib.import_module(name)
        except ImportError:
            self.skipTest(f"python3-{name} is not installed")

    def write_table(self, name, rows):
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
        return self.write(name, text.getvalue())

    def export(self, what, *options, session="s.kith"):
        return self.kith("export", session, what, *options).stdout


class HostileNames(ExportTest):
    """Two cliques of five with a bridge, and a node with no link."""

    def setUp(self):
        super().setUp()
        edges = [(a, b, 2.5) for group in (HOSTILE, PLAIN) for i, a in enumerate(group)
                 for b in group[:i]] + [("=1+1", "7", 0.1)]
        self.write_table("edges.csv", [("source", "target", "weight"), *edges])
        self.write_table("nodes.csv", [("id", "size", "code", "community"),
                                       *((name, i, f"0{i}", name) for i, name in enumerate(NAMES)),
                                       ("alone", "", "", "")])
        self.answers = [(a, b, "must-link", a, "2025-01-31T12:00:00Z", b)
                        for a, b in zip(HOSTILE, HOSTILE[1:])]
        self.answers.append(("=1+1", "007", "cannot-link", "@me", "2025-01-31T12:00:01Z", "-x\ny"))
        self.write_table("answers.csv", [("node_a", "node_b", "constraint", "annotator",
                                          "answered_at", "note"), *self.answers])
        self.new_session("s.kith", "answers.csv")

    def new_session(self, name, answers):
        self.kith("new", "edges.csv", "--nodes", "nodes.csv", "--session", name)
        self.kith("import", name, answers)

    def constraints(self, session):
        lines = self.export("constraints", "--format", "jsonl", session=session).splitlines()
        return [tuple(json.loads(line).values()) for line in lines]

    def test_constraints_survive_export_and_import(self):
        for name in ("out.csv", "out.tsv", "out.jsonl"):
            self.export("constraints", "-o", name)
            self.new_session(f"{name}.kith", name)
            self.assertEqual(self.constraints(f"{name}.kith"), self.answers)

    def test_no_cell_is_a_formula(self):
        for what in ("constraints", "communities", "graph", "history"):
            cells = [cell for row in table(self.export(what, "--format", "csv"))
                     for cell in row.values()]
            self.assertIn("'=1+1", cells, what)
            self.assertEqual([cell for cell in cells if cell.startswith(tuple("=+-@"))], [], what)

    def test_the_cover_formats_agree(self):
        cdlib = json.loads(self.export("communities", "--format", "json"))
        self.assertEqual(list(cdlib), ["communities", "algorithm", "params", "overlap", "coverage"])
        self.assertEqual(cdlib["algorithm"], "pc-slpa")
        self.assertIn(sorted(HOSTILE), [sorted(members) for members in cdlib["communities"]])
        lines = csv.reader(io.StringIO(self.export("communities")), delimiter="\t")
        self.assertEqual(list(lines), cdlib["communities"])
        rows = table(self.export("communities", "--format", "csv"))
        self.assertEqual([row["node"].replace("'=", "=") for row in rows],
                         [node for members in cdlib["communities"] for node in members])
        self.assertTrue(all(row["name"] and 0 < float(row["strength"]) <= 1 for row in rows))

    def check_nodes(self, nodes, size="size_input"):
        self.assertEqual(set(nodes), {*map(as_markup, NAMES), "alone"})
        for i, name in enumerate(map(as_markup, NAMES)):
            node = nodes[name]
            self.assertEqual((node[size], node["code"], node["community_input"]),
                             (i, f"0{i}", name))
            self.assertIn(str(int(node["community"])), node["communities"].split(";"))
        self.assertEqual(len({nodes[as_markup(name)]["community"] for name in HOSTILE}), 1)
        self.assertNotEqual(nodes["=1+1"]["community"], nodes["007"]["community"])

    def test_networkx_reads_graphml_and_gexf(self):
        networkx = self.library("networkx")
        for name, read in (("out.graphml", networkx.read_graphml), ("out.gexf", networkx.read_gexf)):
            self.export("graph", "-o", name)
            graph = read(self.folder / name)
            self.assertEqual((graph.is_directed(), graph.size()), (False, 21))
            self.assertEqual(graph["=1+1"]["7"]["weight"], 0.1)
            self.check_nodes(dict(graph.nodes(data=True)), "size" if "gexf" in name else "size_input")
        self.assertEqual(set(graph.nodes["7"]["viz"]), {"color", "position"})

    def test_igraph_reads_graphml(self):
        igraph = self.library("igraph")
        self.export("graph", "-o", "out.graphml")
        graph = igraph.Graph.Read_GraphML(str(self.folder / "out.graphml"))
        self.assertEqual((graph.is_directed(), graph.ecount()), (False, 21))
        self.assertEqual(sorted(graph.es["weight"]), [0.1] + [2.5] * 20)
        # igraph 0.10.2 leaves an ampersand in an id half decoded, whoever wrote the file.
        self.check_nodes({node["id"].replace("&#38;", "&"): node for node in graph.vs})

    def test_the_report_has_names_as_text_and_loads_nothing(self):
        html = self.export("report")
        page = Page(html)
        self.assertLessEqual(set(map(as_markup, NAMES)), set(page.texts))
        self.assertFalse(page.tags & {"script", "link", "img", "iframe", "object", "base"})
        self.assertEqual([(key, value) for key, value in page.attributes
                          if key == "src" or key.startswith("on")
                          or key == "href" and not value.startswith("#")], [])
        for sign in ("\x1b", "url(", "@import", "://", str(self.folder)):
            self.assertNotIn(sign, html)


class Sessions(ExportTest):
    def setUp(self):
        super().setUp()
        karate = SOURCE / "data" / "karate"
        self.kith("new", karate / "edges.csv", "--truth", karate / "truth.txt",
                  "--session", "s.kith")

    def answer(self, a, b, word, annotator):
        self.kith("answer", "s.kith", a, b, word, "--annotator", annotator)

    def test_history_keeps_what_constraints_leave_out(self):
        self.answer(1, 2, "different", "one")
        self.answer(1, 2, "same", "one")
        self.answer(3, 4, "skip", "one")
        history = table(self.export("history", "--format", "tsv"), delimiter="\t")
        self.assertEqual([(row["entry"], row["node_a"], row["answer"]) for row in history],
                         [("1", "1", "different"), ("2", "1", "same"), ("3", "3", "skip")])
        self.assertEqual([row["constraint"] for row in table(self.export("constraints"))],
                         ["must-link"])

    def test_scores_are_those_of_the_exported_communities(self):
        self.answer(1, 34, "different", "one")
        self.export("communities", "-o", "cover.txt")
        points = map(json.loads, self.export("scores", "--format", "jsonl").splitlines())
        last = [point for point in points if point["detector"] == "pc-slpa"][-1]
        [scores] = self.rows("score", SOURCE / "data/karate/edges.csv", "cover.txt")
        self.assertEqual(last["answers"], 1)
        self.assertAlmostEqual(last["modularity"], scores["modularity"], places=5)

    def test_the_report_gives_kappa_and_disputes(self):
        for b, first, second in ((2, "same", "same"), (3, "same", "different"),
                                 (33, "different", "different"), (34, "different", "different")):
            self.answer(1, b, first, "one")
            self.answer(1, b, second, "two")
        text = "".join(Page(self.export("report")).texts)
        self.assertIn("they agree 75% of the time. Cohen’s kappa, which discounts chance, is 0.50",
                      text)
        self.assertIn("13twodifferentnothing: a tie", text)

    def test_cop_kmeans_gets_an_index(self):
        self.answer(1, 34, "different", "one")
        self.export("constraints", "--format", "cop-kmeans", "-o", "pairs.txt")
        self.assertEqual((self.folder / "pairs.txt").read_text(), "0 33 -1\n")
        index = table((self.folder / "pairs.txt.index").read_text(), delimiter="\t")
        self.assertEqual(index[33], {"index": "33", "node": "34"})
        self.assertIn("no index",
                      self.kith("export", "s.kith", "constraints", "--format", "cop-kmeans").stderr)

    def test_standard_output_by_name(self):
        self.assertEqual(self.export("graph", "-o", "/dev/stdout"), self.export("graph"))

    def test_wrong_requests_are_refused_with_the_choices(self):
        self.write("copy", (self.folder / "s.kith").read_bytes())
        for arguments, words in ((["cover"], "communities"),
                                 (["graph", "--format", "dot"], "graphml, gexf"),
                                 (["history", "-o", "copy"], "is a session"),
                                 (["graph", "-o", "fig.svg"], "graphml, gexf"),
                                 (["graph", "--size", "90mm"], "an option of figure")):
            self.assertIn(words, self.kith("export", "s.kith", *arguments, status=2).stderr)


class Shapes(ExportTest):
    def test_layers_are_edge_attributes(self):
        self.write("edges.csv", "source,target,layer\na,b,work\na,b,lunch\nb,c,work\n")
        self.kith("new", "edges.csv", "--session", "s.kith")
        edges = tree.fromstring(self.export("graph")).findall(".//{*}edge")
        self.assertEqual([edge[0].text for edge in edges], ["lunch;work", "work"])

    def test_a_large_network_gets_a_small_report(self):
        self.write("edges.txt", "".join(f"{i} {i + 1}\n" for i in range(0, 1400, 2)))
        self.kith("new", "edges.txt", "--session", "s.kith")
        html = self.export("report")
        self.assertEqual(html.count('class="card community"'), 200)
        self.assertIn("These are 200 of 700", html)
        self.assertLess(len(html), 250_000)

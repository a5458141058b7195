"""Figures, tables and workbooks, as other programs read them."""

import json
import re
import shutil
import struct
import subprocess
import xml.etree.ElementTree as tree
import zlib

from harness import KITH
from test_exports import ExportTest, Page, table

LEFT = ["<b>bold</b>", "=1+1", "R&amp;D", "e\x1b[31m", "_x0041_", "<r>x</r>"]
RIGHT = ["שלום (א)", "القاهرة", "東京", "007", "Zoë", "Zoë"]
IDS = [f"n{i}" for i in range(12)]
LABELS = dict(zip(IDS, LEFT + RIGHT))
COLUMNS = ["id", "name", "side", "size", "x", "color", "SUID", "viz", "chance"]


class Published(ExportTest):
    """Two cliques of six with a bridge."""

    def setUp(self):
        super().setUp()
        edges = [(a, b) for group in (IDS[:6], IDS[6:]) for i, a in enumerate(group) for b in group[:i]]
        self.write_table("edges.csv", [("source", "target"), *edges, ("n0", "n6")])
        self.nodes = [(node, LABELS[node], "left" if i < 6 else "right", i, f"{i}.50", "red", f"0{i}", "v", "c")
                      for i, node in enumerate(IDS)]
        self.write_table("nodes.csv", [COLUMNS, *self.nodes])
        self.kith("new", "edges.csv", "--nodes", "nodes.csv", "--session", "s.kith")

    def written(self, what, name, *options):
        """Skips the test in a build that lacks the format's library."""
        done = subprocess.run([KITH, "export", "s.kith", what, "-o", name, *options], cwd=self.folder,
                              capture_output=True, text=True, stdin=subprocess.DEVNULL)
        if done.returncode == 1 and "install the package" in done.stderr:
            self.assertFalse((self.folder / name).exists())
            self.skipTest(done.stderr.strip())
        self.assertEqual(done.returncode, 0, done.stderr)
        return self.folder / name

    def lines(self, what):
        return [json.loads(line) for line in self.export(what, "--format", "jsonl").splitlines()]

    def texts(self, *options):
        svg = tree.fromstring(self.export("figure", *options))
        self.assertLessEqual({item.tag.split("}")[1] for item in svg.iter()},
                             {"svg", "rect", "g", "title", "path", "circle", "text"})
        return {text.text: text.attrib for text in svg.findall(".//{*}text")}


class Figures(Published):
    def test_names_stay_text_in_svg(self):
        texts = self.texts()
        self.assertLessEqual({name.replace("\x1b", "\\x1b") for name in LABELS.values()}, set(texts))
        self.assertEqual([texts[name].get("direction") for name in RIGHT[:3]], ["rtl", "rtl", None])

    def test_names_stay_text_in_pdf(self):
        pdf = self.written("figure", "f.pdf", "--size", "7x5in")
        self.assertEqual(pdf.read_bytes(), self.written("figure", "again.pdf", "--size", "7x5in").read_bytes())
        if not shutil.which("pdftotext"):
            self.skipTest("poppler-utils is not installed")
        text = subprocess.check_output(["pdftotext", pdf, "-"], text=True)
        for name in ("<b>bold</b>", "=1+1", "R&amp;D", "Zoë", "שלום", "東京"):
            self.assertIn(name, text)
        self.assertIn("504 x 360 pts", subprocess.check_output(["pdfinfo", pdf], text=True))

    def test_a_png_has_its_size_and_resolution(self):
        for options, size, dpi in ((["--size", "400x300"], (400, 300), 96),
                                   (["--size", "3x2.5in", "--dpi", "100"], (300, 250), 100)):
            data = self.written("figure", "f.png", *options).read_bytes()
            self.assertEqual((data[:4], struct.unpack(">II", data[16:24])), (b"\x89PNG", size))
            kind, across, down, _, check = struct.unpack(">4sIIBI", data[37:54])
            self.assertEqual((kind, round(across * 0.0254), down, check),
                             (b"pHYs", dpi, across, zlib.crc32(data[37:50])))

    def test_labels_can_be_chosen(self):
        self.assertNotIn("007", self.texts("--labels", "communities"))
        self.assertNotIn("007", self.texts("--view", "communities"))
        best_linked = self.texts("--labels", "2")
        self.assertEqual([name for name in ("<b>bold</b>", "שלום (א)", "007") if name in best_linked],
                         ["<b>bold</b>", "שלום (א)"])

    def test_wrong_options_are_refused(self):
        for options, words in ((["--size", "90"], "from 50mm"), (["--labels", "few"], "auto, none"),
                               (["--font", "a', b"], "one font family"), (["-o", "f.jpg"], "svg, pdf, png"),
                               (["--size", "60x60mm", "--font-size", "30"], "leaves no room")):
            self.assertIn(words, self.kith("export", "s.kith", "figure", *options, status=2).stderr)

    def test_the_heavy_libraries_are_not_loaded_at_the_start(self):
        if not shutil.which("ldd"):
            self.skipTest("there is no ldd")
        loaded = subprocess.check_output(["ldd", KITH], text=True)
        self.assertIn("libc.so", loaded)
        self.assertEqual(re.findall("cairo|pango|xlsx", loaded), [])


class Tables(Published):
    def test_nodes_have_their_columns_and_communities(self):
        rows = self.lines("nodes")
        self.assertEqual(list(rows[0]), ["node", "label", *COLUMNS[1:-1], "chance_input",
                                         "communities", "names", "confirmed", "chance"])
        self.assertEqual([(row["node"], row["label"], row["size"], row["x"], row["SUID"]) for row in rows],
                         [(node, LABELS[node], i, i + 0.5, f"0{i}") for i, node in enumerate(IDS)])
        memberships = table(self.export("communities", "--format", "csv"))
        self.assertEqual({(row["node"], number) for row in rows for number in row["communities"]},
                         {(row["node"], int(row["community"])) for row in memberships})
        flat = table(self.export("nodes"))
        self.assertEqual((flat[1]["label"], flat[1]["x"], flat[1]["confirmed"]), ("'=1+1", "1.50", "false"))
        self.assertEqual(json.loads(self.written("nodes", "n.json").read_text()), rows)

    def test_the_summary_counts_what_marks_a_community_out(self):
        [row] = [row for row in self.lines("summary") if "side: left" in row["enriched"]]
        self.assertEqual(list(row)[:6], ["community", "name", "size", "confirmed", "locked", "parent"])
        place = row["enriched"].index("side: left")
        self.assertEqual([row[f"enriched_{key}"][place] for key in ("members", "nodes", "is_evidence")],
                         [6, 6, True])
        uncorrected = 1 / 924
        self.assertTrue(2 * uncorrected <= row["enriched_p"][place] < 0.05)
        self.assertIn("no independent test", row["note"])
        self.assertLessEqual(set(row["typical"]), set(LEFT))

    def test_a_workbook_has_text_as_text(self):
        openpyxl = self.library("openpyxl")
        path = self.written("nodes", "n.xlsx")
        self.assertEqual(path.read_bytes(), self.written("nodes", "again.xlsx").read_bytes())
        header, *rows = openpyxl.load_workbook(path)["nodes"].rows
        self.assertEqual([cell.value for cell in header], list(self.lines("nodes")[0]))
        self.assertNotIn("f", {cell.data_type for row in rows for cell in row})
        # openpyxl leaves the format's own escapes in place.
        unescape = self.library("openpyxl.utils.escape").unescape
        self.assertEqual([(unescape(row[1].value), row[4].value, row[7].value, row[-2].value) for row in rows],
                         [(LABELS[node], i, f"0{i}", False) for i, node in enumerate(IDS)])
        self.assertEqual(openpyxl.load_workbook(self.written("summary", "s.xlsx"))["summary"].max_row, 3)

    def test_a_cell_too_long_for_a_workbook_is_refused(self):
        self.written("nodes", "fits.xlsx")
        self.write_table("nodes.csv", [("id", "text"), ("n0", "word " * 7000)])
        self.kith("new", "edges.csv", "--nodes", "nodes.csv", "--session", "long.kith")
        self.assertIn("row 2, column 3", self.kith("export", "long.kith", "nodes", "-o", "n.xlsx", status=2).stderr)
        self.assertFalse((self.folder / "n.xlsx").exists())

    def test_gmt_has_a_named_line_for_each_community(self):
        sets = [line.split("\t") for line in self.export("communities", "--format", "gmt").splitlines()]
        self.assertEqual([line[2:] for line in sets],
                         [line.split("\t") for line in self.export("communities").splitlines()])
        self.assertEqual({line[0] for line in sets}, {row["name"] for row in self.lines("summary")})

    def test_nodes_can_be_written_by_label(self):
        for command in (["export", "s.kith", "communities"], ["detect", "s.kith"]):
            done = self.kith(*command, "--format", "json", "--by-label")
            self.assertEqual({node for members in json.loads(done.stdout)["communities"] for node in members},
                             {*LEFT, *RIGHT[:4], "Zoë (n10)", "Zoë (n11)"})
            self.assertIn("2 nodes share a label", done.stderr)
            self.assertEqual(json.loads(done.stdout)["params"]["seed"], 1)


class NextTool(Published):
    def test_no_column_has_a_name_that_cytoscape_or_gephi_takes(self):
        keys = tree.fromstring(self.export("graph")).findall("{*}key")
        self.assertFalse({word for key in keys for word in (key.get("id"), key.get("attr.name"))}
                         & {"name", "size", "x", "color", "SUID", "d3"})

    def test_every_column_arrives(self):
        networkx, igraph = self.library("networkx"), self.library("igraph")
        graphml, gexf = str(self.written("graph", "g.graphml")), self.written("graph", "g.gexf")
        renamed = {"name", "size", "x", "color", "SUID"}
        for nodes, renamed in ((networkx.read_graphml(graphml).nodes, renamed),
                               ({node["id"]: node for node in igraph.Graph.Read_GraphML(graphml).vs}, renamed),
                               (networkx.read_gexf(gexf).nodes, {"viz"})):
            for node, name, side, size, x, *rest in self.nodes:
                self.assertEqual([nodes[node][column + "_input" * (column in renamed)] for column in COLUMNS[1:]],
                                 [name.replace("\x1b", "\\x1b"), side, size, float(x), *rest])

    def test_edge_tables_say_that_they_are_undirected(self):
        self.assertEqual({row["Type"] for row in table(self.export("graph", "--format", "csv"))}, {"Undirected"})
        self.written("graph", "g.csv")
        [info] = self.rows("info", "g.csv")
        self.assertEqual((info["nodes"], info["edges"]), (12, 31))

    def test_edges_get_no_apostrophe(self):
        self.assertIn("\t=1+1\n", self.export("graph", "--format", "edges", "--by-label"))

    def test_no_command_writes_under_the_ending_of_another_format(self):
        self.write("truth.txt", "n0 n1\nn6 n7\n")
        self.write("has.csv", "item,thing\na,x\nb,x\n")
        for command in ("export s.kith graph -o", "export s.kith report -o", "export s.kith summary -o",
                        "detect s.kith -o", "generate gn -o", "generate gn -o g.txt --truth", "build has.csv -o",
                        "simulate edges.csv --truth truth.txt --budget 1 -o"):
            self.assertIn("cannot be written as .svg", self.kith(*command.split(), "f.svg", status=2).stderr)
            self.assertFalse((self.folder / "f.svg").exists())


class Stated(Published):
    """The right clique is named, and holds a locked pair."""

    def setUp(self):
        super().setUp()
        self.write("inner.csv", "node,community\nn7,Inner\nn8,Inner\n")
        self.kith("import", "s.kith", "inner.csv", "--communities", "--lock")
        [right] = [row["community"] for row in self.lines("summary") if row["size"] == 6 and "007" in row["typical"]]
        self.kith("community", "s.kith", "name", right, "<Outer>")
        self.kith("community", "s.kith", "nest", "Inner", "<Outer>")
        self.kith("place", "s.kith", "n9", "<Outer>")

    def test_tables_tell_confirmed_from_inferred(self):
        confirmed = {("n7", "Inner"), ("n8", "Inner"), ("n7", "<Outer>"), ("n8", "<Outer>"), ("n9", "<Outer>")}
        self.assertEqual({(row["node"], name) for row in self.lines("nodes")
                          for name, is_confirmed in zip(row["names"], row["confirmed"]) if is_confirmed}, confirmed)
        self.assertEqual({(row["node"], row["name"]) for row in table(self.export("communities", "--format", "csv"))
                          if row["confirmed"] == "true"}, confirmed)
        summary = {row["name"]: row for row in self.lines("summary")}
        outer = summary["<Outer>"]["community"]
        self.assertEqual([[summary[name][key] for key in ("size", "confirmed", "locked", "parent")]
                          for name in ("Inner", "<Outer>")], [[2, 2, True, outer], [6, 3, False, None]])
        nodes = self.library("networkx").read_graphml(self.written("graph", "g.graphml")).nodes
        self.assertEqual([(nodes[node]["community_confirmed"], nodes[node].get("communities_confirmed"))
                          for node in ("n9", "n10")], [(True, str(outer)), (False, None)])

    def test_one_community_is_drawn_alone(self):
        texts = self.texts("--community", "<outer>")
        self.assertLessEqual({"<Outer>", "Inner", "東京", "confirmed by a person"}, set(texts))
        self.assertNotIn("=1+1", texts)
        self.assertIn("'Inner'", self.kith("export", "s.kith", "figure", "--community", "Iner", status=2).stderr)

    def test_the_report_has_the_tree_and_the_methods(self):
        text = " ".join("".join(Page(self.export("report")).texts).split())
        self.assertRegex(text, r"<Outer>633 \d+└ Inner locked220")
        self.assertIn("people confirmed 5 and kith inferred 9", text)
        self.assertIn("There has been no audit", text)
        version = self.kith("--version").stdout.split()[1]
        self.assertIn(f"12 nodes and 31 links was analysed with kith {version}, with the random seed 1", text)
        self.assertIn("pc-slpa (Xie et al., 2011; Alghamdi and Greene, 2019; iterations=100", text)
        self.assertIn("Applied Network Science 4, 63", text)

    def test_the_report_says_what_each_source_counted(self):
        text = "".join(Page(self.export("report", "--detector", "affiliation")).texts)
        shares = dict(re.findall(r"^(links|\w+ column)(\d+)%$", text, re.MULTILINE))
        self.assertLessEqual({"links", "side column"}, set(shares))
        self.assertAlmostEqual(sum(map(int, shares.values())), 100, delta=len(shares))
        self.assertRegex(text, "served as evidence: [^.]*side")

    def test_the_report_lists_a_disputed_placement(self):
        self.kith("place", "s.kith", "n9", "<Outer>", "--not", "--annotator", "other")
        self.assertIn("007<Outer>othernot innothing: a tie", "".join(Page(self.export("report")).texts))

    def test_the_report_has_the_audit(self):
        [question] = self.rows("next", "s.kith", "--strategy", "audit", "--count", "1")
        self.kith("place", "s.kith", question["node"], *(one["community"] for one in question["suggested"]), "--only")
        [info] = self.rows("info", "s.kith")
        text = "".join(Page(self.export("report")).texts)
        self.assertIn("kith had 1 of 1 right", text)
        self.assertIn(f"1.000{info['audit_low']:.3f}1.000", text)

"""Files as other tools save them, and files beyond the limits, through the real program."""

import bz2
import csv
import gzip
import io
import lzma
import random
import resource
import subprocess
import tarfile
import unicodedata
import zipfile
from xml.sax.saxutils import escape

import igraph
import networkx
from harness import KITH, SANITIZED, KithTest

TABLES = {
    "edges": [["source", "target", "weight"], ["Zoë", "Ann Lee", 1.5], ["Ann Lee", "Ray, B", 2],
              ["Ray, B", "Zoë", 0.25], ["Ray, B", "José", 1], ["José", "007", 3],
              ["007", "Müller", 0.5], ["Müller", "José", 2]],
    "nodes": [["id", "label"], ["Zoë", "Z"], ["Ann Lee", "A"], ["Ray, B", "R"], ["José", "J"],
              ["007", "Bond"], ["Müller", "M"], ["alone", "é"]],
    "truth": [["node", "community"], ["Zoë", 1], ["Ann Lee", 1], ["Ray, B", 1], ["Ray, B", 2],
              ["José", 2], ["007", 2], ["Müller", 2]],
    "answers": [["node_a", "node_b", "constraint"], ["Zoë", "Ann Lee", "must-link"],
                ["José", "Ray, B", "must-link"], ["007", "Zoë", "cannot-link"]],
}


def delimited(rows, separator=",", end="\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end, **options).writerows(rows)
    return text.getvalue()


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:bz2") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content.encode())
            archive.addfile(entry, io.BytesIO(content.encode()))
    return data.getvalue()


def workbook(sheets):
    """Each table starts in cell B2, with its text in shared strings."""
    strings, parts, listed, links = [], {}, "", ""

    def cell(reference, value):
        if not isinstance(value, str):
            return f'<c r="{reference}"><v>{float(value)}</v></c>'
        strings.append(f"<si><r><t>{escape(value[:1])}</t></r><r><t>{escape(value[1:])}</t></r></si>")
        return f'<c r="{reference}" t="s"><v>{len(strings) - 1}</v></c>'

    for name, rows in sheets.items():
        lines = "".join(
            f'<row r="{r}">{"".join(cell(f"{c}{r}", v) for c, v in zip("BCDE", row))}</row>'
            for r, row in enumerate(rows, 2))
        parts[f"xl/worksheets/{name}.xml"] = f"<worksheet><sheetData>{lines}</sheetData></worksheet>"
        listed += f'<sheet name="{name}" r:id="{name}"/>'
        links += f'<Relationship Id="{name}" Target="worksheets/{name}.xml"/>'
    links += '<Relationship Id="s" Type="x/sharedStrings" Target="sharedStrings.xml"/>'
    return zipped({**parts, "xl/workbook.xml": f"<workbook><sheets>{listed}</sheets></workbook>",
                   "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
                   "xl/sharedStrings.xml": f"<sst>{''.join(strings)}</sst>"})


def with_decimal_commas(rows):
    return [[str(v).replace(".", ",") if isinstance(v, float) else v for v in row] for row in rows]


def shuffled(rows):
    return rows[:1] + random.Random(1).sample(rows[1:], len(rows) - 1)


WAYS = {
    "byte-order mark": lambda rows: delimited(rows, end="\r\n").encode("utf-8-sig"),
    "UTF-16": lambda rows: delimited(rows, "\t", "\r\n").encode("utf-16"),
    "unmarked UTF-16": lambda rows: delimited(rows).encode("utf-16-be"),
    "Windows-1252": lambda rows: delimited(with_decimal_commas(rows), ";").encode("cp1252"),
    "NFD, returns": lambda rows: unicodedata.normalize("NFD", delimited(rows, "|", "\r")),
    "gzip": lambda rows: gzip.compress(delimited(rows).encode()),
    "bzip2": lambda rows: bz2.compress(delimited(rows).encode()),
    "xz": lambda rows: lzma.compress(delimited(rows).encode(), preset=0),
    "zip": lambda rows: zipped({"__MACOSX/._t.csv": "\0", "t.csv": delimited(rows)}),
    "tar": lambda rows: tarred({"d/README": "words", "d/t": delimited(rows)}),
    "xlsx": lambda rows: workbook({"Sheet1": rows}),
    "spaces, quotes": lambda rows: delimited(rows, " ", quoting=csv.QUOTE_ALL),
    "comments": lambda rows: "# made by, or for, us\n" + delimited(rows) + "% end\n",
    "title, empty rows": lambda rows: delimited([["Our data", "", ""], [], rows[0], ["", ""], *rows[1:]]),
    "capitals": lambda rows: delimited([[name.upper() for name in rows[0]], *rows[1:]]),
    "unfamiliar header": lambda rows: delimited([["Ding", "Wesen", "Wert"][:len(rows[0])], *rows[1:]]),
    "no header": lambda rows: delimited(rows[1:]),
    "index column": lambda rows: delimited([[i or "", *row] for i, row in enumerate(rows)]),
    "R's row names": lambda rows: delimited([rows[0]] + [[i, *row] for i, row in enumerate(rows[1:], 1)],
                                            " ", quoting=csv.QUOTE_NONNUMERIC),
    "shuffled": lambda rows: delimited(shuffled(rows)),
}


class SavedAgain(KithTest):
    def results(self, save):
        for name, rows in TABLES.items():
            self.write(name, save(rows))
        self.write("cover", "Zoë\tAnn Lee\tJosé\n007\tMüller\tRay, B\talone\n")
        return self.rows("score", "edges", "cover", "--nodes", "nodes", "--truth", "truth",
                         "--constraints", "answers")

    def test_every_way_gives_the_same_scores(self):
        clean = self.results(delimited)
        self.assertAlmostEqual(clean[0]["honoured"], 2 / 3, places=4)
        for way, save in WAYS.items():
            with self.subTest(way):
                self.assertEqual(self.results(save), clean)

    def counts(self, *arguments):
        info = self.rows("info", *arguments)[0]
        return info["nodes"], info["edges"]

    def test_standard_input(self):
        done = subprocess.run([KITH, "info", "-", "--json"], input=WAYS["gzip"](TABLES["edges"]),
                              capture_output=True, check=True)
        self.assertRegex(done.stdout.decode(), r'"edges": ?7\b')

    def test_one_file_holds_edges_and_nodes(self):
        parts = {"notes": [["a", "b"]], "nodes": TABLES["nodes"], "edges": TABLES["edges"]}
        self.write("book", workbook(parts))
        self.write("zip", zipped({f"{name}.csv": delimited(rows) for name, rows in parts.items()}))
        for file, sheet in (("book", "notes"), ("zip", "notes.csv")):
            self.assertEqual(self.counts(file, "--nodes", file), (7, 7))
            self.assertEqual(self.counts(file, "--sheet", sheet), (2, 1))
            self.assertIn("holds no 'x'", self.kith("info", file, "--sheet", "x", status=2).stderr)

    def test_a_cover_page_is_passed_over(self):
        self.write("book", workbook({"Cover": [["About"], ["Us"]], "Nodes": TABLES["nodes"],
                                     "Data": TABLES["edges"]}))
        self.assertEqual(self.counts("book"), (6, 7))

    def test_the_likeliest_member_is_taken(self):
        for members in ({"x.link_labels": "1\n", "x.edges": "1,2\n2,3\n"},
                        {"x.txt": "a b\n", "x.paj": "*Vertices 3\n*Edges\n1 2\n2 3\n"}):
            self.write("zip", zipped(members))
            self.assertEqual(self.counts("zip"), (3, 2))

    def test_a_size_line_above_more_edges_than_are_studied(self):
        edges = "".join(f"{i} {(i + step) % 5000}\n" for i in range(5000) for step in (1, 2))
        self.write("sized", "5000 10000\n" + edges)
        self.assertEqual(self.counts("sized"), (5000, 10000))
        self.write("plain", "4999 5000\n" + edges)
        self.assertEqual(self.counts("plain"), (5001, 10001))

    def test_the_wrong_sheet_is_named_as_a_cause(self):
        self.write("book", workbook({"Key": [["source", "target"]], "Data": TABLES["edges"]}))
        self.assertIn("one of its sheets", self.kith("info", "book", status=1).stderr)

    def test_damaged_or_unclear_archives_are_refused(self):
        whole = gzip.compress("".join(f"{i} {i * i}\n" for i in range(3000)).encode())
        self.write("cut", whole[:len(whole) // 2])
        self.assertIn("cannot be unpacked", self.kith("info", "cut", status=1).stderr)
        self.write("two", zipped({"a.csv": "a,b\n", "b.csv": "c,d\n"}))
        self.assertIn("a.csv, b.csv", self.kith("info", "two", status=1).stderr)

    def test_what_networkx_and_igraph_write(self):
        graph = networkx.les_miserables_graph()
        other = igraph.Graph.TupleList(graph.edges(data="weight"), weights=True)
        other.vs["id"] = other.vs["name"]  # Pajek's labels
        writers = [lambda path, write=write: write(graph, path) for write in (
            networkx.write_edgelist, networkx.write_weighted_edgelist, networkx.write_adjlist,
            networkx.write_gml, networkx.write_graphml, networkx.write_gexf, networkx.write_pajek)]
        writers += [other.write_edgelist, other.write_ncol, other.write_pajek, other.write_graphml,
                    other.write_adjacency]
        for number, write in enumerate(writers):
            with self.subTest(number):
                write(str(self.folder / "network"))
                self.assertEqual(self.counts("network"), (77, 254))

    def test_the_public_files(self):
        for folder in ("formats", "cases"):
            listing = self.shared(f"{folder}/expected.tsv")
            for line in listing.read_text().splitlines()[1:]:
                name, nodes, edges = line.split("\t")[:3]
                flags = ["--negative-weights", "keep"] if name == "pajek-signed.net" else []
                with self.subTest(name):
                    if nodes != "-":
                        self.assertEqual(self.counts(listing.parent / name, *flags), (int(nodes), int(edges)))


def cap_memory():
    if not SANITIZED:  # the sanitizers reserve far more than they use
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class Limits(KithTest):
    def refusal(self, content):
        self.write("file", content)
        return self.kith("info", "file", status=1, preexec_fn=cap_memory).stderr

    def test_declared_sizes(self):
        for header in ("*Vertices 4000000000\n*Edges\n",
                       "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n"):
            self.assertIn("declares 4000000000 nodes", self.refusal(header + "1 2\n"))

    def test_nesting(self):
        for start, level in (("graph [", " a ["), ("graph ", "["), ("", "["), ("<graphml>", "<a>")):
            self.assertIn("nested", self.refusal(start + level * 100_000))

    def test_entity_bomb(self):
        entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
        self.assertIn("entities can expand", self.refusal(
            f'<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY e0 "x">{entities}]>'
            '<graphml><node id="&e12;"/></graphml>'))

    def test_compression_bomb(self):
        megabyte = gzip.compress((b"#" + b"x" * 1022 + b"\n") * 1024)
        self.assertIn("compression bomb", self.refusal(megabyte * 4000))

    def test_endless_line(self):
        with open("/dev/zero", "rb") as zeros, subprocess.Popen(
                ["tr", "\\0", "x"], stdin=zeros, stdout=subprocess.PIPE) as source:
            done = self.kith("info", "-", status=1, stdin=source.stdout, preexec_fn=cap_memory)
            source.kill()
        self.assertIn("line 1: the line is over 256 MB", done.stderr)

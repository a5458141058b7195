"""Damaged packings, workbooks that hide something, and the list of inputs that were once misread."""

import bz2
import datetime
import gzip
import io
import json
import lzma
import os
import random
import struct
import tarfile
import zipfile

import openpyxl
from harness import KithTest

EDGES = "".join(f"{i} {random.Random(i).randrange(10**6)}\n" for i in range(300)).encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(name, content):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        entry = tarfile.TarInfo(name)
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return data.getvalue() + bytes(200_000)


def zstd_frame(content):
    """One raw block, which needs no compressor."""
    block = struct.pack("<I", len(content) << 3 | 1)[:3]
    return b"\x28\xb5\x2f\xfd\xa0" + struct.pack("<I", len(content)) + block + content


class Packings(KithTest):
    def info(self, content, *flags):
        self.write("file", content)
        return self.rows("info", "file", *flags)[0]

    def test_a_changed_byte_is_refused(self):
        stored = gzip.compress(EDGES, 0)
        packings = {"gzip": stored, "bzip2": bz2.compress(EDGES), "xz": lzma.compress(EDGES, preset=0),
                    "zip": zipped({"e.txt": EDGES}, zipfile.ZIP_STORED),
                    "tar in gzip": gzip.compress(tarred("e.txt", EDGES), 0),
                    "gzip in zip": zipped({"e.txt.gz": stored}), "two members": stored + stored}
        for name, whole in packings.items():
            with self.subTest(name):
                self.assertEqual(self.info(whole)["edges"], 300)
                self.write("file", whole[:900] + bytes([whole[900] ^ 1]) + whole[901:])
                self.assertIn("cannot be unpacked", self.kith("info", "file", status=1).stderr)

    def test_damage_is_named_though_the_text_fails_first(self):
        whole = gzip.compress(EDGES * 100, 0)
        self.write("file", whole[:100] + b"\0" + whole[101:])
        self.assertIn("checksum", self.kith("info", "file", status=1).stderr)

    def test_four_packings_are_the_limit(self):
        for pack in (gzip.compress, bz2.compress):
            four = pack(pack(pack(pack(EDGES))))
            self.assertEqual(self.info(four)["edges"], 300)
            self.write("file", pack(four))
            self.assertIn("nested over 4 deep", self.kith("info", "file", status=1).stderr)

    def test_zstd_may_start_with_a_frame_to_skip(self):
        self.assertEqual(self.info(b"\x5a\x2a\x4d\x18\x02\0\0\0ab" + zstd_frame(EDGES))["edges"], 300)

    def test_members_keep_their_names_in_any_locale(self):
        modern = zipped({"a.csv": "a,b\n", "réseau.csv": "a,b\nb,c\n"})
        old = zipped({"a.csv": "a,b\n", "rXseau.csv": "a,b\nb,c\n"}).replace(b"rXseau", b"r\x82seau")
        for content in (modern, old):
            self.write("file", content)
            for locale in ("C", "C.UTF-8"):
                done = self.kith("info", "file", "--sheet", "réseau.csv", "--json",
                                 env={**os.environ, "LC_ALL": locale})
                self.assertIn("archive member: réseau.csv", json.loads(done.stdout)["understood"])


class Workbooks(KithTest):
    def save(self, sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(self.folder / "book.xlsx")

    def test_dates_are_dates(self):
        self.save({"Sheet": [["source", "target"], [datetime.date(2020, 3, 5), "TP53"], [43895, "TP53"]]})
        done = self.kith("detect", "book.xlsx", "--detector", "lmfls")
        self.assertEqual(set(done.stdout.split()), {"2020-03-05", "43895", "TP53"})
        self.assertIn("ids that are dates: 1", done.stderr)

    def test_early_dates_of_nodes_behind_a_cover_page(self):
        born = {"a": datetime.date(1769, 8, 15), "b": datetime.date(1899, 12, 28), "c": datetime.date(1900, 1, 2)}
        self.save({"Read me": [["Exported from the archive"]], "Sheet": [["id", "born"], *map(list, born.items())]})
        self.kith("new", self.write("edges", "a,b\nb,c\n"), "--nodes", "book.xlsx", "--session", "s.kith")
        rows = self.kith("export", "s.kith", "nodes").stdout.splitlines()[1:]
        self.assertEqual([row.split(",")[2] for row in rows], ["1769-08-15", "1899-12-28", "1900-01-02"])

    def test_errors_and_unsaved_formulas_are_counted(self):
        self.save({"Sheet": [["source", "target", "weight"], ["a", "b", "=1+1"], ["#NUM!", "c", 2]]})
        info = self.rows("info", "book.xlsx")[0]
        self.assertEqual((info["nodes"], info["edges"]), (3, 1))
        self.assertRegex(" ".join(info["warnings"]), "no saved value.*: 1.*'#NUM!' for a node: 1")

    def test_the_sheets_of_nodexl(self):
        self.save({"Group Edges": [["Group 1", "Group 2"], ["G1", "G2"]],
                   "Edges": [[None, None, "Visual Properties"], ["Vertex 1", "Vertex 2", "Color"], ["a", "b"],
                             ["b", "c"]],
                   "Group Vertices": [["Group", "Vertex"], ["G1", "a"], ["G1", "b"], ["G2", "c"]],
                   "Vertices": [[None, "Other Columns"], ["Vertex", "Age"], ["a", 3], ["b", 4], ["c", 5]]})
        info = self.rows("info", "book.xlsx", "--nodes", "book.xlsx", "--truth", "book.xlsx")[0]
        self.assertEqual((info["edges"], info["attributes"], info["truth_communities"]), (2, ["Age"], 2))


class Unassigned(KithTest):
    def test_the_warning_names_the_nodes(self):
        self.write("edges", "a,b\nb,c\nc,a\nlonely,\n")
        self.assertIn("in no community ('lonely')", self.kith("detect", "edges", "--format", "csv").stderr)


TWO_GROUPS = {"communities": 2, "modularity": 0.4231}
# By the file that a command is about: what its row of results holds, and a part of a warning.
MISREAD = {
    "bad-weight-cell.csv": ({"weighted": True}, "line 3"),
    "missing-end.csv": ({"isolated_nodes": 3}, "'NA'"),
    "noise-label.csv": ({"communities": 2, "modularity": 0.1568}, "-1"),
    "cluster-column.tsv": ({**TWO_GROUPS, "nmi": 1}, None),
    "members-cell.csv": ({**TWO_GROUPS, "nmi": 1}, None),
    "group-per-column.csv": ({**TWO_GROUPS, "nmi": 1}, None),
    "infomap.tree": ({"communities": 3, "nmi": 1}, None),
    "gene-sets.gmt": ({**TWO_GROUPS, "nmi": 1}, None),
    "hash-header.tsv": (TWO_GROUPS, None),
    "rounded-ids.csv": ({}, "rounded"),
    "float-ids.csv": ({}, "joined"),
    "answer-words.csv": ({"honoured": 1}, None),
    "group-spelling.csv": ({}, "'North' and 'NORTH'"),
    "vertices-sheet.xlsx": ({"attributes": ["Kind"]}, ""),
    "error-cells.xlsx": ({}, "for a node: 3"),
    "unsaved-formulas.xlsx": ({}, "read as empty: 2"),
    "partition-first.paj": ({"attributes": ["side", "file_id"]}, None),
}
# What `detect` prints.
DETECTED = {
    "not-a-link.csv": "ALP1\tALP2\tALP3\tALP4\nBET1\tBET2\tBET3\tBET4\n",
    "tool-ids.cyjs": "ALP1\tALP2\tALP3\tALP4\nBET1\tBET2\tBET3\tBET4\n",
    "date-ids.xlsx": "ids that are dates: 3",
    "left-out.csv": "'yew'",
}


class PublicList(KithTest):
    def check(self, folder, words, nodes, edges):
        arguments = [folder / word if (folder / word).exists() else word for word in words]
        if not nodes:
            self.assertIn("checksum", self.kith(*arguments, status=1).stderr)
            return
        info = self.rows("info", arguments[1], *(arguments[2:] if words[0] == "info" else []))[0]
        self.assertEqual((info["nodes"], info["edges"]), (int(nodes), int(edges)))
        if words[0] == "detect":
            done = self.kith(*arguments)
            self.assertIn(DETECTED[words[1]], done.stdout + done.stderr)
            return
        values, warning = next((MISREAD[word] for word in words if word in MISREAD), ({}, ""))
        done = self.kith(*arguments, "--json")
        row = json.loads(done.stdout)
        for key, value in values.items():
            self.assertEqual(round(row[key], 4) if isinstance(row[key], float) else row[key], value)
        if warning is None:
            self.assertEqual(done.stderr, "")
        else:
            self.assertIn(warning, done.stderr)

    def test_every_row_holds(self):
        listing = self.shared("misread/expected.tsv")
        for line in listing.read_text().splitlines()[1:]:
            command, nodes, edges = line.split("\t")[:3]
            with self.subTest(command):
                self.check(listing.parent, command.split()[1:], nodes, edges)

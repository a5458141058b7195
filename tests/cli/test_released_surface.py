"""What a release offered still works: its C example, headers, flags, JSON keys and export columns.

tests/fixtures/released/VERSION/ holds a frozen copy of each. To freeze a new release, copy its
include/kith and examples/*.c there, and run this file with --record PROGRAM > surface.json.
"""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from harness import KITH, SOURCE, KithTest

RELEASES = sorted((SOURCE / "tests/fixtures/released").glob("*"))
BUILD = os.environ.get("KITH_BUILD", str(Path(KITH).parent))

FROM_IGRAPH = {"leiden", "louvain", "infomap", "cnm"}  # absent from a build without it

FILES = {
    "g.csv": "source,target,weight,layer\n" + "".join(
        f"{a},{b},2,x\n" for a, b in ["ab", "ac", "ad", "bc", "bd", "cd", "ef", "eg", "eh", "fg",
                                      "fh", "gh"]) + "d,e,1,y\n",
    "n.csv": "id,label,kind\n" + "".join(f"{n},{n.upper()}{n},{k}\n"
                                         for n, k in zip("abcdefgh", "pppqqqqq")),
    "t.txt": "a b c d\ne f g h\n",
    "c.csv": "node_a,node_b,constraint,annotator\na,b,must-link,x\na,b,must-link,y\n"
             "a,h,cannot-link,x\na,h,cannot-link,y\nd,e,must-link,x\nd,e,cannot-link,y\n",
}
SET_UP = ["new g.csv --nodes n.csv --truth t.txt --session s.kith --budget 50 --guideline Why",
          "answer s.kith b g different --annotator x", "answer s.kith c f skip --annotator x"]
JSON_CALLS = [
    "import s.kith c.csv --json", "next s.kith --json", "info s.kith --json",
    "info g.csv --nodes n.csv --truth t.txt --json", "detect g.csv --json", "detect --list --json",
    "score g.csv t.txt --truth t.txt --constraints c.csv --json", "compare s.kith --json",
    "simulate g.csv --truth t.txt --budget 3 --json",
    "suggest g.csv t.txt --nodes n.csv --class kind --json",
    "export s.kith constraints --format jsonl", "export s.kith communities --format json",
    "export s.kith history --format jsonl", "export s.kith scores --format jsonl",
]
TABLE_CALLS = [f"export s.kith {what} --format csv"
               for what in ("constraints", "communities", "graph", "history", "scores")]
XML_CALLS = ["export s.kith graph --format graphml", "export s.kith graph --format gexf"]
OTHER_CALLS = ["export s.kith constraints --format tsv", "export s.kith communities --format lines",
               "export s.kith constraints --format cop-kmeans -o pairs.txt",
               "export s.kith graph --format edges", "export s.kith report"]


def json_keys(text):
    """Each key with the type of its value. A whole number may be printed without a point."""
    return sorted({f"{key}: {type(value).__name__.replace('int', 'float')}"
                   for line in text.splitlines() for key, value in json.loads(line).items()
                   if value is not None})


def xml_attributes(text):
    return sorted({item.get("attr.name") or item.get("title")
                   for item in ElementTree.fromstring(text).iter()
                   if item.tag.endswith(("}key", "}attribute"))})


def flags(text):
    """Each flag of a help page, and whether it takes a value."""
    return sorted(f"{letter}{name}{' VALUE' if value else ''}" for letter, name, value in
                  re.findall(r"^  (-\w, )?(--[a-z-]+)( [A-Z\[][^ ]*(?=  | ?$| [A-Z]))?", text, re.M))


def surface(program):
    """What the program offers, by kind and by the call that shows it."""
    with tempfile.TemporaryDirectory(prefix="kith-test-") as folder:
        def run(call):
            return subprocess.run([program, *call.split()], cwd=folder, stdin=subprocess.DEVNULL,
                                  capture_output=True, encoding="utf-8", check=True).stdout

        for name, content in FILES.items():
            Path(folder, name).write_text(content)
        for call in SET_UP + OTHER_CALLS:
            run(call)
        commands = re.findall(r"^  (\w+)", run("--help").split("Commands:")[1], re.M)
        strategies = re.search(r"\(default ac-slpa\):\s([^\n]*(\n {20}[^\n]*)*)", run("new --help"))
        return {
            "names": {
                "detectors": [json.loads(line)["detector"]
                              for line in run("detect --list --json").splitlines()],
                "strategies": re.findall(r"[a-z-]+", strategies[1]),
            },
            "flags": {command: flags(run(f"{command} --help")) for command in commands},
            "keys": {call: json_keys(run(call)) for call in JSON_CALLS},
            "attributes": {call: xml_attributes(run(call).encode()) for call in XML_CALLS},
            "columns": {call: next(csv.reader(run(call).splitlines())) for call in TABLE_CALLS},
        }


class ReleasedSurface(KithTest):
    def test_flags_keys_and_columns_are_all_still_there(self):
        present = surface(KITH)
        self.assertTrue(RELEASES)
        for release in RELEASES:
            for kind, calls in json.loads((release / "surface.json").read_text()).items():
                for call, promised in calls.items():
                    with self.subTest(release=release.name, kind=kind, call=call):
                        offered = present[kind][call]
                        if kind == "columns":  # scripts read them by place, so new ones go last
                            self.assertEqual(offered[:len(promised)], promised)
                        else:
                            self.assertEqual(set(promised) - set(offered) - FROM_IGRAPH, set())

    def test_the_released_example_runs_with_its_own_headers_and_with_todays(self):
        graph = SOURCE / "data/karate/edges.csv"
        self.write("apart.csv", "node_a,node_b,constraint\n1,2,cannot-link\n")
        wanted = self.kith("detect", graph, "--constraints", "apart.csv").stdout
        sanitizer = {"address": ["-fsanitize=address,undefined"], "thread": ["-fsanitize=thread"]}
        for release in RELEASES:
            for headers in (release, SOURCE / "include"):
                subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror",
                                *sanitizer.get(os.environ.get("KITH_SANITIZE"), []), "-I", headers,
                                release / "communities.c", "-L", BUILD, f"-Wl,-rpath,{BUILD}",
                                "-lkith", "-o", self.folder / "example"], check=True)
                done = subprocess.run([self.folder / "example", graph, "1", "2"], check=True,
                                      capture_output=True, text=True)
                self.assertEqual(done.stdout, wanted)


if __name__ == "__main__" and sys.argv[1:2] == ["--record"]:
    print(json.dumps(surface(sys.argv[2]), indent=1))

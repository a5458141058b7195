"""build against a plain reading of its rules, and suggest."""

import csv
import io
import itertools
import math
import random
import re
import subprocess
from collections import defaultdict
from pathlib import Path

from harness import KITH, SOURCE, KithTest

MEASURES = {
    "jaccard": lambda a, b: len(a & b) / len(a | b),
    "salton": lambda a, b: len(a & b) / math.sqrt(len(a) * len(b)),
}


def grouped(pairs):
    sets = defaultdict(set)
    for key, value in pairs:
        sets[key].add(value)
    return sets


def predicted(pairs, threshold):
    features, holders = grouped(pairs), grouped((b, a) for a, b in pairs)
    peers = {item: set().union(*(holders[it] for it in own)) for item, own in features.items()}
    return pairs | {(item, it) for item in features for it in holders
                    if MEASURES["jaccard"](peers[item], holders[it]) >= threshold}


def chained(first, second):
    return {(a, d) for a, b in first for c, d in second if b == c}


def projected(pairs, measure, threshold):
    sets = grouped(pairs)
    weights = {frozenset(pair): MEASURES[measure](sets[pair[0]], sets[pair[1]])
               for pair in itertools.combinations(sets, 2)}
    return {pair: weight for pair, weight in weights.items() if weight and weight >= threshold - 1e-12}


class Build(KithTest):
    def table(self, name, header, pairs, seed=0):
        rows = sorted(pairs)
        random.Random(seed).shuffle(rows)
        self.write(name, header + "\n" + "".join(f"{a},{b}\n" for a, b in rows))

    def built(self, *arguments):
        rows = csv.DictReader(io.StringIO(self.kith("build", *arguments).stdout))
        return [row for row in rows if row["source"] != row["target"]]

    def assert_weights(self, rows, expected):
        weights = {frozenset((row["source"], row["target"])): float(row["weight"]) for row in rows}
        self.assertEqual(set(weights), set(expected))
        for pair, weight in weights.items():
            self.assertAlmostEqual(weight, expected[pair], 12)

    def test_random_tables_give_what_the_rules_say(self):
        for seed in range(12):
            draw = random.Random(seed)
            first = {(f"d{draw.randrange(25)}", f"t{int(15 * draw.random() ** 2)}") for _ in range(70)}
            second = {(f"t{draw.randrange(15)}", f"p{draw.randrange(9)}") for _ in range(22)}
            self.table("first.csv", "drug,target", first, seed)
            self.table("second.csv", "target,pathway", second, seed)
            measure, threshold = list(MEASURES)[seed % 2], (0, 0.5, 0.8)[seed % 3]
            flags = ["--measure", measure, "--threshold", threshold]
            step = (lambda pairs: predicted(pairs, 0.5)) if seed >= 6 else (lambda pairs: pairs)
            flags += ["--predict-threshold", 0.5] if seed >= 6 else []
            layers = {"first": projected(step(first), measure, threshold),
                      "second": projected(step(chained(step(first), step(second))), measure, threshold)}
            kept = self.built("first.csv", "first.csv,second.csv", "--keep-layers", *flags)
            for name, weights in layers.items():
                self.assert_weights([row for row in kept if row["layer"] == name], weights)
            means = {pair: sum(it.get(pair, 0) for it in layers.values()) / 2
                     for pair in set().union(*layers.values())}
            self.assert_weights(self.built("first.csv", "first.csv,second.csv", *flags), means)

    def test_a_layer_has_its_own_settings_and_ready_lists_join_in(self):
        self.write("t.csv", "drug,target\na,x\na,y\nb,x\nb,y\nb,z\nc,w\n")
        self.write("s.csv", "a,b,similarity\na,b,0.9\na,c,0.8\nb,c,0.7\nc,d,0\n")
        rows = self.built("own=t.csv", "t.csv", "--similarity", "s.csv", "--keep-layers",
                          "--threshold", "own=0.5", "--threshold", "0.8", "--measure", "t=cosine")
        self.assertEqual([(row["layer"], row["target"], round(float(row["weight"]), 3)) for row in rows],
                         [("own", "b", 0.667), ("t", "b", 0.816), ("s", "b", 0.9), ("s", "c", 0.8)])

    def test_items_and_features_may_share_ids_and_no_item_is_lost(self):
        self.write("t.txt", "1 1\n1 2\n2 1\n2 2\n3 9\n")
        for flags in ([], ["--keep-layers"]):
            self.kith("build", "t.txt", "-o", "g.csv", *flags)
            [info] = self.rows("info", "g.csv")
            self.assertEqual((info["nodes"], info["edges"]), (3, 1))

    def test_a_table_joins_on_whichever_column_fits(self):
        self.write("t.csv", "drug,gene\nd1,g1\nd2,g2\nd3,g3\n")
        self.write("u.csv", "disease,gene\nflu,g1\nflu,g2\ngout,g3\n")
        self.assert_weights(self.built("t.csv,u.csv"), {frozenset(("d1", "d2")): 1})
        self.write("v.csv", "source,target\nx,y\n")
        self.assertIn("neither column", self.kith("build", "t.csv,v.csv", status=1).stderr)

    def test_columns_can_be_chosen_and_unknown_ones_are_listed(self):
        self.write("t.csv", "note,gene,drug\nn1,g1,d1\nn2,g1,d2\n")
        rows = self.built("t.csv", "--source", "drug", "--target", "gene")
        self.assert_weights(rows, {frozenset(("d1", "d2")): 1})
        self.assertIn("gene", self.kith("build", "t.csv", "--source", "x", status=2).stderr)

    def test_wrong_requests_are_named(self):
        self.write("t.csv", "source,target\na,x\nb,y\n")
        for arguments, cause in (([], "needs a table"), (["t.csv", "t.csv"], "two layers"),
                                 (["t.csv,"], "file name is missing"),
                                 (["t.csv", "--measure", "x"], "salton"),
                                 (["t.csv", "--threshold", "80"], "from 0 to 1"),
                                 (["t.csv", "--threshold", "u=1"], "the layers are t"),
                                 (["n=t.csv", "-o", "t.csv"], "would be lost"),
                                 (["t.csv", "--keep-layers", "-o", "g.gexf"], "csv or tsv")):
            self.assertIn(cause, self.kith("build", *arguments, status=2).stderr)
        self.assertIn("lower --threshold", self.kith("build", "t.csv", status=1).stderr)

    def test_listed_cells_give_what_a_row_for_each_value_gives(self):
        draw = random.Random(1)
        pairs = {(f"d{draw.randrange(20)}", f"t{draw.randrange(8)}") for _ in range(60)}
        expected = projected(pairs, "jaccard", 0.5)
        for spell in (";".join, "; ".join, "|".join, ", ".join, repr):
            for flipped in (False, True):
                lists = grouped((b, a) for a, b in pairs) if flipped else grouped(pairs)
                self.write("t.csv", "drug,targets\n" + "".join(
                    f'{key},"{spell(sorted(values))}"\n' for key, values in lists.items()))
                self.assert_weights(self.built("t.csv:2:1" if flipped else "t.csv", "--threshold", 0.5), expected)

    def test_names_with_bars_or_commas_stay_whole(self):
        for x, y in (("sp|P1|A_HUMAN", "sp|P2|B_HUMAN"), ("Anemia, Sickle Cell", "Anemia, Aplastic")):
            self.write("t.csv", f'drug,target\na,"{x}"\nb,"{x}"\nc,"{y}"\n')
            self.assert_weights(self.built("t.csv", "--threshold", 0), {frozenset("ab"): 1})
        self.write("t.csv", "drug,target\na,x;y\nb,x;y\nc,y/x;y\n")
        self.assert_weights(self.built("t.csv", "--threshold", 0, "--list-separator", "none"), {frozenset("ab"): 1})
        self.assertEqual(len(self.built("t.csv", "--threshold", 0.5, "--list-separator", "/")), 3)

    def test_a_later_table_chooses_its_columns_and_a_wrong_guess_is_an_error(self):
        self.write("t.csv", "drug,gene\nd1,A\nd2,B\nd3,C\nd4,A\n")
        self.write("u.tsv", "geneId\tgeneSymbol\tdiseaseId\n1\tA\tflu\n2\tB\tflu\n3\tC\tgout\n")
        self.assertIn("geneSymbol, diseaseId", self.kith("build", "t.csv,u.tsv", status=1).stderr)
        self.assertEqual(len(self.built("t.csv,u.tsv:geneSymbol:diseaseId")), 3)
        self.assertIn("name both", self.kith("build", "t.csv,u.tsv:diseaseId", status=2).stderr)

    def test_a_chance_match_does_not_decide_the_join(self):
        self.write("t.csv", "drug,gene\nd1,1\nd2,2\nd3,3\nd4,4\n")
        self.write("u.csv", "disease,gene\n1,1\n1,2\n77,3\n77,4\n")
        self.assert_weights(self.built("t.csv,u.csv"), {frozenset(("d1", "d2")): 1, frozenset(("d3", "d4")): 1})

    def test_fingerprints_give_the_tanimoto_coefficient(self):
        draw = random.Random(2)
        bits = {f"drug {i}": set(draw.sample(range(40), 15)) for i in range(12)}
        expected = projected({(drug, bit) for drug in bits for bit in bits[drug]}, "jaccard", 0.3)
        self.write("f.csv", "id,fingerprint\n" + "".join(
            f"{drug},{''.join(str(int(bit in own)) for bit in range(40))}\n" for drug, own in bits.items()))
        records = "".join(f"{sum(1 << bit for bit in own).to_bytes(5, 'little').hex()}\t{drug}\tmore\n"
                          for drug, own in bits.items())
        self.write("f.txt", "#FPS1\n#num_bits=40\n" + records)
        self.write("f.fps", records.upper().replace("DRUG", "drug"))
        for name in ("f.csv", "f.txt", "f.fps"):
            self.assert_weights(self.built(name, "--threshold", 0.3), expected)
        for name, text, cause in (("f.fps", records + "ff\tshort\n", "line 13"), ("f.fps", "ffzz\ta\n", "hexadecimal"),
                                  ("f.csv", "id,fp\na,0011001100\nb,11001100\n", "leading zeros"),
                                  ("f.csv", "fp,id\n00110011,a\n11001100,b\n", "f.csv:2:1")):
            self.write(name, text)
            self.assertIn(cause, self.kith("build", name, status=1).stderr)

    def test_smiles_get_the_command_that_makes_fingerprints(self):
        self.write("two.csv", "id,structure\na,CC(=O)O\nb,C[C@H](N)C(=O)O\nc,CCO\n")
        self.write("wide.csv", "id,name,SMILES\na,acid,CC(=O)O\nb,ethanol,CCO\n")
        self.write("m.smi", "CCO\ta\n")
        for name in ("two.csv", "wide.csv", "m.smi"):
            self.assertIn("obabel", self.kith("build", name, status=1).stderr)

    def test_the_manuals_examples_print_what_they_show(self):
        for page, heading in (("similarity.md", "#"), ("drugs.md", "#")):
            text = (SOURCE / "docs" / page).read_text().split(heading, 1)[1]
            block = re.search(r"```console\n(.*?)```", text, re.S)[1]
            lines = block.replace("\\\n", "").replace("/tmp", str(self.folder)).splitlines()
            script = " && ".join(line[2:] for line in lines if line.startswith("$ "))
            done = subprocess.run(f'PATH="{Path(KITH).parent}:$PATH"; {script}', shell=True, cwd=SOURCE,
                                  capture_output=True, text=True, check=True)
            self.assertEqual(done.stdout.splitlines(), [it for it in lines if not it.startswith("$ ")])


class Suggest(KithTest):
    def setUp(self):
        super().setUp()
        cliques = [itertools.combinations(group, 2) for group in ("abcdef", "ghi", "jklm")]
        self.write("g.txt", "".join(f"{a} {b}\n" for a, b in itertools.chain(*cliques)) + "d g\n")
        classes = dict(zip("abcdefghijklm", "X X Y;X Y Z - P P Q R R S S".split()))
        self.write("n.csv", "id,kind\n" + "".join(f"{k},{v.strip('-')}\n" for k, v in classes.items()))
        self.flags = ["--nodes", "n.csv", "--class", "kind"]

    def test_members_outside_a_clear_majority_come_strongest_first(self):
        self.write("c.txt", "a\tb\tc\td\te\tf\ng\th\ti\nj\tk\tl\tm\n")
        rows = self.rows("suggest", "g.txt", "c.txt", *self.flags)
        self.assertEqual([(it["node"], it["class"], it["suggested"], it["community"]) for it in rows],
                         [("i", "Q", "P", 2), ("e", "Z", "X", 1), ("d", "Y", "X", 1)])
        for row, strength in zip(rows, (2 / 3, 3 / 5 * 3 / 5, 3 / 5 * 3 / 6)):
            self.assertAlmostEqual(row["strength"], strength, 12)
        self.assertEqual(self.rows("suggest", "g.txt", "c.txt", *self.flags, "--count", 1), rows[:1])

    def test_a_session_gives_its_own_communities(self):
        self.kith("new", "g.txt", "--nodes", "n.csv", "--session", "s.kith", "--detector", "ksim")
        rows = self.rows("suggest", "s.kith", "--class", "kind")
        self.assertEqual(len(rows), 3)
        self.assertEqual(rows, self.rows("suggest", "g.txt", *self.flags, "--detector", "ksim"))

    def test_a_level_cuts_hierarchical_classes(self):
        self.write("c.txt", "a\tb\tc\n")
        for codes, level, suggested in ((("C07AB02", "N02BA01, C07AA05", "C09AA01"), 2, "C07"),
                                        (("C07AB02", "C09AA01|S01ED02", "N05"), 1, "C"),
                                        (("3.4.21", "3.4.22", "3.41.1"), 2, "3.4"),
                                        (("bird > owl", "bird > tit", "fish"), 1, "bird"),
                                        (("é412", "é499", "é512"), 2, "é4")):
            self.write("n.csv", "id,kind\n" + "".join(f'{node},"{code}"\n' for node, code in zip("abc", codes)))
            self.assertEqual(self.rows("suggest", "g.txt", "c.txt", *self.flags), [])
            [row] = self.rows("suggest", "g.txt", "c.txt", *self.flags, "--level", level)
            self.assertEqual((row["node"], row["class"], row["suggested"]), ("c", codes[2], suggested))

    def test_the_class_is_never_evidence(self):
        """The last three nodes have one link each, to a community of another class."""
        draw = random.Random(1)
        pairs = [(a, b) for a, b in itertools.combinations(range(90), 2)
                 if draw.random() < (0.3 if a // 30 == b // 30 else 0.02)] + [(90, 30), (91, 60), (92, 0)]
        self.write("g.txt", "".join(f"{a} {b}\n" for a, b in pairs))
        kinds = 30 * "X" + 30 * "Y" + 30 * "Z" + "XYZ"
        self.write("n.csv", "id,kind\n" + "".join(f"{node},{kind}\n" for node, kind in enumerate(kinds)))
        model = ["--nodes", "n.csv", "--detector", "affiliation"]
        self.kith("detect", "g.txt", *model, "--ignore", "kind", "-o", "without.txt")
        expected = self.rows("suggest", "g.txt", "without.txt", *self.flags)
        self.assertTrue(expected)
        self.assertEqual(self.rows("suggest", "g.txt", *model, "--class", "kind"), expected)
        self.kith("new", "g.txt", *model, "--session", "s.kith")
        self.assertEqual(self.rows("suggest", "s.kith", "--class", "kind"), expected)

    def test_an_unknown_column_lists_the_valid_ones(self):
        self.assertIn("kind", self.kith("suggest", "g.txt", *self.flags[:3], "x", status=2).stderr)
        self.assertIn("needs --class", self.kith("suggest", "g.txt", status=2).stderr)

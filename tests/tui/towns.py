"""A session on three plain communities, for the tests of statements."""

import json

from networks import TOWNS, three_towns
from terminal import ScreenTest

RIGA, OSLO, LIMA = map(set, TOWNS.values())


class TownsTest(ScreenTest):
    size = (80, 24)
    variables = {}

    def open(self, strategy="random", until="saved", session="s.kith"):
        links, nodes = three_towns()
        self.write("g.csv", links)
        self.write("n.csv", nodes)
        self.start("g.csv", "--nodes", "n.csv", "--session", session, "--strategy", strategy,
                   "--detector", "affiliation", "--annotator", "me", size=self.size, until=until,
                   **self.variables)

    def fix_towns(self):
        """Makes a fixed cover the lead, so that only the statements change the communities."""
        self.write("towns.txt", "".join("\t".join(names) + "\n" for names in TOWNS.values()))
        self.command("cover towns.txt given", "Done, but note")
        self.keys("Enter")
        self.press("Enter", "given is the lead")

    def name_towns(self):
        self.press("2", "3 communities", "unassigned")
        for town, names in TOWNS.items():
            self.command(f"find {names[1]}", f"Found {names[1]}")
            self.command(f"name {town} folk", f"Named {town} folk")

    def communities(self):
        """By name, as another program reads them while the screen is open."""
        listed = map(json.loads, self.kith("community", "s.kith", "list", "--json").stdout.splitlines())
        return {community["name"].removesuffix(" folk"): community for community in listed}

    def members(self, name):
        return set(self.communities()[name]["members"])

    def stated(self):
        """The standing statements on memberships, as (node, name, relation)."""
        lines = self.kith("export", "s.kith", "memberships", "--format", "tsv").stdout.splitlines()
        rows = (line.split("\t") for line in lines[1:])
        return {(row[0], row[2].removesuffix(" folk"), row[3]) for row in rows
                if row[3] in ("in", "not in", "not-in")}

    def confirmed(self):
        return {(node, name) for node, name, relation in self.stated() if relation == "in"}

    def choose(self, key, text, *texts):
        """Opens the window of communities, types, and takes the first match."""
        self.press(key, "Esc cancel")
        self.type(text)
        self.see(f"> {text}")
        return self.press("Enter", *texts)

    def undo(self, *texts):
        return self.press("u", "Undone", *texts)

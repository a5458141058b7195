"""What the tests of statements, teams and audits share."""

import csv

from harness import KithTest


class SessionTest(KithTest):
    def generate(self, *flags):
        """Writes g.txt and truth.txt, and returns the true communities."""
        self.kith("generate", *flags, "-o", "g.txt", "--truth", "truth.txt")
        return [line.split() for line in (self.folder / "truth.txt").read_text().splitlines()]

    def info(self, session):
        return self.rows("info", session)[0]

    def table(self, session, what, *flags):
        text = self.kith("export", session, what, "--format", "csv", *flags).stdout
        return list(csv.DictReader(text.splitlines()))

    def communities(self, session, *flags):
        """By name, with the members as a set."""
        return {row["name"]: {**row, "members": set(row["members"])}
                for row in self.rows("community", session, "list", *flags)}

    def refusal(self, *arguments, status=2):
        """The message of a command that fails and leaves the log of its session as it was."""
        before = self.table(arguments[1], "history")
        message = self.kith(*arguments, status=status).stderr
        self.assertEqual(self.table(arguments[1], "history"), before)
        return message

    def reply(self, session, question, truth):
        """Answers as the truth would, and returns the question's nodes."""
        if question["kind"] == "node":
            names = [f"True {i}" for i, nodes in enumerate(truth) if question["node"] in nodes]
            self.kith("place", session, question["node"], *names, "--only")
            return frozenset([question["node"]])
        pair = frozenset([question["a"], question["b"]])
        together = any(pair <= set(nodes) for nodes in truth)
        self.kith("answer", session, *pair, "same" if together else "different")
        return pair

"""The real screen at 140x40, from a key to its picture, while the detectors run.

Each key is followed by Ctrl-L, and the clock stops when the terminal is told to clear. That comes
after the key's own picture has been sent and a second one composed, so each time is an upper bound.
"""

import fcntl
import os
import pty
import random
import select
import struct
import subprocess
import termios
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import median

from standalone import Bench

TABLE = "Screen, key to picture"
CLEAR, ESCAPE, DOWN = b"\x1b[2J", "\x7f", "\x1b[B"
PATIENCE, PAUSE, ROUNDS = 300.0, 0.02, 5
NODES, COMMUNITY_SIZE = 100_000, 50

# Each starts by opening its view, and ends as it began.
PAIR_KEYS = {
    "Ask": "1yynsyurnjk",
    "Communities: browsing": f"2jj G\rjG\rjk{ESCAPE}{ESCAPE}g[]/12\r{ESCAPE}{ESCAPE}",
    "Communities: members": f"2j\rtjjTyuxu+ri\ruaao1\ruw3\ryuRyxuu{ESCAPE}{ESCAPE}",
    "Communities: shaping": ["2", "j", *"nab\ru", "M", DOWN, *"\ru", *"s\ru", ">", DOWN, *"\ruLuDu"],
    "Communities: search": [*"2/kind:k1", "\r", "a", ESCAPE, ESCAPE, *"/word7\r", ESCAPE, ESCAPE],
    "Map": f"3++hjkl--\t\t\r{ESCAPE}p0tt",
    "Scores": f"4jjllhhkko\r\x15{ESCAPE}",
    "Answers": f"5jj Ggllllln/12\r{ESCAPE}xu",
    "help and commands": f"1?  qEq:same 1\t\t\x15{ESCAPE}",
}


class Screen:
    def __init__(self, bench: Bench, *arguments: str) -> None:
        os.sync()  # or an answer's flush would wait behind the files that were just written
        self.bench = bench
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 140, 0, 0))
        self.process = subprocess.Popen(
            [bench.kith, *arguments], cwd=bench.folder, stdin=slave, stdout=slave, stderr=slave,
            env={**os.environ, "TERM": "xterm-256color", "LC_ALL": "C.UTF-8"})
        os.close(slave)
        os.set_blocking(self.master, False)
        self.exchange(b"", b"belong")

    def exchange(self, keys: bytes, mark: bytes) -> None:
        """Sends the keys, and reads until the mark."""
        seen = b""
        while keys or mark not in seen:
            readable, writable, _ = select.select([self.master], [self.master] if keys else [], [], PATIENCE)
            if not readable and not writable:
                raise TimeoutError(f"kith never sent {mark!r}")
            if writable:
                keys = keys[os.write(self.master, keys):]
            if readable:
                seen = seen[-len(mark):] + os.read(self.master, 1 << 16)

    def rest(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            if select.select([self.master], [], [], left)[0]:
                os.read(self.master, 1 << 16)

    def milliseconds_for(self, key: str) -> float:
        self.rest(PAUSE)
        start = time.perf_counter()
        self.exchange(key.encode() + b"\x0c", CLEAR)
        return 1000 * (time.perf_counter() - start)

    def measure(self, row: str, keys: Sequence[str], between: str = "") -> None:
        """The keys `between` the rounds are not timed."""
        times = []
        for _ in range(ROUNDS):
            times += [(self.milliseconds_for(key), key) for key in keys]
            for key in between:
                self.milliseconds_for(key)
        slowest, key = max(times)
        self.bench.show(TABLE, row, "median key", f"{median(taken for taken, _ in times):.1f} ms")
        self.bench.show(TABLE, row, "slowest key", f"{slowest:.1f} ms, {key[:6]!r}")

    def close(self) -> None:
        self.process.terminate()
        self.exchange(b"", b"saved.")
        self.process.wait()
        os.close(self.master)


def write(path: Path, rows: Iterable[Iterable[object]]) -> None:
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


def write_network(folder: Path, nodes: int) -> None:
    """Communities of one size, a link in ten between them, and two columns that follow them."""
    chance = random.Random(1)

    def neighbour(node: int) -> int:
        near = node - node % COMMUNITY_SIZE + chance.randrange(COMMUNITY_SIZE)
        return near if chance.random() < 0.9 else chance.randrange(nodes)

    write(folder / "screen.csv", [("source", "target"), *((node, neighbour(node)) for node in range(nodes)
                                                          for _ in range(5))])
    write(folder / "screen-nodes.csv", [("id", "kind", "story"), *(
        (node, f"k{node // COMMUNITY_SIZE % 40}", " ".join(f"word{neighbour(node) // 25}" for _ in range(6)))
        for node in range(nodes))])


def measure_many_communities(bench: Bench, nodes: int) -> None:
    size = f"{nodes:,} nodes in {nodes // COMMUNITY_SIZE:,} communities"
    bench.run("new", "screen.csv", "--nodes", "screen-nodes.csv", "--session", "screen.kith", "--strategy", "guided")
    bench.run("next", "screen.kith")
    screen = Screen(bench, "screen.kith")
    for view, keys in PAIR_KEYS.items():
        screen.measure(f"{size}; {view}", keys, between="1y")
    screen.close()
    screen = Screen(bench, "screen.kith", "--strategy", "sort")
    screen.measure(f"{size}; sort", [*"yyn7urjt", "y", "o", DOWN, *"\rs"])
    screen.close()


def measure_many_answers(bench: Bench, nodes: int) -> None:
    write(bench.folder / "screen-answers.csv", [("node_a", "node_b", "constraint"), *(
        (node, node - node % COMMUNITY_SIZE + (node + 1) % COMMUNITY_SIZE, "same") for node in range(nodes))])
    bench.run("new", "screen.csv", "--session", "answers.kith", "--strategy", "random")
    bench.run("import", "answers.kith", "screen-answers.csv")
    screen = Screen(bench, "answers.kith")
    screen.measure(f"{nodes:,} answers; Answers", "5jj Ggllllln1y")
    screen.milliseconds_for("5")
    screen.measure(f"{nodes:,} answers; a key held for 100 rows", [DOWN * 100])
    screen.close()


def measure_large_cards(bench: Bench) -> None:
    chance = random.Random(1)
    names = range(12)
    write(bench.folder / "cards.csv", [("source", "target"), *((a, b) for a in names for b in range(a))])
    tables: dict[str, list[list[str]]] = {
        "2 MB of text on each node": [["id", "story"], *([str(name), "word " * 400_000] for name in names)],
        "4,000 columns": [["id", *(f"c{column}" for column in range(4000))],
                          *([str(name), *(str(chance.randrange(100)) for _ in range(4000))] for name in names)]}
    for number, (row, table) in enumerate(tables.items()):
        write(bench.folder / "cards-nodes.csv", table)
        screen = Screen(bench, "cards.csv", "--nodes", "cards-nodes.csv", "--session", f"cards-{number}.kith",
                        "--strategy", "random")
        screen.measure(row, f"yj n:note abc\x15{ESCAPE}")
        if number == 0:
            screen.measure("pasting 60 KB into a note", ["c", "\x15", f"\x1b[200~{'word ' * 12_000}\x1b[201~", "\r"])
        screen.close()


def measure(bench: Bench) -> None:
    nodes = max(round(NODES * bench.scale / COMMUNITY_SIZE), 10) * COMMUNITY_SIZE
    write_network(bench.folder, nodes)
    measure_many_communities(bench, nodes)
    measure_many_answers(bench, nodes)
    measure_large_cards(bench)

"""Importing 100,000 memberships beside as many pairs, and opening a session that 1,000 annotators answered."""

import random
import shutil
from functools import partial

from probes import Result
from standalone import Bench, ratio, timed

TABLE, ANNOTATORS = "Statements", 1000


def import_into_copy(bench: Bench, name: str, *flags: str) -> None:
    shutil.copyfile(bench.folder / "empty.kith", bench.folder / f"{name}.kith")
    bench.run("import", f"{name}.kith", f"{name}.csv", *flags, "--json")


def measure(bench: Bench) -> None:
    count = max(round(100_000 * bench.scale), 2 * ANNOTATORS)
    draw = random.Random(1)
    (bench.folder / "ring.txt").write_text("".join(f"{i} {(i + 1) % count}\n" for i in range(count)))
    (bench.folder / "empty.kith").unlink(missing_ok=True)
    bench.run("new", "ring.txt", "--session", "empty.kith", "--json")
    files = {
        "pairs": ["node_a,node_b,constraint"]
        + [f"{i},{(i + draw.randrange(1, count // 2)) % count},{draw.choice(['same', 'different'])}"
           for i in range(count)],
        "memberships": ["node,community,name,relation"] + [f"{i},,c{i // 50},in" for i in range(count)],
        "cover": ["node,community"] + [f"{i},c{i // 50}" for i in range(count)],
        "crowd": ["node_a,node_b,constraint,annotator"]
        + [f"0,{1 + i // ANNOTATORS},{draw.choice(['same', 'different'])},a{i % ANNOTATORS}" for i in range(count)],
    }
    imports: dict[str, Result] = {}
    for name, lines in files.items():
        (bench.folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
        imports[name] = timed(partial(import_into_copy, bench, name, *(["--communities"] if name == "cover" else [])))
    opening = {name: timed(partial(bench.run, "answer", f"{name}.kith", 1, 2, "same", "--json"))
               for name in ("pairs", "crowd")}
    column = f"{count:,} rows"
    for name in ("pairs", "memberships", "cover"):
        bench.show(TABLE, f"importing {name}", column, imports[name])
    for name in ("memberships", "cover"):
        bench.show(TABLE, f"{name} ÷ pairs", column, ratio(imports[name], imports["pairs"]))
    bench.show(TABLE, "one more answer, after one annotator's", column, opening["pairs"])
    bench.show(TABLE, f"after {ANNOTATORS:,} annotators' ÷ after one's", column,
               ratio(opening["crowd"], opening["pairs"]))

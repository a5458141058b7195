"""The figure of a million edges, beside the lead detector from cold. Both read the same session."""

from functools import partial

from standalone import Bench, ratio, timed


def measure(bench: Bench) -> None:
    network = bench.generate(1e6)
    for strategy, lead in (("ac-slpa", "pc-slpa"), ("guided", "affiliation")):
        session = bench.folder / f"figure-{lead}.kith"
        column = f"{network.name}, {lead}"
        # This leaves a session with the lead's communities saved, which an export only reads.
        bench.run("simulate", network.edges, "--truth", network.truth, "--budget", 0, "--session", session,
                  "--strategy", strategy)
        cold = timed(partial(bench.run, "detect", session, "-o", "figure-cover.txt"))
        bench.show("Figure", "the lead from cold", column, cold)
        for ending in ("svg", "pdf", "png"):
            drawn = timed(partial(bench.run, "export", session, "figure", "-o", f"figure.{ending}"))
            bench.show("Figure", ending, column, drawn)
            bench.show("Figure", f"{ending} ÷ the lead from cold", column, ratio(drawn, cold))

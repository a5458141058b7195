"""Ten near neighbours in a table of 100,000 rows by 50 numbers, beside scikit-learn's exact search."""

import importlib.util

from probes import Network
from standalone import Bench, ratio, timed

WIDTH, NEIGHBOURS = 50, 10


def measure(bench: Bench) -> None:
    if not importlib.util.find_spec("sklearn"):
        bench.show("Near neighbours", "skipped", "", "needs python3-sklearn")
        return
    import numpy
    import threadpoolctl
    from sklearn.neighbors import NearestNeighbors

    # Debian's reference BLAS would make the exact search take minutes, and the comparison unfair.
    if not any(pool["user_api"] == "blas" for pool in threadpoolctl.threadpool_info()):
        bench.show("Near neighbours", "skipped", "", "needs scikit-learn on a tuned BLAS, such as OpenBLAS")
        return

    rows = round(100_000 * bench.scale)
    for clusters in (200, 20):
        draw = numpy.random.default_rng(1)
        centres = draw.normal(size=(clusters, WIDTH))
        points = (centres[draw.integers(clusters, size=rows)] + draw.normal(size=(rows, WIDTH))).astype("float32")
        source, found = bench.folder / "points", bench.folder / "found"
        points.tofile(source)
        ours = bench.probes.median("nearest", Network("", source, None, 0), rows, WIDTH, NEIGHBOURS, found)
        exact = []
        search = NearestNeighbors(n_neighbors=NEIGHBOURS, algorithm="brute", n_jobs=-1)
        theirs = timed(lambda: exact.append(search.fit(points).kneighbors(return_distance=False)), repeats=1)
        column = f"{rows:,} rows in {clusters} clusters"
        bench.show("Near neighbours", "kith", column, ours)
        bench.show("Near neighbours", "scikit-learn, exact", column, theirs)
        bench.show("Near neighbours", "kith ÷ scikit-learn", column, ratio(ours, theirs))
        if not ours.failure:
            nearest = numpy.fromfile(found, "uint32").reshape(rows, NEIGHBOURS)
            recall = (nearest[:, :, None] == exact[0][:, None, :]).any(axis=2).mean()
            bench.show("Near neighbours", "recall", column, f"{recall:.3f}")

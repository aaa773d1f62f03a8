"""Enters SciPy's cKDTree, Shapely's STRtree or NCLS in a race. Usage: race.py ckdtree | strtree | nclist"""
# flake8: noqa: E302, E305, E306, E401
import sys, typing, ncls, numpy as np, scipy.spatial, shapely.geometry, shapely.strtree

def ckdtree(points: np.ndarray) -> typing.Callable:  # It searches squares, so each box gets one around it.
    tree = scipy.spatial.cKDTree(points)
    def search(boxes: np.ndarray) -> list:
        lo, hi = boxes[:, :2], boxes[:, 2:]
        centre = (lo + hi) / 2
        near = tree.query_ball_point(centre, np.maximum(hi - centre, centre - lo).max(axis=1), p=np.inf)
        return [np.compress(((a <= points[i]) & (points[i] <= b)).all(axis=1), i) for a, b, i in zip(lo, hi, near)]
    return search

def strtree(points: np.ndarray) -> typing.Callable:
    tree = shapely.strtree.STRtree([shapely.geometry.Point(point) for point in points])
    query = getattr(tree, "query_items", tree.query)  # Shapely 1.8 gives ids under the first name.
    query(shapely.geometry.Point(0, 0))  # The first query completes the tree, so it belongs to the build.
    return lambda boxes: [query(shapely.geometry.box(*box)) for box in boxes]

def nclist(intervals: np.ndarray) -> typing.Callable:  # NCLS leaves out upper ends, so each moves up to the next double.
    def half_open(rows: np.ndarray) -> tuple:
        return rows[:, 0].copy(), np.nextafter(rows[:, -1], np.inf), np.arange(len(rows))
    tree = ncls.FNCLS(*half_open(intervals))
    def search(queries: np.ndarray) -> list:
        asked, ids = tree.all_overlaps_both(*half_open(queries))
        return np.split(ids, np.searchsorted(asked, np.arange(1, len(queries))))
    return search

build = {"ckdtree": ckdtree, "strtree": strtree, "nclist": nclist}[sys.argv[1]]
for verb, *words in (line.rstrip("\n").split(" ", 4) for line in sys.stdin):
    if verb == "load":
        objects, queries = (np.loadtxt(f"{words[3]}/{name}.txt", ndmin=2) for name in ("input", "queries"))
    for _ in range(int(words[0]) if verb == "build" else 0):
        search = build(objects)
    for _ in range(int(words[0]) if verb == "report" else 0):
        answers = search(queries[:int(words[1])])
    for ids in answers if verb == "answers" else []:
        print(*ids)
    print("ok" if verb in ("load", "build", "report", "answers") else "skip", flush=True)

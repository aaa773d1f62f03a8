"""Synthesises result folders."""

import csv
import json
import math

MEASUREMENT = dict(
    problem="stabbing", structure="interval-tree", kind="textbook", workload="uniform", n=1000, threads=1, seed=7,
    phase="report", status="ok", seconds=1e-3, queries=1000, k=4, bytes=24000, operations=31.5, runtime="openmp",
    requested_k="", default="false", purpose="bench", repetitions=3, seconds_min="", seconds_max="", spread=0.02,
    latency_p50="", latency_p99="", peak_bytes=2**20, span="", counted_queries="", counted_k="", checked=64, note="",
    case="c1",
)
CLAIM = dict(
    claim="tree.space", verdict="confirmed", expected="confirmed", problem="stabbing", structure="interval-tree",
    metric="bytes", prediction="n log n", attained="true", reason="", sample="bytes", command="",
)
SWEEP = dict(
    claim="tree.space", workload="uniform", variable="n", form="growth", prediction="n log n", verdict="confirmed",
    attained="true", constant=3, exponent=1.1, exponent_low=1.08, exponent_high=1.12, excess="", excess_low="",
    excess_high="", reason="",
)
POINT = dict(claim="tree.space", workload="uniform", variable="n", x=1, cost=1, predicted=1, seconds="", case="")
CONTEXT = dict(
    date="2025-01-02T03:04:05Z", cpu="Example CPU", num_cpus=8, memory_bytes=2**34, os="Linux", simd="AVX2",
    compiler="GCC 12.2", flags="-O3 -DNDEBUG", commit="abc1234", version="0.1.0", command="geobound run quick",
)


def growth_points(**fields):
    return [
        dict(x=n, predicted=n * math.log2(n), cost=3 * n * math.log2(n), seconds=n * 1e-8, **fields)
        for n in (256, 1024, 4096)
    ]


def _write_table(path, defaults, rows):
    with path.open("w", newline="", encoding="utf-8", errors="surrogateescape") as file:
        table = csv.DictWriter(file, list(defaults))
        table.writeheader()
        table.writerows(defaults | row for row in rows)


def write_folder(folder, rows=(), claims=(), sweeps=(), points=(), planned=None):
    """Each row gives only the cells that differ from the defaults above."""
    folder.mkdir(exist_ok=True)
    campaign = dict(name="quick", cases=planned or len(rows))
    summary = dict(format_version=1, context=CONTEXT, campaign=campaign, cases=[{}] * len(rows), benchmarks=[])
    (folder / "results.json").write_text(json.dumps(summary))
    (folder / "pictures.json").write_text('{"pictures": []}')
    _write_table(folder / "results.csv", MEASUREMENT, rows)
    if claims:
        _write_table(folder / "claims.csv", CLAIM, claims)
        _write_table(folder / "claim_sweeps.csv", SWEEP, sweeps)
        _write_table(folder / "claim_points.csv", POINT, points)
    return folder

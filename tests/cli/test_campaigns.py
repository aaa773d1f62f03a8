"""Suites and claims, through the commands `run` and `reproduce`."""

import html
import json
import re
import shlex

import pytest

# These claims may stay inconclusive in the quick suite. Its sizes either cannot tell their bound from one with an extra
# log factor, or span fewer than the eight doublings that a verdict needs.
NEED_FULL_SIZES = (
    "range-tree.query", "window-ortho.query-priority", "trapezoid-map.query", "trapezoid-guaranteed.query",
    "dynamic-intervals.query", "multilevel-segment-tree.query", "hull-incremental.time", "hull-incremental.depth",
    "simplicial-partition.crossing-number", "partition-tree.build", "partition-tree-2", "dual-arrangement",
    "cutting.cells", "cutting.build", "cutting-tree", "tradeoff",
)
# The cost of a default jumps where a wide tree gains a level, so its sweeps may stay inconclusive at any size. None may
# be refuted, and every control must be.
MAY_JUMP = "default-"


def test_the_quick_suite_covers_everything_and_no_claim_comes_out_against_expectation(geobound):
    listing = json.loads(geobound("list --json").stdout)
    geobound("run quick --out out", timeout=1200)
    claims = geobound.rows("out/claims.csv")
    assert {row["claim"] for row in claims} == {part["name"] for claim in listing["claims"] for part in claim["bounds"]}
    for row in claims:
        may_stay_open = row["claim"].startswith((*NEED_FULL_SIZES, MAY_JUMP)) and row["expected"] == "confirmed"
        assert row["verdict"] in {row["expected"], "inconclusive" if may_stay_open else None}, row
    rows = [row for row in geobound.rows() if row["status"] != "skipped" or not row["workload"].endswith(".gz")]
    assert {row["status"] for row in rows} == {"ok"}
    problems = {problem["name"] for problem in listing["problems"]}
    assert {row["problem"] for row in rows if row["purpose"] == "bench"} == problems

    figures = geobound.folder / "out/figures"
    assert {path.stem for path in figures.glob("workloads_*.svg")} == {f"workloads_{name}" for name in problems}
    assert {path.name.split("_")[0] for path in figures.glob("*.pdf")} == {
        "bars", "built", "claim", "costs", "model", "orders", "seeds", "sizes", "threads", "workloads"}
    predicted = {row["quantity"] for path in figures.glob("seeds_*.csv") for row in geobound.rows(path)
                 if row["predicted"]}
    assert predicted >= {"nodes", "fixed-path", "rebuilds", "created", "cells"}


def test_a_dry_run_lists_the_cases_that_a_run_measures_and_writes_nothing(geobound):
    geobound.write("s.toml", """
        repetitions = 1
        min-time = 0.001
        [[bench]]
        problem = ["stab", "hull"]
        structure = "default"
        n = [10, 100]
    """)
    _, *cases, total = geobound("run s.toml --dry-run --out out").stdout.splitlines()
    assert total.startswith("4 cases, estimated at ") and not (geobound.folder / "out").exists()
    geobound("run s.toml --out out")
    assert {line.split()[-1] for line in cases} == {row["case"] for row in geobound.rows()}


def test_a_suite_can_leave_out_structures_and_workloads(geobound):
    geobound.write("s.toml", """
        [[bench]]
        problem = "range1d"
        structure = ["default", "textbook"]
        except-structure = ["bplus-tree", "a-peer-that-is-not-installed"]
        workload = ["squares", "boxes"]
        except-workload = "squares"
    """)
    _, *cases, _ = geobound("run s.toml --dry-run").stdout.splitlines()
    assert {tuple(line.split()[-1].split("/")[1:3]) for line in cases} == {
        ("ranked-array", "boxes"), ("sorted-array", "boxes")}


def test_an_estimate_follows_the_declared_bound(geobound):
    _, naive, sweep, _ = geobound("bench union-area --structure scan,sweep --n 1e6 --dry-run").stdout.splitlines()
    assert naive.split()[:2] == ["300", "s"] and float(sweep.split()[0]) < 60


def test_a_real_run_needs_a_folder(geobound):
    assert "--out is required" in geobound("run quick", status=2).stderr


def test_the_command_under_a_figure_repeats_its_counts(geobound):
    geobound("bench range --structure kd-tree,scan --workload thin --n 300 --k 5 --seed 9 --min-time 0.001 --out out")
    geobound("report out")
    page = (geobound.folder / "out/report.html").read_text()
    command = html.unescape(re.search("<code>geobound (bench.*)</code>", page)[1])
    geobound("", *shlex.split(command))
    first, second = ({(row["case"], row["phase"], row["operations"], row["bytes"]) for row in geobound.rows(name)}
                     for name in ("out/results.csv", "again/results.csv"))
    assert first == second


@pytest.mark.parametrize("claim, verdict", [("scan-is-fast", "refuted"), ("true-control", "confirmed")])
def test_a_refuted_claim_or_a_confirmed_control_fails_the_run(faulty, claim, verdict):
    assert "UNEXPECTED" in faulty(f"reproduce {claim} --suite quick --out out", status=1).stdout
    assert [row["verdict"] for row in faulty.rows("out/claims.csv")] == [verdict]


def test_a_suite_file_runs_benchmarks_and_claims_and_draws_the_report(geobound):
    geobound.write("suite/a.bed", "chr1\t0\t5\n")
    geobound.write("suite/mine.toml", """
        repetitions = 1
        min-time = 0.001
        [[bench]]
        problem = "range"
        structure = ["default", "scan"]
        n = [100, "1e3"]
        threads = [1, 2]
        [[bench]]
        problem = "overlap"
        structure = "default"
        input = "a.bed"
        queries = "a.bed"
        [[bench]]
        problem = "overlap"
        structure = "default"
        input = "absent.bed"
        queries = "a.bed"
        optional = true
        [claims]
        ids = "leaf-lists"
        sizes = "quick"
    """)
    assert geobound("run suite/mine.toml --out out").stdout.endswith("report: out/report.html\n")
    assert {(row["workload"], row["status"]) for row in geobound.rows()} == {
        ("squares", "ok"), ("a.bed+a.bed", "ok"), ("absent.bed+a.bed", "skipped"), ("nested", "ok")}
    assert "resuming" in geobound("run ./suite/../suite/mine.toml --out out").stderr
    page = (geobound.folder / "out/report.html").read_text()
    assert all(word in page for word in ["leaf-lists", "slab-tree", "absent.bed"])
    assert {path.name.split("_")[0] for path in (geobound.folder / "out/figures").glob("*.svg")} == {
        "claim", "bars", "costs", "model", "sizes", "threads", "workloads"}


@pytest.mark.parametrize("text, message", [
    ('[[bench]]\nproblem = "stab"\nthread = 2\n', "s.toml:3: unknown key 'thread'"),
    ('[[bench]]\nproblem = "stab"\nn = [10,\n -4]\n', "s.toml:4: '-4' is not a count"),
    ('\n[[bench]]\nproblem = "stab"\nworkload = "nope"\n', "s.toml:2: there is no stab workload"),
    ('[claims]\nids = ["nope"]\n', "s.toml:2: there is no claim"),
    ("format = 2\n", "s.toml:1: format 2 needs a newer"),
    ("seed = 1\nname = \n", "s.toml:2: "),
    ("", "s.toml:1: the suite has no"),
])
def test_a_bad_suite_names_the_line(geobound, text, message):
    geobound.write("s.toml", text)
    assert message in geobound("run s.toml --out out", status=2).stderr


def test_report_on_a_missing_folder_is_status_2(geobound):
    assert "nowhere" in geobound("report nowhere", status=2).stderr

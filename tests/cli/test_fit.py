"""`fit`: the forms and verdicts of series whose formulas are known, and the three kinds of input."""

import gzip
import json
import math
import random
import statistics
from pathlib import Path

import pytest

SIZES = [2**power for power in range(4, 23)]
FEW_SIZES = SIZES[:13:2]
LINEAR, N_LOG_N, QUADRATIC = ({"power": power, "logs": logs} for power, logs in ((1, 0), (1, 1), (2, 0)))


def n_log_n(n):
    return n * math.log2(n)


def table(cost, sizes=SIZES, noise=0, seed=1):
    rng = random.Random(seed)
    return "n,cost\n" + "".join(f"{n},{cost(n) * rng.lognormvariate(0, noise)!r}\n" for n in sizes)


def fits(geobound, text, *options, status=0):
    return json.loads(geobound("fit - --json", *options, stdin=text, status=status).stdout)


def bests(results):
    return {result["name"]: result["best"] for result in results}


@pytest.mark.parametrize("cost, power, logs", [
    (lambda n: 7, 0, 0),
    (lambda n: math.log2(n) ** 2 + 3 * math.log2(n) + 20, 0, 2),
    (lambda n: 3 * math.sqrt(n) + 40, 0.5, 0),
    (lambda n: n - 3 * math.sqrt(n), 1, 0),
    (lambda n: n + 3 * n / math.log2(n), 1, 0),
    (lambda n: n_log_n(n) + 200 * n, 1, 1),
    (lambda n: 1e-300 * (n * math.log2(n) ** 2 - 2 * n_log_n(n)), 1, 2),
    (lambda n: n ** (2 / 3) + 5, 2 / 3, 0),
    (lambda n: n ** math.log2(3), 1.585, 0),
    (lambda n: 1e290 * n**2, 2, 0),
    (lambda n: 1 / n, -1, 0),
])
def test_the_best_form_is_found_under_smaller_terms(geobound, cost, power, logs):
    assert bests(fits(geobound, table(cost))) == {"cost": {"power": power, "logs": logs}}


@pytest.mark.parametrize("bound, verdict, status", [
    ("n log n", "confirmed", 0), ("n^1.5", "confirmed", 0), ("n^1 log^0 n", "refuted", 1), ("sqrt n", "refuted", 1),
    ("n^(1+e)", "confirmed", 0), ("n^(1/2+e)", "refuted", 1),
])
def test_a_bound_gets_a_verdict_despite_noise(geobound, bound, verdict, status):
    text = table(n_log_n, [int(1.3 * n) for n in SIZES], noise=0.01)
    assert [result["verdict"] for result in fits(geobound, text, "--bound", bound, status=status)] == [verdict]


def test_a_short_series_is_told_how_far_to_go(geobound):
    result, = fits(geobound, table(lambda n: n**2, SIZES[:5]), "--bound", "n")
    assert (result["best"], result["verdict"], result["more_doublings"]) == (QUADRATIC, "inconclusive", 4)
    result, = fits(geobound, table(n_log_n, SIZES[:2]), "--bound", "n")
    assert (result["best"], result["verdict"]) == (None, "inconclusive")


def test_the_repetitions_that_are_asked_for_mostly_decide(geobound):
    verdicts = []
    for seed in range(10):
        first, = fits(geobound, table(n_log_n, SIZES[:11], noise=0.1, seed=seed), "--bound", "n log n")
        if first["repetition_factor"]:
            assert first["verdict"] == "inconclusive" and first["not_excluded"]
            text = table(n_log_n, SIZES[:11] * first["repetition_factor"], noise=0.1, seed=seed)
            verdicts.append(fits(geobound, text, "--bound", "n log n")[0]["verdict"])
    assert verdicts.count("confirmed") > len(verdicts) / 2


def test_disturbed_runs_refute_nothing(geobound):
    result, = fits(geobound, table(lambda n: n * (50 if n == 4096 else 1), noise=0.01), "--bound", "n")
    assert result["verdict"] == "confirmed"
    assert [point["size"] for point in result["points"] if point["spike"]] == [4096]
    assert fits(geobound, table(lambda n: n * (3 if n == SIZES[-1] else 1)), "--bound", "n")[0]["verdict"] != "refuted"
    result, = fits(geobound, table(lambda n: n, SIZES * 2) + f"{SIZES[-1]},1e12\n", "--bound", "n")
    assert result["verdict"] == "confirmed"


def test_costs_that_follow_no_form_confirm_nothing(geobound):
    result, = fits(geobound, table(lambda n: 1, noise=50), "--bound", "n^3")
    assert result["verdict"] == "inconclusive" and "no form fits well" in result["remarks"]


def test_close_sizes_are_joined(geobound):
    result, = fits(geobound, table(n_log_n, range(10, 20000, 7)))
    assert result["best"] == N_LOG_N and len(result["points"]) <= 64


@pytest.mark.parametrize("header, row, options, names", [
    ("n,slow,fast", "{n},{slow},{fast}", [], ["slow", "fast"]),
    ("Algorithm;Size;run;Time (ms)", "a;{n};1;{slow},0\nb;{n};1;{fast},0\nb;{n};2;{fast},0", [], ["a", "b"]),
    ("n,threads,cost,note", "{n},1,{slow},x{n}\n{n},2,{fast},y{n}", [], ["threads=1", "threads=2"]),
    ("A title with n in it\n\nn\tslow\tstddev\tfast", "{n}\t{slow}\t1\t{fast}", [], ["slow", "fast"]),
    ("# n slow fast", "{n} {slow} {fast}", [], ["slow", "fast"]),
    ("b,items,a,c", "{fast},{n},{slow},0", ["--size", "items", "--cost", "a,b"], ["a", "b"]),
    ("", "{slow},{fast},{n}", ["--size", "3"], ["1", "2"]),
    ("name,kind,n,cost", 'x,"a,""b",{n},{slow}\nx,c,{n},{fast}', ["--series", "kind"], ['a,"b', "c"]),
])
def test_tables_name_their_series(geobound, header, row, options, names):
    text = "\n".join([header, *(row.format(n=n, slow=n * n, fast=n) for n in FEW_SIZES)])
    assert bests(fits(geobound, text, *options)) == dict(zip(names, (QUADRATIC, LINEAR)))


def test_a_packed_table_from_windows_with_gaps(geobound):
    text = table(n_log_n, FEW_SIZES).replace("n,cost", "\ufeffelements,ms") + "1,5\n64,NA\n32,0\n"
    geobound.write("t.csv.gz", gzip.compress(text.replace("\n", "\r\n").encode()))
    run = geobound("fit t.csv.gz")
    assert run.stdout.splitlines()[1].split()[:5] == ["ms", "16..65536", "n", "log", "n"]
    for warning in ("9: the size is below 2", "10: a number is missing", "11: the cost is 0"):
        assert f"t.csv.gz:{warning}; left out" in run.stderr


def benchmarks(*records):
    return '{"context": {}, "benchmarks": [\n' + ",\n".join(map(json.dumps, records)) + "]}"


def run_of(name, nanoseconds, aggregate="", **more):
    unit, factor = ("ms", 1e-6) if nanoseconds > 1e4 else ("ns", 1)
    kind = dict(run_type="aggregate", aggregate_name=aggregate) if aggregate else dict(run_type="iteration")
    return dict(name=f"{name}_{aggregate}".rstrip("_"), run_name=name, time_unit=unit, cpu_time=nanoseconds * factor,
                real_time=nanoseconds**2 * factor) | kind | more


def test_google_benchmark(geobound):
    records = [record for n in FEW_SIZES for record in (
        run_of(f"BM_a/{n}", n), run_of(f"BM_a/{n}", n), run_of(f"BM_a/{n}", math.nan, "cv"),
        run_of(f"BM_b/8/{n}/threads:2", n), run_of(f"BM_b/9/{n}/threads:2", n_log_n(n)),
        run_of(f"BM_c/k:3/n:{n}/real_time", n),
        run_of(f"BM_d/{n}", n * n, "mean"), run_of(f"BM_d/{n}", n, "median"), run_of(f"BM_d/{n}", 0, "stddev"),
        run_of(f"BM_e/{n.bit_length()}", n, complexity_n=n),
        dict(name=f"BM_old/{n}_mean", cpu_time=n),
    )]
    records += [
        dict(name="BM_a_BigO", run_name="BM_a", run_type="aggregate", aggregate_name="BigO", big_o="N"),
        dict(name="BM_a_RMS", run_name="BM_a", run_type="aggregate", aggregate_name="RMS", rms=0.1),
        run_of("BM_a/5", 1e9, error_occurred=True, error_message="no memory"),
        run_of("BM_a/6", 1e9, skipped=True, skip_message="no GPU"), run_of("BM_plain", 1),
    ]
    run = geobound("fit - --json", stdin=benchmarks(*records))
    results = json.loads(run.stdout)
    assert bests(results) == {"BM_a": LINEAR, "BM_b/8/threads:2": LINEAR, "BM_b/9/threads:2": N_LOG_N,
                              "BM_c/k:3/real_time": QUADRATIC, "BM_d": LINEAR, "BM_e": LINEAR, "BM_old": LINEAR}
    assert statistics.mean(point["cost"] / point["size"] for point in results[0]["points"]) == pytest.approx(1e-9)
    assert results[0]["remarks"].endswith("Google Benchmark says N")
    assert all(cause in run.stderr for cause in ("'no memory'", "'no GPU'", "holds no size"))


def test_a_counter_against_a_chosen_argument(geobound):
    text = benchmarks(*(run_of(f"BM_a/n:5/m:{m}", 1, swaps=m * m) for m in FEW_SIZES))
    for size in ("m", "2"):
        assert bests(fits(geobound, text, "--size", size, "--cost", "swaps")) == {"BM_a/n:5": QUADRATIC}


def test_the_ledger_and_its_folder(geobound):
    assert "best form" in geobound("reproduce leaf-lists --suite quick --out out").stdout
    assert [row["best"] for row in geobound.rows("out/claims.csv")] == ["n^2"]
    assert bests(json.loads(geobound("fit out --json --bound n^2").stdout)) == {"leaf-lists/nested": QUADRATIC}
    assert "give their folder" in geobound("fit out/results.json", status=2).stderr


def test_benchmarks_in_a_folder_are_fitted_per_query(geobound):
    rows = "".join(f"p,s,w,report,1,ok,{n},{2**30 // n},1,{n * n}\n" for n in FEW_SIZES)
    geobound.write("out/results.csv", "problem,structure,workload,phase,threads,status,n,queries,seconds,operations\n"
                   + rows + "p,s,w,report,1,wrong,8,1,1,1\np,s,other,report,1,ok,8,1,1,1\n")
    assert bests(json.loads(geobound("fit out --json").stdout)) == {"p/s/w/report": QUADRATIC}
    assert bests(json.loads(geobound("fit out --json --cost seconds").stdout)) == {"p/s/w/report": LINEAR}


def test_repetitions_are_no_remedy_for_counts(geobound):
    costs = [(2**i, 2**i * i * (1.3 if i % 3 else 1)) for i in range(4, 14)]
    geobound.write("out/results.csv", "problem,structure,workload,phase,threads,status,n,queries,seconds,operations\n"
                   + "".join(f"p,s,w,build,1,ok,{n},,{cost},{cost}\n" for n, cost in costs))
    timed, counted = (json.loads(geobound(f"fit out --json --cost {cost}").stdout)[0]
                      for cost in ("seconds", "operations"))
    assert timed["repetition_factor"] and not counted["repetition_factor"]


def test_stored_results_open(geobound):
    assert json.loads(geobound("fit --json", Path(__file__).parents[1] / "stored/format-1").stdout)


def test_the_plot(geobound):
    geobound("fit - --plot out/fit.svg", stdin=table(lambda n: n_log_n(n) * (9 if n == 512 else 1)))
    picture = (geobound.folder / "out/fit.svg").read_text()
    assert "n log n (best)" in picture and "a spike, left out" in picture


@pytest.mark.parametrize("text, options, message", [
    ("", [], "t:1: the file is empty"),
    ("n,cost\n", [], "holds no measurement"),
    ("n,cost\n4,1\n8,fast\n", [], "t:3: 'fast' is not a number"),
    ("4,1x\n8,2\n", [], "t:2: the line above, '4,1x', is neither"),
    ("n,cost\n4,-1\n", [], "t:2: '-1' is negative"),
    ("n,cost\n4,1,5\n", [], "t:2: expected 2 fields"),
    ("a,b,c\n1,2,3\n", [], "t:2: no column is named n"),
    ("n,cost\n4,1\n", ["--cost", "time"], "t:1: there is no column 'time'"),
    ("n,cost\n4,1\n", ["--match", "sort"], "--match: no name contains 'sort'"),
    ("n,cost\n4,1\n", ["--bound", "n!"], "--bound: cannot read 'n!'"),
    ('{"results": []}', [], "t:1: this is not Google Benchmark's JSON"),
    ('{"benchmarks": [\n{"name": ', [], "t:2: "),
    (benchmarks(run_of("BM_a/8", 1, time_unit="days")), [], "t:2: the time unit 'days'"),
    (benchmarks(run_of("BM_a/8", 1, cpu_time=None)), [], "t:2: 'cpu_time' is 'null'"),
])
def test_bad_input_is_named(geobound, text, options, message):
    geobound.write("t", text)
    assert message in geobound("fit t", *options, status=2).stderr

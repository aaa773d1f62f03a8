"""The values that the report derives from the results, such as break-even points."""

import math

import pytest

from geobound_report.break_even import Crossover, overtaking_size, repaying_queries, repaying_queries_against_peers
from geobound_report.comparisons import contests, head_to_head, size_series
from geobound_report.ledger import ledger
from geobound_report.palette import palette
from geobound_report.parallel_model import constructions
from geobound_report.predictions import predictions
from geobound_report.reading import read_results
from result_folders import write_folder

NAIVE = dict(structure="scan", kind="baseline")


@pytest.fixture
def read(tmp_path):
    return lambda *rows, **tables: read_results(write_folder(tmp_path, rows, **tables))


@pytest.mark.parametrize("times, expected", [
    ([300, 300, 300], Crossover(pytest.approx(300), "≈")),
    ([1, 1, 1], Crossover(10, "≤")),
    ([1, 1, 2000], Crossover(1000, ">")),
    ([1, 200, 500], Crossover(pytest.approx(1e5 ** 0.5), "≈")),
    ([1], None),
])
def test_a_structure_overtakes_where_it_last_gets_ahead_of_a_linear_scan(read, times, expected):
    sizes = (10, 100, 1000)
    rows = [NAIVE | dict(n=n, seconds=n) for n in sizes] + [dict(n=n, seconds=time) for n, time in zip(sizes, times)]
    [contest] = contests(read(*rows).measurements)
    assert overtaking_size(size_series(contest), "interval-tree", "report") == expected


@pytest.mark.parametrize("build, query, expected", [(21, 1, 7), (0.5, 1, 0), (21, 4, math.inf)])
def test_a_build_is_repaid_once_the_queries_have_saved_its_extra_time(read, build, query, expected):
    [contest] = contests(read(NAIVE | dict(phase="build", seconds=1), NAIVE | dict(seconds=4, queries=1),
                              dict(phase="build", seconds=build), dict(seconds=10 * query, queries=10)).measurements)
    assert repaying_queries(head_to_head(contest), "interval-tree", "report") == expected
    assert repaying_queries(head_to_head(contest), "scan", "report") is None


def entry(structure, kind, build, query):
    return [dict(structure=structure, kind=kind, phase="build", seconds=build),
            dict(structure=structure, kind=kind, seconds=query, queries=1)]


@pytest.mark.parametrize("build, query, expected", [(1, 1, None), (3, 1, 1), (22, 1, 9), (22, 3, math.inf)])
def test_against_peers_a_build_is_repaid_once_it_has_caught_up_with_each_that_builds_faster(read, build, query,
                                                                                            expected):
    rows = entry("ours", "tuned", build, query) + entry("quick", "peer", 2, 11) + entry("keen", "peer", 4, 3)
    [contest] = contests(read(*rows, *entry("classic", "textbook", 0.1, 0.1)).measurements)
    assert repaying_queries_against_peers(head_to_head(contest), "ours", "report") == expected


def test_the_packed_rtree_is_not_taken_for_the_naive_method(read):
    rows = entry("ours", "tuned", 21, 1) + entry("hilbert-rtree", "baseline", 9, 2) + entry("scan", "baseline", 1, 5)
    [contest] = contests(read(*rows).measurements)
    assert repaying_queries(head_to_head(contest), "ours", "report") == 5


def test_the_model_is_amdahls_law_with_the_span_as_the_serial_part(read):
    results = read(dict(phase="build", n=10, operations=50, span=50), dict(phase="build", operations=1000, span=100))
    [model] = constructions(contests(results.measurements))
    assert [model.speed_up(cores) for cores in (1, 9, 10**9)] == pytest.approx([1, 5, 10])


def test_the_ledger_shows_the_sweep_that_decided(read):
    [entry] = ledger(read(claims=[dict(reason="long, over n: because")],
                          sweeps=[dict(workload="not-long"), dict(workload="long", variable="k"),
                                  dict(workload="long", constant=7)]))
    assert entry.decisive.constant == 7


def test_a_prediction_never_takes_its_constant_from_the_case_itself(read):
    points = [dict(x=10, cost=30, predicted=10, case="small"), dict(x=20, cost=99, predicted=20, case="large")]
    found = predictions(ledger(read(claims=[{}], sweeps=[{}], points=points)))
    assert {case: values["bytes"].value for case, values in found.items()} == {"large": 60}


def test_a_limit_goes_before_a_growth_rate(read):
    points = [dict(claim=claim, x=x, predicted=5 * x, case=x) for claim in ("limit", "tree.space") for x in (1, 2)]
    results = read(claims=[dict(claim="limit"), {}], sweeps=[dict(claim="limit", form="limit"), {}], points=points)
    assert predictions(ledger(results))["2"]["bytes"].value == 10


def test_settings_keep_the_colour_and_change_the_marker(read):
    looks = palette(read(dict(structure="tree"), dict(structure="tree:r=4"), dict(structure="other")))
    assert looks["tree"].colour == looks["tree:r=4"].colour != looks["other"].colour
    assert looks["tree"].marker != looks["tree:r=4"].marker

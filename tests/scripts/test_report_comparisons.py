"""The report compares rows only if they were measured under the same conditions."""

import pytest

from geobound_report.comparisons import contests, head_to_head, size_series, speed_ups
from geobound_report.palette import palette
from geobound_report.reading import read_results
from geobound_report.text import duration, slug
from result_folders import write_folder


@pytest.fixture
def contests_of(tmp_path):
    return lambda *rows: contests(read_results(write_folder(tmp_path, rows)).measurements)


def test_queries_are_ranked_per_query_and_builds_whole(contests_of):
    [contest] = contests_of(
        dict(structure="naive", seconds=0.1, queries=10), dict(structure="tree", seconds=1, queries=1000),
        dict(structure="tree", phase="build", seconds=2, queries=1000),
    )
    build, report = head_to_head(contest).rankings
    assert build.ranked[0].time == 2
    assert [(row.structure, report.ratio(row)) for row in report.ranked] == [("tree", 1), ("naive", 10)]


def test_wrong_and_claim_rows_are_never_ranked(contests_of):
    [contest] = contests_of(
        dict(structure="right"), dict(structure="wrong", status="wrong", seconds=1e-9),
        dict(structure="counted", purpose="claim", n=10**6),
    )
    [ranking] = head_to_head(contest).rankings
    assert [row.structure for row in ranking.ranked] == ["right"]
    assert [row.structure for row in ranking.unranked] == ["wrong"]


def test_ranking_is_at_the_largest_size_with_a_result_on_the_fewest_threads(contests_of):
    [contest] = contests_of(
        dict(n=10, structure="naive"), dict(n=100, threads=4), dict(n=100, threads=2), dict(n=1000, status="timeout"),
    )
    match = head_to_head(contest)
    assert (match.n, match.threads, match.absent) == (100, 2, ["naive"])


def test_a_larger_run_of_one_structure_does_not_hide_the_race(contests_of):
    [contest] = contests_of(dict(n=10, structure="naive"), dict(n=10, structure="tree"), dict(n=100, structure="tree"))
    assert head_to_head(contest).n == 10


def test_other_seeds_and_output_sizes_are_other_contests(contests_of):
    found = contests_of(dict(requested_k=1), dict(requested_k=100), dict(requested_k=100, seed=8))
    assert [contest.key[2:] for contest in found] == [["k1"], ["k100", "seed7"], ["k100", "seed8"]]


def test_a_size_series_has_one_thread_count_and_one_runtime(contests_of):
    [contest] = contests_of(dict(n=0), dict(n=100, runtime="tbb"), dict(n=100), dict(n=10), dict(n=1000, threads=2))
    assert [(row.n, row.runtime) for row in size_series(contest)] == [(10, "openmp"), (100, "openmp")]


def test_each_runtime_has_its_own_speed_up_and_builds_are_tbb(contests_of):
    [contest] = contests_of(
        dict(seconds=8), dict(threads=4, seconds=2), dict(n=10**6),
        dict(runtime="tbb", seconds=12), dict(runtime="tbb", threads=4, seconds=8, queries=2000),
        dict(phase="build", seconds=2), dict(phase="build", threads=4, seconds=1),
    )
    found = {(at.row.phase, at.row.scheduler): at.factor for at in speed_ups(contest) if at.row.threads == 4}
    assert found == pytest.approx({("report", "openmp"): 4, ("report", "tbb"): 3, ("build", "tbb"): 2})


def test_a_runtime_without_a_serial_run_borrows_the_other(contests_of):
    [contest] = contests_of(dict(seconds=8), dict(runtime="tbb", threads=2, seconds=4))
    assert [at.factor for at in speed_ups(contest)] == [1, 2]


def test_ten_rivals_get_ten_colours(tmp_path):
    names = {problem: ["naive"] + [f"{problem}{index}" for index in range(9)] for problem in "ab"}
    rows = [dict(problem=problem, structure=name) for problem in names for name in names[problem]]
    looks = palette(read_results(write_folder(tmp_path, rows)))
    assert [len({looks[name].colour for name in rivals}) for rivals in names.values()] == [10, 10]


def test_different_names_never_share_a_file():
    names = ["a/b", "a-b", "A-b", "a_b", "a b", "", "..", "x" * 300, "x" * 301]
    assert len({slug(name) for name in names}) == len(names)


@pytest.mark.parametrize("seconds, shown", [(None, "–"), (1.234e-8, "12.3 ns"), (9.9999e-4, "1 ms"), (1234, "1,234 s")])
def test_durations(seconds, shown):
    assert duration(seconds) == shown
